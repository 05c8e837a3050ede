/** A test runner for Stryker that stays in one process, runs the cheapest tests first and stops at the first failure. */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { INSTRUMENTER_CONSTANTS, type MutantCoverage } from '@stryker-mutator/api/core';
import { declareClassPlugin, PluginKind } from '@stryker-mutator/api/plugin';
import {
  DryRunStatus,
  MutantRunStatus,
  TestStatus,
  type DryRunOptions,
  type DryRunResult,
  type MutantRunOptions,
  type MutantRunResult,
  type TestRunner,
  type TestRunnerCapabilities,
} from '@stryker-mutator/api/test-runner';
import { compile, type Program, type Switches } from './program.ts';
import type { Body } from './suite.ts';
import { Timeout, within } from './time-limit.ts';

/** In Stryker's sandbox, so that a runner which is started again finds what the dry run measured. */
const TESTS_FILE = 'mutation-tests.json';
const TESTS_OF_SIZE = /deep graph|deep and shared|100,000|fill the memory/;
const CHEAP_MILLISECONDS = 5;
const SPARE_MILLISECONDS = 500;
const SLOWDOWN = 5;

interface Test {
  readonly id: string;
  readonly name: string;
  readonly file: string;
  readonly index: number;
  /** With no mutant. */
  milliseconds: number;
  /** Its time, divided at each catch: neighbouring mutants tend to fail the same test. */
  rank: number;
}

interface Failure {
  readonly test: Test;
  readonly error: unknown;
}

/** The cheap tests of each file, then the others. The tests of a batch share one loading of their file. */
function inBatches(tests: Test[]): Test[][] {
  const batches = new Map<string, Test[]>();
  for (const test of tests.toSorted((a, b) => a.rank - b.rank)) {
    const key = `${test.rank < CHEAP_MILLISECONDS} ${test.file}`;
    batches.set(key, [...(batches.get(key) ?? []), test]);
  }
  return [...batches.values()];
}

class BundledRunner implements TestRunner {
  private readonly programs = new Map<string, Program>();
  private readonly tests = existsSync(TESTS_FILE) ? (JSON.parse(readFileSync(TESTS_FILE, 'utf8')) as Test[]) : [];

  capabilities(): TestRunnerCapabilities {
    return { reloadEnvironment: true };
  }

  async dryRun({ testFiles = [], coverageAnalysis }: DryRunOptions): Promise<DryRunResult> {
    for (const file of testFiles) this.tests.push(...(await this.testsIn(relative('.', file))));
    const coverage: MutantCoverage = { static: {}, perTest: {} };
    for (const test of this.tests) {
      // Each test loads its file anew, so it also covers the constants and the caches that it relies on.
      const covered = new Set<string>();
      const failure = await this.run([test], { cover: (...ids) => ids.forEach((id) => covered.add(id)) }, 1000);
      if (failure) return { status: DryRunStatus.Error, errorMessage: `${test.name}: ${String(failure.error)}` };
      coverage.perTest[test.id] = Object.fromEntries([...covered].map((id) => [id, 1]));
    }
    await this.expectToPass(this.tests);
    for (const test of this.tests) test.rank = test.milliseconds;
    writeFileSync(TESTS_FILE, JSON.stringify(this.tests));
    return {
      status: DryRunStatus.Complete,
      mutantCoverage: coverageAnalysis === 'off' ? undefined : coverage,
      tests: this.tests.map(({ id, name, file, milliseconds }) => ({
        id,
        name,
        fileName: resolve(file),
        status: TestStatus.Success,
        timeSpentMs: milliseconds,
      })),
    };
  }

  async mutantRun({ activeMutant, testFilter }: MutantRunOptions): Promise<MutantRunResult> {
    // Without coverage, the filter lists files.
    const wanted = new Set(testFilter);
    const tests = this.tests.filter(({ id, file }) => !testFilter || wanted.has(id) || wanted.has(resolve(file)));
    const failure = await this.run(tests, { mutant: activeMutant.id });
    if (!failure) return { status: MutantRunStatus.Survived, nrOfTests: tests.length };
    const { test, error } = failure;
    await this.expectToPass([test]);
    test.rank /= 4;
    if (error instanceof Timeout) return { status: MutantRunStatus.Timeout, reason: test.name };
    const failureMessage = String(error).slice(0, 200);
    return { status: MutantRunStatus.Killed, killedBy: [test.id], failureMessage, nrOfTests: tests.length };
  }

  private async program(file: string): Promise<Program> {
    const program = this.programs.get(file) ?? (await compile(file));
    this.programs.set(file, program);
    return program;
  }

  private async testsIn(file: string): Promise<Test[]> {
    const { tests, after } = (await this.program(file))({});
    for (const hook of after) await hook();
    return tests
      .map(({ name }, index) => ({ id: `${file}#${index}`, name, file, index, milliseconds: 0, rank: 0 }))
      .filter(({ name }) => !TESTS_OF_SIZE.test(name));
  }

  /** An earlier mutant may have damaged a package's state. On an error, Stryker tries again in a new process. */
  private async expectToPass(tests: Test[]): Promise<void> {
    const failure = await this.run(tests, {});
    if (failure) throw new Error(`${failure.test.name} fails with no mutant: ${String(failure.error)}`);
  }

  private async run(tests: Test[], switches: Switches, patience = 1): Promise<Failure | undefined> {
    // For the tests that start the built command.
    process.env[INSTRUMENTER_CONSTANTS.ACTIVE_MUTANT_ENV_VARIABLE] = switches.mutant ?? '';
    for (const batch of inBatches(tests)) {
      const failure = await this.runBatch(batch, switches, patience);
      if (failure?.error instanceof Timeout && !failure.error.isFair) return this.run(tests, switches, patience * 4);
      if (failure) return failure;
    }
    return undefined;
  }

  private async runBatch(batch: Test[], switches: Switches, patience: number): Promise<Failure | undefined> {
    let [test] = batch;
    let after: Body[] = [];
    const program = await this.program(test.file);
    const limited = <T>(job: () => T): T => within(SPARE_MILLISECONDS + SLOWDOWN * test.milliseconds, patience, job);
    try {
      const suite = limited(() => program(switches));
      after = suite.after;
      for (const hook of suite.before) await limited(hook);
      for (test of batch) {
        const started = performance.now();
        await limited(suite.tests[test.index].body);
        if (switches.mutant === undefined) test.milliseconds = performance.now() - started;
      }
      return undefined;
    } catch (error) {
      return { test, error };
    } finally {
      for (const hook of after) await hook();
    }
  }
}

export const strykerPlugins = [declareClassPlugin(PluginKind.TestRunner, 'bundled', BundledRunner)];
