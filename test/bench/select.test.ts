import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { seededSample, selectProblems } from '../../bench/select.ts';

const names = Array.from({ length: 50 }, (_, i) => `${i}.smt2`);
const cases = fileURLToPath(new URL('../cases', import.meta.url));

test('a sample depends on its seed and not on the order of the files', () => {
  expect(seededSample(names.toReversed(), 5, 'a')).toEqual(seededSample(names, 5, 'a'));
  expect(seededSample(names, 5, 'b')).not.toEqual(seededSample(names, 5, 'a'));
});

test('a larger sample extends a smaller one, up to all the files', () => {
  const all = seededSample(names, 99, 'a');
  expect(all.toSorted()).toEqual(names.toSorted());
  expect(all.slice(0, 5)).toEqual(seededSample(names, 5, 'a'));
});

test('files are found at any depth, filtered by name and listed once under their folder', () => {
  const selected = selectProblems([cases, `${cases}/papers/ksmt-shells.smt2`], { only: /^ksmt/, seed: '1' });
  expect([...selected]).toEqual([[`${cases}/papers`, ['ksmt-hyperbola.smt2', 'ksmt-shells.smt2']]]);
});

test('each folder has its own sample', () => {
  const selected = selectProblems([`${cases}/papers`, `${cases}/reported`], { sample: 2, seed: '1' });
  expect([...selected.values()].map((chosen) => chosen.length)).toEqual([2, 2]);
});
