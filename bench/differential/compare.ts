/** Holds our reading of generated scripts against another solver's answers. */
import { spawnSync } from 'node:child_process';
import { ourAnswers } from './reading.ts';
import { pinnedScript } from './scripts.ts';

/** Each reads standard input, and gives up on a query that takes long. */
export const PEER_FLAGS: Readonly<Record<string, readonly string[]>> = {
  z3: ['-in', 'rlimit=200000'],
  cvc5: ['--lang=smt2', '--incremental', '--tlimit-per=2000'],
};

const SCRIPTS_PER_PROCESS = 25;
const PROCESS_LIMIT_MS = 120_000;

export interface Comparison {
  /** Queries to which both sides gave that answer. */
  sat: number;
  unsat: number;
  /** Queries that either side left open. */
  unknown: number;
  readonly disagreements: string[];
}

export function compareWith(peer: string, firstSeed: number, count: number): Comparison {
  const comparison: Comparison = { sat: 0, unsat: 0, unknown: 0, disagreements: [] };
  for (let done = 0; done < count; done += SCRIPTS_PER_PROCESS) {
    const seeds = Array.from({ length: Math.min(SCRIPTS_PER_PROCESS, count - done) }, (_, i) => firstSeed + done + i);
    const scripts = seeds.map(pinnedScript);
    const theirs = peerAnswers(peer, scripts.map(({ text }) => `(set-logic QF_NRA)\n${text}\n(reset)\n`).join(''));
    const ours = scripts.flatMap((script, i) =>
      ourAnswers(script).map((answer, query) => ({ answer, place: `seed ${seeds[i]}, query ${query + 1}` })),
    );
    if (theirs.length !== ours.length) throw new Error(`${peer} answered ${theirs.length} of ${ours.length} queries`);
    for (const [i, { answer, place }] of ours.entries()) {
      if (answer === 'unknown' || theirs[i] === 'unknown') comparison.unknown++;
      else if (answer === theirs[i]) comparison[answer]++;
      else comparison.disagreements.push(`${place}: we read ${answer}, ${peer} says ${theirs[i]}`);
    }
  }
  return comparison;
}

function peerAnswers(peer: string, input: string): string[] {
  const { error, stdout } = spawnSync(peer, PEER_FLAGS[peer], { input, encoding: 'utf8', timeout: PROCESS_LIMIT_MS });
  if (error) throw new Error(`${peer} did not finish: ${error.message}`);
  const replies = stdout.trim().split('\n');
  const other = replies.find((reply) => !/^(sat|unsat|unknown)$/.test(reply));
  if (other !== undefined) throw new Error(`${peer} replied ${other}`);
  return replies;
}
