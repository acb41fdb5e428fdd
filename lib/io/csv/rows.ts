// Reads the rows of data, once the layout and the decimal mark are known.
import type { LapackError } from '../../error.js';
import { parseError } from '../errors.js';
import { Grid } from '../grid.js';
import { checkElements } from '../limits.js';
import type { Parsed, ParseOptions } from '../options.js';
import type { Cursor } from '../text/cursor.js';
import { parseNumber } from '../text/numbers.js';
import { quote } from '../wording.js';
import { kindOf } from './cells.js';
import { badCell, badWidth } from './complaints.js';
import type { Convention } from './decimal-mark.js';
import { EMPTY, type Layout } from './layout.js';
import { PlainRows } from './plain-row.js';
import { filledWidth, isComment, nextRecord, splitCells, type TextRecord } from './records.js';
import type { Skipped } from './skipped.js';
import { isTotalRow } from './totals.js';

/** Labels are strings on V8's heap, which is far smaller than memory. */
const MAX_LABELS = 2 ** 23;

export function readRows(
  cursor: Cursor,
  layout: Layout,
  convention: Convention,
  skipped: Skipped,
  options: ParseOptions,
): Parsed {
  // A number and the character after it take two bytes.
  const capacity = Math.min(cursor.countLines(), Math.ceil((cursor.text.length - cursor.at + 1) / (2 * layout.cols)));
  checkElements(capacity, layout.cols, capacity * layout.cols, options.maxElements);
  const grid = new Grid(capacity, layout.cols);
  const plain = new PlainRows(cursor, grid, layout, convention.mark);
  const rowNames: string[] | undefined = layout.label >= 0 && capacity <= MAX_LABELS ? [] : undefined;
  let lastLine = 0;
  let afterGap = false;
  /** What was wrong with the first line of words below the table, in case the table goes on. */
  let footnote: LapackError | undefined;

  while (!cursor.done) {
    const { line } = cursor;
    if (plain.read()) rowNames?.push(plain.label);
    else {
      const record = nextRecord(cursor);
      const cells = splitCells(record.text, layout.delimiter);
      if (isComment(record.text) && !isLabelled(record, cells, layout)) {
        skipped.comment(record);
        continue;
      }
      // pandas writes a missing value that is alone in its row as "".
      if (filledWidth(cells) === 0 && !(layout.places.length === 1 && record.text.trim() === '""')) {
        afterGap = true;
        continue;
      }
      if (afterGap && isFootnote(cells, layout)) {
        footnote ??= badWidth(record, cells, layout);
        skipped.add('line of words below the numbers', 'lines of words below the numbers', record.line);
        continue;
      }
      if (!footnote) readCells(record, cells, layout, convention, grid);
      rowNames?.push(cells[layout.label] ?? '');
    }
    if (footnote) throw footnote;
    if (afterGap && lastLine > 0) skipped.add('gap between rows', 'gaps between rows', lastLine + 1);
    afterGap = false;
    lastLine = line;
    grid.rows++;
  }
  if (grid.rows > 0 && isTotalRow(grid, rowNames?.at(-1), lastLine, options)) {
    grid.rows--;
    rowNames?.pop();
  }
  if (grid.rows === 0) throw parseError('there is no row of numbers');
  return { matrix: grid.toMatrix(), rowNames };
}

/** The general path, for every spelling of a number. */
function readCells(
  record: TextRecord,
  cells: readonly string[],
  layout: Layout,
  convention: Convention,
  grid: Grid,
): void {
  const { places } = layout;
  const tooShort = places.some((place, k) => place >= 0 && k >= cells.length);
  if (tooShort || filledWidth(cells) > places.length) throw badWidth(record, cells, layout);
  places.forEach((column, k) => {
    if (column === EMPTY && cells[k]) {
      throw parseError(`${quote(cells[k])} stands in a column that is empty in the rows above`, record.line, k + 1);
    }
    if (column < 0) return;
    const value = parseNumber(cells[k], convention.mark);
    if (value === undefined) throw badCell(cells[k], k, record.line, layout, convention);
    grid.set(column, typeof value === 'number' ? value : value.re);
    if (typeof value !== 'number') grid.setImaginary(column, value.im);
  });
}

/** Among labels, "#12" and "% fat" are labels too. */
function isLabelled({ text }: TextRecord, cells: readonly string[], { label, places }: Layout): boolean {
  if (label < 0 || /^\s*# /.test(text) || filledWidth(cells) !== places.length) return false;
  return cells.some((cell, k) => places[k] >= 0 && kindOf(cell) === 'number');
}

function isFootnote(cells: readonly string[], { places }: Layout): boolean {
  const kinds = cells.map(kindOf);
  const words = kinds.filter((kind) => kind === 'text').length;
  const numbers = kinds.filter((kind) => kind === 'number').length;
  return kinds[0] === 'text' && words > numbers && filledWidth(cells) !== places.length;
}
