/** Replies as SMT-LIB text. */
import Fraction from 'fraction.js';
import { printNumber, printSymbol } from '../../checker/terms/print.ts';
import { shortfallOf } from '../optimize/describe.ts';
import { batches, certificateLines } from '../proof/write.ts';
import { printString } from './print-expression.ts';
import type { ModelListing, ObjectiveListing, Reply, Setting, Value } from './reply.ts';

/** The standard gives these as symbols, and all other text as strings. */
const SYMBOLIC_INFO = new Set([':error-behavior']);

/** The pieces of the text, which ends with a line end. */
export function formatText(reply: Reply): Iterable<string> {
  return batches(linesOf(reply), '\n');
}

function linesOf(reply: Reply): Iterable<string> {
  switch (reply.reply) {
    case 'answer': {
      const answer = reply.delta ? `${reply.answer} with delta = ${printNumber(reply.delta)}` : reply.answer;
      return [answer, ...(reply.model ? modelLines(reply.model) : [])];
    }
    case 'success':
    case 'unsupported':
      return [reply.reply];
    case 'error':
      return [`(error ${printString(onOneLine(reply.message))})`];
    case 'echo':
      return [printString(reply.text)];
    case 'model':
      return modelLines(reply.model);
    case 'values':
    case 'assignment':
      return [list(reply.values.map(({ term, value }) => list([term, printValue(value)])))];
    case 'assertions':
    case 'unsat-core':
    case 'unsat-assumptions':
      return [list(reply.terms)];
    case 'interpolants':
      if (reply.name === undefined) return [list(reply.terms)];
      return [`(define-fun ${printSymbol(reply.name)} () Bool ${reply.terms[0]})`];
    case 'objectives':
      return ['(objectives', ...reply.objectives.flatMap(objectiveLines), ')'];
    case 'proof':
      return certificateLines(reply.certificate);
    case 'info':
      return [
        list(
          Object.entries(reply.info).map(
            ([key, value]) => `${key} ${SYMBOLIC_INFO.has(key) ? String(value) : printSetting(value)}`,
          ),
        ),
      ];
    case 'option':
      return [printSetting(reply.value)];
  }
}

function modelLines({ values, undefinedValues }: ModelListing): string[] {
  return [
    '(',
    ...values.map(({ name, sort, value }) => `  (define-fun ${printSymbol(name)} () ${sort} ${printValue(value)})`),
    ...undefinedValues.map(
      ({ term, value }) => `  ; ${onOneLine(term)} is undefined here, and taken to be ${printNumber(value)}`,
    ),
    ')',
  ];
}

/** As Z3 has it: one value if the optimum is known exactly, and otherwise an interval. */
function objectiveLines({ term, sense, optimum }: ObjectiveListing): string[] {
  const lower = optimum.lower ? printNumber(optimum.lower) : '(- oo)';
  const upper = optimum.upper ? printNumber(optimum.upper) : 'oo';
  const isPoint = optimum.claim === 'unbounded' || lower === upper;
  const value = isPoint ? (sense === 'minimize' ? lower : upper) : `(interval ${lower} ${upper})`;
  return [` (${term} ${value})`, ...shortfallOf(optimum).map((text) => ` ; ${onOneLine(text)}`)];
}

function printValue(value: Value): string {
  if (value === null) return 'undefined';
  if (typeof value === 'boolean') return `${value}`;
  if (value instanceof Fraction) return printNumber(value);
  return `(interval ${printDecimal(value.lo)} ${printDecimal(value.hi)})`;
}

/** Precondition: its decimal expansion ends. */
function printDecimal({ s, n, d }: Fraction): string {
  let places = 1;
  while (10n ** BigInt(places) % d !== 0n) places++;
  const digits = `${(n * 10n ** BigInt(places)) / d}`.padStart(places + 1, '0');
  const decimal = `${digits.slice(0, -places)}.${digits.slice(-places)}`;
  return s < 0n ? `(- ${decimal})` : decimal;
}

function printSetting(setting: Setting): string {
  if (typeof setting === 'string') return printString(setting);
  if (typeof setting === 'number') return Number.isInteger(setting) ? `${setting}` : setting.toFixed(3);
  return printValue(setting);
}

function list(items: readonly string[]): string {
  return `(${items.join(' ')})`;
}

function onOneLine(text: string): string {
  return text.replace(/[\n\r]/g, ' ');
}
