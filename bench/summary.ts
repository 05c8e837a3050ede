import { ANSWERS, type Result, type Truth } from './result.ts';

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** The figures of one folder, a line each. */
export function summarize(results: readonly Result[], peers: readonly string[]): string[] {
  const known = (truth: Truth): Result[] => results.filter(({ expected }) => expected === truth);
  const figures = (of: (result: Result) => number | undefined): number[] =>
    results.flatMap((result) => of(result) ?? []);
  const answers = results.map(({ answer }) => answer).sort((a, b) => ANSWERS.indexOf(a) - ANSWERS.indexOf(b));
  const ratios = figures(
    ({ recheck, wallSeconds, checkSeconds = 0 }) => recheck && recheck.seconds / (wallSeconds - checkSeconds),
  );
  const peaks = figures((result) => result.peakBytes);
  const refusals = results.filter(({ answer }) => answer === 'refused').map(({ reason = '' }) => reason);

  const lines: [string, string | false][] = [
    ['answers', counts(answers)],
    ['certified', certified(results)],
    ['  of known sat', certified(known('sat'))],
    ['  of known unsat', certified(known('unsat'))],
    ['wall time', times(figures((result) => result.wallSeconds))],
    ['search time', times(figures((result) => result.searchSeconds))],
    ['check time', times(figures((result) => result.checkSeconds))],
    ['recheck time', times(figures((result) => result.recheck?.seconds))],
    ['recheck / search', ratios.length > 0 && `median ${median(ratios).toFixed(2)}, as whole processes`],
    ['peak memory', peaks.length > 0 && `${(Math.max(...peaks) / 1e6).toFixed(0)} MB`],
    ...peers.map((peer): [string, string | false] => [peer, peerFigures(results, peer)]),
    ...[...tally(refusals)]
      .sort((a, b) => b[1] - a[1])
      .map(([reason, count]): [string, string] => [`refused ${count}`, reason]),
  ];
  return lines.flatMap(([label, text]) => (text ? `${label.padEnd(17)} ${text}` : []));
}

function certified(results: readonly Result[]): string | false {
  const count = results.filter(
    ({ answer, recheck }) => ['sat', 'unsat', 'optimum', 'unbounded'].includes(answer) && !recheck?.refusal,
  ).length;
  return results.length > 0 && `${count} of ${results.length} (${((100 * count) / results.length).toFixed(1)}%)`;
}

function times(seconds: readonly number[]): string | false {
  const total = seconds.reduce((sum, value) => sum + value, 0);
  return seconds.length > 0 && `median ${median(seconds).toFixed(3)} s, total ${total.toFixed(1)} s`;
}

function peerFigures(results: readonly Result[], peer: string): string | false {
  const runs = results.flatMap(({ peers }) => peers[peer] ?? []);
  const time = times(runs.map(({ seconds }) => seconds));
  return time && `${counts(runs.map(({ answer }) => answer).sort())}; ${time}`;
}

function counts(words: readonly string[]): string {
  return [...tally(words)].map(([word, count]) => `${count} ${word}`).join(', ');
}

function tally(words: readonly string[]): Map<string, number> {
  const tallies = new Map<string, number>();
  for (const word of words) tallies.set(word, (tallies.get(word) ?? 0) + 1);
  return tallies;
}
