/** Saves time on each mutant: a counterexample need not be shrunk, and the tests of size are left out. */
import fc from 'fast-check';
import { beforeEach } from 'vitest';

const TESTS_OF_SIZE = /deep graph|deep and shared|100,000|fill the memory/;

fc.configureGlobal({ endOnFailure: true });
beforeEach(({ task, skip }) => skip(TESTS_OF_SIZE.test(task.name)));
