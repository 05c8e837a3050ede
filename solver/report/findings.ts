/** What a report shows of each claim, once the checker has verified it. */
import type { Claim, ModelStep } from '../../checker/certificate/format.ts';
import { parseRational, TermTable } from '../../checker/certificate/term-table.ts';
import { refutable } from '../../checker/check.ts';
import { InputError } from '../../checker/errors.ts';
import { partitionOf } from '../../checker/interpolant/links.ts';
import type { Problem } from '../../checker/problem.ts';
import { printSymbol, printTerm, sketchTerm } from '../../checker/terms/print.ts';
import type { Term } from '../../checker/terms/term.ts';
import { approximate } from '../numeric/fractions.ts';
import type { Span } from './axes.ts';
import type { Examination } from './examine.ts';
import { markup, type Content, type Markup } from './markup.ts';
import { outlineOf } from './outline.ts';
import { pavings } from './paving.ts';
import type { Picture } from './picture.ts';
import { interpolantPictures, modelPictures } from './regions.ts';
import { linksOf, Survey } from './survey.ts';
import { treeView } from './tree-view.ts';
import { counted, shorten, showNumber } from './wording.ts';

const DEFAULT_NODES = 4000;
const MAX_ROWS = 200;
const MAX_CELL_LENGTH = 600;

export interface ReportOptions {
  /** The names of one or two real variables to draw on. */
  readonly axes?: readonly string[];
  /** About how many nodes of the proof's trees are shown. */
  readonly nodes?: number;
}

export interface Findings {
  readonly meaning: string;
  readonly pictures: readonly Picture[];
  readonly sections: Content;
}

interface Subject extends Examination {
  readonly table: TermTable;
  readonly heading: string;
  readonly axes: readonly Term[];
  readonly nodes: number;
}

const CLAIMS: Readonly<Record<Claim, (subject: Subject) => Findings>> = {
  unsat: refutation,
  sat: (subject) => model(subject, 'A true solution exists.'),
  'delta-sat': (subject) =>
    model(subject, 'The point satisfies the problem if each comparison may miss by δ. A true solution need not exist.'),
  interpolant: interpolation,
};

export function findingsOf(examination: Examination, { axes = [], nodes = DEFAULT_NODES }: ReportOptions): Findings {
  const { problem, header } = examination;
  return CLAIMS[header.claim]({
    ...examination,
    table: new TermTable(problem.store, header.terms),
    heading: `verified ${header.claim}`,
    axes: axes.map((name) => realVariable(problem, name)),
    nodes,
  });
}

function realVariable({ variables }: Problem, name: string): Term {
  const variable = variables.find((term) => term.sort === 'Real' && term.name === name);
  if (!variable) throw new InputError(`the problem has no real variable named ${printSymbol(name)}`);
  return variable;
}

function refutation({ problem, header, steps, table, heading, axes, nodes }: Subject): Findings {
  const survey = new Survey(table, steps);
  const outline = outlineOf(survey, nodes);
  const used = refutable(problem, header.undefined).flatMap((formula, i) => (survey.asserted.has(formula) ? [i] : []));
  return {
    meaning: 'No point satisfies the assertions.',
    pictures: outline.roots.length > 0 ? pavings(heading, outline, axes) : [],
    sections: [
      markup`<h2>Assertions used: ${used.length} of ${problem.assertions.length}</h2>`,
      rows(used, (i) => [`${i + 1}`, printTerm(problem.assertions[i])]),
      markup`<h2>Rules</h2>${ruleCounts(survey)}<h2>Proof</h2>${treeView(outline)}`,
    ],
  };
}

function interpolation({ problem, header, steps, table, heading, axes, nodes }: Subject): Findings {
  const partition = partitionOf(problem);
  const interpolants = header.interpolants!.map((literal) => table.literal(literal));
  const links = linksOf(steps).map((link, i) => {
    const survey = new Survey(table, link);
    const premises = `part ${i + 1}${i > 0 ? ` with interpolant ${i}` : ''}`;
    const conclusion = i < interpolants.length ? `implies interpolant ${i + 1}` : 'has no solution';
    return markup`<h2>Link ${i + 1}: ${premises} ${conclusion}</h2>
<h3>Formulas used</h3>${rows([...survey.asserted], (formula) => [printTerm(formula)])}
<h3>Rules</h3>${ruleCounts(survey)}<h3>Proof</h3>${treeView(outlineOf(survey, nodes / partition.parts.length))}`;
  });
  return {
    meaning:
      'Each interpolant follows from the parts before it, contradicts those after it, and has only shared variables.',
    pictures: interpolantPictures(heading, partition, interpolants, axes),
    sections: links,
  };
}

function model({ problem, steps, table, heading, axes }: Subject, meaning: string): Findings {
  const { values, undefinedValues = [], exists } = steps[0] as ModelStep;
  const near = (value: string): number => approximate(parseRational(value));
  const point = new Map<Term, Span>();
  const lines: string[][] = [];
  for (const [index, value] of [...values, ...undefinedValues]) {
    const term = table.get(index);
    const remark = term.op === 'variable' ? '' : ', chosen for an undefined term';
    if (typeof value === 'string') point.set(term, [near(value), near(value)]);
    const rounded = typeof value === 'string' && value.includes('/') ? ` ≈ ${showNumber(near(value))}` : '';
    lines.push([sketchTerm(term), `${value}${rounded}${remark}`]);
  }
  for (const [index, lo, hi] of exists?.box ?? []) {
    point.set(table.get(index), [near(lo), near(hi)]);
    lines.push([
      sketchTerm(table.get(index)),
      `in [${lo}, ${hi}] ≈ [${showNumber(near(lo))}, ${showNumber(near(hi))}]`,
    ]);
  }
  return {
    meaning: exists ? `${meaning} It is proved to lie in the box below.` : meaning,
    pictures: modelPictures(heading, problem, point, axes),
    sections: markup`<h2>Model</h2>${rows(lines, (line) => line)}
<h2>Assertions</h2>${rows(problem.assertions, (formula, i) => [`${i + 1}`, printTerm(formula)])}`,
  };
}

function ruleCounts({ rules }: Survey): Markup {
  return rows([...rules], ([rule, count]) => [rule, counted(count, 'time')]);
}

function rows<Item>(items: readonly Item[], cellsOf: (item: Item, index: number) => readonly string[]): Markup {
  const cells = items.slice(0, MAX_ROWS).map(cellsOf);
  if (items.length > MAX_ROWS) cells.push([`and ${counted(items.length - MAX_ROWS, 'other')}`]);
  const row = (texts: readonly string[]): Markup =>
    markup`<tr>${texts.map((text) => markup`<td>${shorten(text, MAX_CELL_LENGTH)}</td>`)}</tr>\n`;
  return markup`<table>${cells.map(row)}</table>`;
}
