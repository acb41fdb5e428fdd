// Which of the rows of words above the data names the columns.
import type { Reading } from '../reading.js';
import { indentOf, MISSING, marginOf, type Row } from './cells.js';
import { foldName } from './columns.js';
import { BLANKS } from './records.js';
import type { Sample } from './sample.js';
import { areUnits } from './units.js';

/**
 * Whether a row has words, no number, and a cell for each column, or for each but that of the labels. The
 * first `margin` columns are empty, and need none.
 */
export function couldName({ count, cells, width: own }: Row, width: number, margin = 0): boolean {
  const filled = cells.length - count.empty + margin;
  if (count.number > 0 || count.text === 0) return false;
  return own === width ? filled >= width - 1 : own > width ? filled >= width : cells.length >= width && filled > 1;
}

/** A title falls into cells at its spaces and commas. */
export function isProse({ text, cells }: Row, delimiter: string): boolean {
  return delimiter === BLANKS || text.includes(`${delimiter} `) || (delimiter === ',' && /\s/.test(cells[0]));
}

/** The names in the block of rows above row `first`, and the row at which the data then starts. */
export function rowOfNames(
  { rows, delimiter }: Sample,
  first: number,
  width: number,
  labelled: boolean,
  { columns = [], model }: Reading,
): { first: number; names: Row } | undefined {
  let top = first - 1;
  while (top > 0 && !rows[top - 1].gapBelow) top--;
  const block = rows.slice(top, first);
  const margin = marginOf(rows.slice(first));
  const fitting = block.filter((row) => {
    const isInside = row.width === width && indentOf(row) >= margin && row.cells.length - row.count.empty > 1;
    return couldName(row, width, isInside ? margin : 0) && (row.width === width || !isProse(row, delimiter));
  });
  const isUnits = (row: Row): boolean => areUnits(row.cells.slice(labelled ? margin + 1 : 0));
  // A row of data that has only its words is no header.
  const isFull = (row: Row): boolean =>
    row.width >= width && !row.cells.some((cell) => MISSING.test(cell) && cell !== '-');
  const asked = [...columns, ...(model?.names ?? [])].flatMap((key) => (typeof key === 'string' ? foldName(key) : []));
  const isLone = width - (labelled ? 1 : 0) === 1;
  const names =
    fitting.findLast(
      (row) => asked.length > 0 && asked.every((name) => row.cells.some((cell) => foldName(cell) === name)),
    ) ??
    // Under the name of a lone column, a second word is more likely a mistake than a second name.
    fitting.find((row) => isLone && !/\s/.test(row.text.trim())) ??
    fitting.findLast((row) => !isUnits(row) && (isFull(row) || !lacksNumbers(row, rows[first]))) ??
    fitting.find((row) => !isUnits(row)) ??
    fitting[0];
  if (!names) return undefined;

  const isHeading = (row: Row): boolean =>
    (isUnits(row) && (row.width > 1 || (width === 1 && row.cells[0].length > 1))) ||
    (!isLone && fitting.includes(row) && isFull(row)) ||
    /^\s*[([].*[)\]]\s*$/.test(row.text);
  const stray = rows.findIndex((row, k) => k < first && row.line > names.line && !isHeading(row));
  return { first: stray < 0 ? first : stray, names };
}

/** Whether `row` has nothing, or marks of missing values, wherever the row of data has numbers. */
const lacksNumbers = (row: Row, data: Row): boolean =>
  data.kinds.every((kind, k) => kind !== 'number' || !row.cells[k] || MISSING.test(row.cells[k]));
