/** One row a file, for the terminal and as tab-separated values. */
import { basename } from 'node:path';
import { PEER_COLUMNS } from './expected.ts';
import type { Result } from './result.ts';

interface Column {
  readonly title: string;
  /** On the terminal; a negative width aligns to the left. */
  readonly width: number;
  cell(result: Result): string | undefined;
}

const seconds = (value?: number): string | undefined => value?.toFixed(3);
const scaled = (bytes: number | undefined, unit: number): string | undefined =>
  bytes === undefined ? undefined : (bytes / unit).toFixed(1);

const MEASURED: readonly Column[] = [
  { title: 'answer', width: -9, cell: (result) => result.answer },
  { title: 'expected', width: -8, cell: (result) => result.expected },
  { title: 'wall s', width: 7, cell: (result) => seconds(result.wallSeconds) },
  { title: 'search s', width: 8, cell: (result) => seconds(result.searchSeconds) },
  { title: 'check s', width: 7, cell: (result) => seconds(result.checkSeconds) },
  { title: 'recheck s', width: 9, cell: (result) => seconds(result.recheck?.seconds) },
  { title: 'proof kB', width: 8, cell: (result) => scaled(result.certificateBytes, 1e3) },
  { title: 'peak MB', width: 7, cell: (result) => scaled(result.peakBytes, 1e6) },
];

function peerColumn(title: string): Column {
  return {
    title,
    width: -16,
    cell: ({ peers: { [title]: run } }) => run && `${run.answer} ${run.seconds.toFixed(2)}`,
  };
}

export class Table {
  constructor(
    private readonly columns: readonly Column[],
    private readonly join: (cells: readonly string[]) => string,
  ) {}

  header(): string {
    return this.join([...this.columns.map(({ title }) => title), 'note']);
  }

  row(result: Result, failures: readonly string[]): string {
    const notes = [result.reason, ...failures.map((failure) => `FAILED: ${failure}`)];
    const note = notes.filter(Boolean).join('; ').replace(/\s+/g, ' ');
    return this.join([...this.columns.map((column) => column.cell(result) ?? '-'), note]);
  }
}

export function terminalTable(names: readonly string[], peers: readonly string[]): Table {
  const width = names.reduce((widest, name) => Math.max(widest, name.length), 0);
  const file: Column = { title: 'file', width: -width, cell: (result) => basename(result.file) };
  const columns = [file, ...MEASURED, ...peers.map(peerColumn)];
  const pad = (cell: string, width = 0): string => (width < 0 ? cell.padEnd(-width) : cell.padStart(width));
  return new Table(columns, (cells) =>
    cells
      .map((cell, i) => pad(cell, columns.at(i)?.width))
      .join('  ')
      .trimEnd(),
  );
}

/** It has every peer's columns, so that all folders and all runs line up. */
export const TSV_TABLE = new Table(
  [{ title: 'file', width: 0, cell: (result) => result.file }, ...MEASURED, ...PEER_COLUMNS.map(peerColumn)],
  (cells) => cells.join('\t'),
);
