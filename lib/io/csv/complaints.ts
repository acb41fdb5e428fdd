// What to say about a cell or a row that cannot be read: the cause as far as it shows, and the way out. No advice may
// cost a header, a scale factor or a column of data.
import type { LapackError } from '../../error.js';
import { parseError } from '../errors.js';
import type { Reading } from '../reading.js';
import type { Cursor } from '../text/cursor.js';
import { overflows, parseNumber } from '../text/numbers.js';
import { counted, quote } from '../wording.js';
import { isCategory, isMissing, kindOf, MISSING } from './cells.js';
import { asCategories } from './columns.js';
import type { Convention } from './decimal-mark.js';
import { footerFrom } from './footer.js';
import type { Layout } from './layout.js';
import { SHEET_ERROR, type TextRecord, UNCOMPUTED } from './records.js';
import { isSummary } from './totals.js';

const MARK_NAMES = { '.': 'point', ',': 'comma' };

/** A line such as `1.0e+03 *` or `x 1000`, which the numbers below it need. */
export const isFactor = (text: string): boolean =>
  /^\s*(?:\d[\d.e+-]{0,20}\s*[*×]|[*×x]\s*10[\d^e+-]{0,20}|.{0,40}scale factor.{0,40})[\s,;]*$/i.test(text);

export interface Context {
  readonly layout: Layout;
  readonly convention: Convention;
  readonly options: Reading;
  readonly cursor: Cursor;
}

/** `cell` is at place `k` of `row`. */
export function badCell(row: readonly string[], cell: string, k: number, line: number, context: Context): LapackError {
  const { layout, convention, options, cursor } = context;
  const { names, firstLine, label, cols } = layout;
  const name = names?.[k] ? ` under ${quote(names[k])}` : '';
  const problem =
    cell === ''
      ? `the cell${name} is empty, where a ${layout.categorical.has(k) ? 'category' : 'number'} is needed`
      : `${quote(cell)}${name} ${cause(cell, convention)}`;
  if (isFactor(row.join(' '))) return badFactor(row.join(' '), line);
  const missing = isMissing(cell);
  const isWord = kindOf(cell) === 'text' || isCategory(cell);
  const waysOut: string[] = [];
  if (line > firstLine && isSummary(row[Math.max(0, label)])) {
    waysOut.push(`${footerFrom(line, cursor, options.skipFooter)} if the data ends above this line`);
  } else if (missing) {
    if (options.model) waysOut.push('{ dropMissing: true } to leave out the rows that are incomplete');
    const mayBeCorner = k === 0 && cell === '' && row.every((other) => /^\d*$/.test(other));
    if (line === firstLine && !names && mayBeCorner) waysOut.push('{ header: true } if this line names the columns');
    if (line === firstLine && names && cols > 1) waysOut.push('{ columns: LIST } to read only the other columns');
  } else {
    if (line === firstLine && !names) {
      waysOut.push(
        '{ header: true } if this line names the columns',
        `{ skipRows: ${line} } if the numbers start below it`,
      );
    }
    const isResponse = options.model?.names.includes(names?.[k] ?? '');
    if (options.model && isWord && !isResponse)
      waysOut.push(`${asCategories(k, names?.[k])} if this column holds categories`);
    if (k === 0 && cols > 1 && !isResponse && options.rowLabels === undefined) {
      waysOut.push('{ rowLabels: true } if this column holds labels');
    }
  }
  const advice = waysOut.length > 0 ? `. Correct it, or pass ${waysOut.join(', or ')}` : '';
  return parseError(problem + advice, line, k + 1);
}

function cause(cell: string, { mark, witness }: Convention): string {
  const other = mark === '.' ? ',' : '.';
  if (parseNumber(cell, other) !== undefined && !isMissing(cell)) {
    const reason = witness ? `, as in ${quote(witness.cell)} on line ${witness.line}` : '';
    return `has a decimal ${MARK_NAMES[other]}, but the file's decimal mark is a ${MARK_NAMES[mark]}${reason}`;
  }
  if (cell === UNCOMPUTED) return 'is a formula that has no value yet, which opening and saving the workbook gives it';
  if (SHEET_ERROR.test(cell) || /^#+$/.test(cell)) return "is a spreadsheet's error value, not a number";
  if (MISSING.test(cell) || /^nan$/i.test(cell)) return 'marks a missing value, where a number is needed';
  if (overflows(cell)) return 'is beyond the range of a double';
  const opening = cell.slice(0, 64);
  if (/^[\d.,\s]+-$/.test(opening)) return 'is not a number; write a negative one with its minus sign in front';
  if (kindOf(cell) === 'damaged' && /[%\p{Sc}]/u.test(opening))
    return 'is not a plain number; save the cells without a currency or percent format';
  if (/^[[{]/.test(cell))
    return 'is not a number; brackets need to enclose rows of numbers, as in JSON, NumPy or MATLAB';
  return 'is not a number';
}

const badFactor = (text: string, line: number): LapackError =>
  parseError(`${quote(text.trim())} is a scale factor. Multiply the numbers by it, and remove the line`, line);

/** `width` is the number of cells up to the last that is filled. */
export function badWidth({ line, text }: TextRecord, width: number, layout: Layout): LapackError {
  if (isFactor(text)) return badFactor(text, line);
  const needed = layout.places.length;
  const problem = `the row has ${counted(width, 'cell')}, but ${layout.names ? 'the header' : 'the table'} has ${counted(needed, 'column')}: ${quote(text)}`;
  let advice = '';
  if (layout.delimiter === ',' && Math.max(width, needed) === 2)
    advice = ". If the commas are decimal marks, pass { decimal: ',' }";
  else if (layout.delimiter === ',' && /\d,\d{3}\b/.test(text))
    advice = '. A number with a thousands separator needs quotes';
  else if (line === layout.firstLine && !layout.names)
    advice = `. If the numbers start below it, pass { skipRows: ${line} }`;
  return parseError(problem + advice, line, Math.min(width, needed) + 1);
}
