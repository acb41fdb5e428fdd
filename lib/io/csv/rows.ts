// Reads the rows of data, once the layout and the decimal mark are known.
import type { LapackError } from '../../error.js';
import { parseError } from '../errors.js';
import { Grid } from '../grid.js';
import { checkElements } from '../limits.js';
import type { Parsed, Reading } from '../reading.js';
import type { Cursor } from '../text/cursor.js';
import { kindOf } from './cells.js';
import { badWidth } from './complaints.js';
import type { Convention } from './decimal-mark.js';
import { GeneralRows } from './general-row.js';
import { MAX_LABELS } from './labels.js';
import type { Layout } from './layout.js';
import { checkDebits, checkIndexColumns } from './numbering.js';
import { PIECE, piecesOf, someCell } from './pieces.js';
import { PlainRows } from './plain-row.js';
import { filledWidth, isComment, nextRecord, splitCells, type TextRecord } from './records.js';
import type { Skipped } from './skipped.js';
import { Summaries } from './totals.js';

export function readRows(
  cursor: Cursor,
  layout: Layout,
  convention: Convention,
  skipped: Skipped,
  options: Reading,
): Parsed {
  // A cell and the character after it take two bytes, or one if the cell may be empty.
  const leastBytes = (options.model?.dropMissing ? 1 : 2) * layout.cols;
  const capacity = Math.min(cursor.countLines(), Math.ceil((cursor.text.length - cursor.at + 1) / leastBytes));
  checkElements(capacity, layout.cols, capacity * layout.cols, options.maxElements);
  const grid = new Grid(capacity, layout.cols);
  const plain = layout.categorical.size === 0 ? new PlainRows(cursor, grid, layout, convention.mark) : undefined;
  const general = new GeneralRows(grid, { layout, convention, options, cursor });
  const summaries = new Summaries(cursor, options);
  const rowNames: string[] | undefined = layout.label >= 0 && capacity <= MAX_LABELS ? [] : undefined;
  // Labels that are fitted as categories may still say Total.
  const labelCell = layout.label >= 0 || layout.categorical.size === 0 ? layout.label : Math.min(...layout.categorical);
  let lastLine = 0;
  let afterGap = false;
  /** What was wrong with the first line of words below the table, in case the table goes on. */
  let footnote: LapackError | undefined;

  while (!cursor.done) {
    const { line } = cursor;
    let label: string;
    if (plain?.read()) label = plain.label;
    else {
      const record = nextRecord(cursor);
      const isLong = record.text.length > PIECE;
      const [opening] = isLong ? piecesOf(record.text, layout.delimiter) : [record.text];
      const cells = splitCells(opening, layout.delimiter);
      if (isComment(record.text) && !isLabelled(record, cells, layout)) {
        skipped.comment(record);
        continue;
      }
      const isEmpty = isLong
        ? !someCell(record.text, layout.delimiter, (cell) => cell !== '')
        : filledWidth(cells) === 0;
      // pandas writes a missing value that is alone in its row as "".
      if (isEmpty && !(layout.places.length === 1 && record.text.trim() === '""')) {
        afterGap = true;
        continue;
      }
      if (afterGap && !isLong && isFootnote(cells, layout)) {
        footnote ??= badWidth(record, filledWidth(cells), layout);
        skipped.add('line of words below the numbers', 'lines of words below the numbers', record.line);
        continue;
      }
      if (!footnote) general.read(record, cells);
      label = cells[labelCell] ?? '';
    }
    if (footnote) throw footnote;
    if (afterGap && lastLine > 0) skipped.gap(lastLine + 1);
    if (labelCell >= 0) summaries.see(label, grid.rows, line);
    rowNames?.push(label);
    afterGap = false;
    lastLine = line;
    grid.rows++;
  }
  if (grid.rows > 0 && summaries.leaveOutLast(grid, lastLine, layout)) {
    grid.rows--;
    rowNames?.pop();
  }
  if (grid.rows === 0) throw parseError('there is no row of numbers');
  checkIndexColumns(grid, layout, options);
  if (general.debit) checkDebits(grid, general.debit, layout, options);
  return { matrix: grid.toMatrix(), rowNames, levels: general.levels, nonFinite: general.nonFinite };
}

/** Among labels and categories, "#12" and "% fat" are words too. */
function isLabelled({ text }: TextRecord, cells: readonly string[], { label, places, categorical }: Layout): boolean {
  if ((label < 0 && !categorical.has(0)) || /^\s*# /.test(text)) return false;
  const isFull = text.length > PIECE || (filledWidth(cells) <= places.length && cells.length >= places.length);
  return isFull && cells.some((cell, k) => places[k] >= 0 && kindOf(cell) === 'number');
}

function isFootnote(cells: readonly string[], { places }: Layout): boolean {
  const kinds = cells.map(kindOf);
  const words = kinds.filter((kind) => kind === 'text').length;
  const numbers = kinds.filter((kind) => kind === 'number').length;
  const isData = numbers > 0 && places.every((place, k) => place < 0 || kinds[k] === 'number');
  return kinds[0] === 'text' && words > numbers && filledWidth(cells) !== places.length && !isData;
}
