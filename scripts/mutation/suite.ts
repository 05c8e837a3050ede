/** A stand-in for the part of Vitest that the checker's tests use. Only `expect` is the real one. */
import { format } from 'node:util';
import { expect } from 'vitest';

export type Body = (...row: unknown[]) => unknown;
type Declare = (name: string, body: Body) => void;

/** What one test file declares. Its hooks are taken to be at the top level. */
export interface Suite {
  readonly tests: { readonly name: string; readonly body: Body }[];
  readonly before: Body[];
  readonly after: Body[];
}

function title(template: string, row: unknown[], index: number): string {
  const values = [...row];
  return template.replace(/%[sdij#]/g, (slot) => (slot === '%#' ? `${index}` : format(slot, values.shift())));
}

function withModifiers(declare: Declare): Declare {
  return Object.assign(declare, {
    skipIf: (isSkipped: boolean) => (isSkipped ? withModifiers(() => {}) : declare),
    each: (rows: unknown[]) => (template: string, body: Body) => {
      const table = rows.every(Array.isArray) ? (rows as unknown[][]) : rows.map((row) => [row]);
      table.forEach((row, index) => declare(title(template, row, index), () => body(...row)));
    },
  });
}

/** `load` runs a test file, which is to get its argument when it imports `vitest`. */
export function collect(load: (vitest: object) => void): Suite {
  const suite: Suite = { tests: [], before: [], after: [] };
  const groups: string[] = [];
  load({
    expect,
    test: withModifiers((name, body) => suite.tests.push({ name: [...groups, name].join(' '), body })),
    describe: withModifiers((name, body) => {
      groups.push(name);
      body();
      groups.pop();
    }),
    beforeAll: (hook: Body) => suite.before.push(hook),
    afterAll: (hook: Body) => suite.after.push(hook),
  });
  return suite;
}
