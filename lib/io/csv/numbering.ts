// Numbers that may only number the rows or the columns.
import type { Grid } from '../grid.js';
import type { Reading } from '../reading.js';
import { quote } from '../wording.js';
import { describeColumn } from './columns.js';
import type { Layout } from './layout.js';

const INDEX_NAME =
  /^(?:row[._ ]?(?:names?|id|no|number)?|index|idx|id|obs(?:ervation)?|case|record|n[or]\.?|n°|#|s\.? ?no\.?|level_0|.*[._ ]id)$/i;

const DATE_NAME = /^(?:date|day|datum|fecha)$/i;
/** A spreadsheet's numbers for the days from 1954 to 2064. */
const isSerialDay = (value: number): boolean => Number.isInteger(value) && value > 20_000 && value < 60_000;

/** Fewer numbers than this may count by chance. */
const LEAST_COUNT = 3;

/** Whether `count` numbers run from 0 or 1 in steps of 1. */
export function runsFromStart(count: number, at: (k: number) => number): boolean {
  if (count < LEAST_COUNT || (at(0) !== 0 && at(0) !== 1)) return false;
  for (let k = 1; k < count; k++) if (at(k) !== at(0) + k) return false;
  return true;
}

/** Warns of a column of integers that has the name of an index or a date, or that counts and keeps the matrix from being square. */
export function checkIndexColumns(grid: Grid, { places, names, categorical }: Layout, options: Reading): void {
  const { rows, cols } = grid;
  if (options.columns || cols < 2) return;
  const first = places.indexOf(0);
  for (let k = first; k < (names ? places.length : first + 1); k++) {
    const [column, name = ''] = [places[k], names?.[k]];
    if (column < 0 || categorical.has(k) || options.model?.names.includes(name)) continue;
    const isFirst = column === 0 && (k === 0 || places[k - 1] < -1);
    if (isFirst && options.rowLabels === false) continue;
    // R calls its own index X when it reads it back.
    const mayCount = isFirst && (name === 'X' ? !names?.includes('Y') : cols === rows + 1 && !options.model);
    const isDate = DATE_NAME.test(name) && holdsOnly(grid, column, isSerialDay);
    const isIndex = INDEX_NAME.test(name)
      ? holdsOnly(grid, column, Number.isInteger)
      : mayCount && runsFromStart(rows, (i) => grid.get(i, column));
    if (!isIndex && !isDate) continue;
    options.onWarning?.(
      `read ${describeColumn(k, name)} as data, though it may ${isDate ? 'hold dates' : 'only number the rows'}`,
      isFirst
        ? '; if so, pass { rowLabels: true }, and if not, { rowLabels: false }'
        : '; { columns: LIST } chooses the columns',
    );
  }
}

function holdsOnly(grid: Grid, column: number, test: (value: number) => boolean): boolean {
  for (let i = 0; i < grid.rows; i++) if (!test(grid.get(i, column))) return false;
  return true;
}

/** Tables in print number their rows and columns as (1), (2), (3). */
export function checkDebits(
  grid: Grid,
  { text, line }: { text: string; line: number },
  { firstLine }: Layout,
  options: Reading,
): void {
  const fact = `read ${quote(text)} on line ${line} as a negative number`;
  const numbers = (count: number, at: (k: number) => number): boolean =>
    text === '(1)' &&
    count > 1 &&
    Array.from({ length: Math.min(count, LEAST_COUNT) }).every((_, k) => at(k) === -1 - k);
  if (options.header === undefined && numbers(grid.cols, (j) => grid.get(0, j))) {
    options.onWarning?.(fact, '; if its row numbers the columns, pass { header: true }');
  } else if (options.rowLabels === undefined && numbers(grid.rows, (i) => grid.get(i, 0))) {
    options.onWarning?.(fact, '; if its column numbers the rows, pass { rowLabels: true }');
  } else if (text === '(1)' && line === firstLine) options.onWarning?.(fact, '; if it is a unit, delete it');
  else options.onNotice?.(fact);
}
