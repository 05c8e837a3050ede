import { refutable } from '../../checker/check.ts';
import { FORMAT, VERSION, type Certificate, type Step } from '../../checker/certificate/format.ts';
import { TermTable } from '../../checker/certificate/term-table.ts';
import { RefutationChecker } from '../../checker/rules/refutation.ts';
import type { Answer } from '../outcome.ts';
import type { Run } from '../run.ts';
import type { Encoding } from '../sat/encoding.ts';
import { assertedIn, neededFor, stepsOf } from './linearize.ts';
import { Repairer } from './repair.ts';
import { TermNames } from './term-names.ts';

/** Writes out the refutation that the SAT solver holds and passes it through the checker, which may throw a `Rejection`. */
export async function certifyUnsat(encoding: Encoding, run: Run): Promise<Answer> {
  const { problem, options } = run;
  const table = new TermTable(problem.store, []);
  const terms = new TermNames((entry) => table.append(entry));
  const repairer = new Repairer(table, (term) => terms.index(term));
  const assertions = refutable(problem, options.undefinedReading);
  const checker = new RefutationChecker(assertions, table, {
    tick: run.tick,
    repair: (leaf, box) => repairer.repair(leaf, box),
  });

  const derivations = neededFor(encoding.sat.refutation!);
  const steps: Step[] = [];
  for (const step of stepsOf(derivations, encoding, terms)) {
    steps.push(step);
    if (options.check) run.checking(() => checker.add(step));
    run.statistics.repairs = repairer.repairs;
    if (run.shouldBreathe()) await run.breathe();
  }
  if (options.check) checker.finish();

  const certificate: Certificate = {
    format: FORMAT,
    version: VERSION,
    claim: 'unsat',
    undefined: options.undefinedReading,
    terms: terms.entries,
    steps,
  };
  const used = assertedIn(derivations, encoding);
  return { answer: 'unsat', certificate, core: new Set(problem.assertions.filter((_, i) => used.has(assertions[i]))) };
}
