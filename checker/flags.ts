/** The flags that the checker and the solver share. */
import { availableParallelism } from 'node:os';
import { InvalidArgumentError, Option } from 'commander';

export function positiveInteger(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a whole number, 1 or more.');
  return Number(text);
}

export function undefinedOption(): Option {
  return new Option('--undefined <reading>', 'what a term means outside its domain')
    .choices(['arbitrary', 'exclude'])
    .default('arbitrary');
}

export function jobsOption(): Option {
  return new Option('--jobs <n>', 'how many threads a slow problem may use')
    .argParser(positiveInteger)
    .default(availableParallelism(), 'the cores available');
}
