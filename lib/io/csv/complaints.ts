// What to say about a cell or a row that cannot be read: the cause as far as it shows, and the way out.
import type { LapackError } from '../../error.js';
import { parseError } from '../errors.js';
import { parseNumber } from '../text/numbers.js';
import { counted, quote } from '../wording.js';
import { kindOf, MISSING } from './cells.js';
import type { Convention } from './decimal-mark.js';
import type { Layout } from './layout.js';
import { filledWidth, SHEET_ERROR, type TextRecord } from './records.js';

const MARK_NAMES = { '.': 'point', ',': 'comma' };

export function badCell(cell: string, k: number, line: number, layout: Layout, convention: Convention): LapackError {
  const name = layout.names?.[k] ? ` under ${quote(layout.names[k])}` : '';
  const problem =
    cell === ''
      ? `the cell${name} is empty, where a number is needed`
      : `${quote(cell)}${name} ${cause(cell, convention)}`;
  const waysOut: string[] = [];
  if (line === layout.firstLine) {
    if (!layout.names) waysOut.push('{ header: true } if this line names the columns');
    waysOut.push(`{ skipRows: ${line} } if the numbers start below it`);
  }
  if (k === 0 && layout.cols > 1 && cell !== '') waysOut.push('{ rowLabels: true } if this column holds labels');
  const advice = waysOut.length > 0 ? `. Correct it, or pass ${waysOut.join(', or ')}` : '';
  return parseError(problem + advice, line, k + 1);
}

function cause(cell: string, { mark, witness }: Convention): string {
  const other = mark === '.' ? ',' : '.';
  if (parseNumber(cell, other) !== undefined) {
    const reason = witness ? `, as in ${quote(witness.cell)} on line ${witness.line}` : '';
    return `has a decimal ${MARK_NAMES[other]}, but the file's decimal mark is a ${MARK_NAMES[mark]}${reason}`;
  }
  if (SHEET_ERROR.test(cell) || /^#+$/.test(cell)) return "is a spreadsheet's error value, not a number";
  if (MISSING.test(cell)) return 'marks a missing value, where a number is needed';
  if (Math.abs(Number(cell.replace(/d/i, 'e'))) === Number.POSITIVE_INFINITY) return 'is beyond the range of a double';
  const opening = cell.slice(0, 64);
  if (/^\([\d.,\s]+\)$|^[\d.,\s]+-$/.test(opening))
    return 'is not a number; write a negative one with its minus sign in front';
  if (kindOf(cell) === 'damaged' && /[%\p{Sc}]/u.test(opening))
    return 'is not a plain number; save the cells without a currency or percent format';
  if (/^[[{]/.test(cell)) return 'is not a number; brackets around rows need to be valid JSON';
  return 'is not a number';
}

export function badWidth({ line, text }: TextRecord, cells: readonly string[], layout: Layout): LapackError {
  const width = filledWidth(cells);
  const needed = layout.places.length;
  const problem = `the row has ${counted(width, 'cell')}, but ${layout.names ? 'the header' : 'the table'} has ${counted(needed, 'column')}: ${quote(text)}`;
  let advice = '';
  if (layout.delimiter === ',' && Math.max(width, needed) === 2)
    advice = ". If the commas are decimal marks, pass { decimal: ',' }";
  else if (layout.delimiter === ',' && /\d,\d{3}\b/.test(text))
    advice = '. A number with a thousands separator needs quotes';
  else if (line === layout.firstLine) advice = `. If the numbers start below it, pass { skipRows: ${line} }`;
  return parseError(problem + advice, line, Math.min(width, needed) + 1);
}
