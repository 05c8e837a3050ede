import { PEERS } from './peers.ts';
import type { PeerRun, PeerRuns, Truth } from './result.ts';

const recordedColumn = (peer: string): string => `${peer} (recorded)`;
export const PEER_COLUMNS = [...PEERS.map(recordedColumn), ...PEERS];

export interface Known {
  readonly expected?: Truth;
  readonly peers: PeerRuns;
}

export interface ExpectedTable {
  readonly peerColumns: readonly string[];
  readonly files: ReadonlyMap<string, Known>;
}

/** Reads an `expected.tsv`: the columns `file` and `expected`, and for any peer a column of cells like `unsat 0.03`. */
export function parseExpected(text: string): ExpectedTable {
  const [header, ...rows] = text
    .trimEnd()
    .split(/\r?\n/)
    .map((line) => line.split('\t'));
  const peers = PEERS.filter((peer) => header.includes(peer));
  const files = new Map<string, Known>();
  for (const row of rows) {
    const cell = (name: string): string => row[header.indexOf(name)] ?? '-';
    files.set(cell('file'), {
      expected: truth(cell('expected')),
      peers: Object.fromEntries(peers.map((peer) => [recordedColumn(peer), recordedRun(cell(peer))])),
    });
  }
  return { peerColumns: peers.map(recordedColumn), files };
}

/** The `:status` of a script's last `check-sat`, which is the one that a certificate is about. */
export function declaredStatus(script: string): Truth | undefined {
  let pending: Truth | undefined;
  let status: Truth | undefined;
  // Comments, strings and quoted symbols are matched only to be passed over.
  for (const [, word, query] of script.matchAll(/;.*|"[^"]*"|\|[^|]*\||:status\s+(\w+)|\(\s*(check-sat)/g)) {
    if (word) pending = truth(word);
    if (query) [status, pending] = [pending, undefined];
  }
  return status;
}

function truth(word: string): Truth | undefined {
  return word === 'sat' || word === 'unsat' ? word : undefined;
}

function recordedRun(cell: string): PeerRun | undefined {
  const [answer, seconds] = cell.split(' ');
  return seconds ? { answer, seconds: Number(seconds) } : undefined;
}
