// Tells the rows above the data (titles, details of an export, names, units) from the data itself. A row that could be
// data with a mistake in it counts as data, so that the mistake is reported and the row is not lost.
import { parseError } from '../errors.js';
import type { Reading } from '../reading.js';
import { counted } from '../wording.js';
import { EDGE } from './abridge.js';
import { commonWidth, isCategory, marginOf, type Row, rowOf } from './cells.js';
import { couldName, isProse, rowOfNames } from './names.js';
import type { Sample } from './sample.js';
import { isUnit } from './units.js';

export interface Heading {
  /** The number of cells in a row of data. */
  readonly width: number;
  /** The index of the first row of data in the sample. */
  readonly first: number;
  /** The row that names the columns. */
  readonly names?: Row | undefined;
  /** Whether the first cell of each row of data is a label. */
  readonly labelled: boolean;
}

const DASHES = /^(?::?-+:?)?$/;

export function findHeading(sample: Sample, options: Reading): Heading {
  const { rows } = sample;
  const given = options.header ? 1 : 0;
  const body = rows.slice(Math.max(given, bodyStart(rows)));
  const width = commonWidth(body);
  const full = body.filter((row) => row.width === width && row.count.text < width);
  const labelled = options.rowLabels ?? (width > 1 && leadsWithLabels(full));

  if (options.header === false) return { width, first: 0, labelled };
  const first = rows.findIndex((_, k) => isData(rows, k, width, labelled));
  if (options.header) return { width, labelled, ...forcedHeader(rows, first, width) };
  if (first < 0) return { width, first: rows.length, labelled };
  const margin = marginOf(rows.slice(first));
  const table = rows.slice(first).map((row) => (margin > 0 ? rowOf(row, row.cells.slice(margin)) : row));
  const needsWords = options.model?.names.some((name) => !/^\d+$/.test(name));
  // Beside a margin, a first row of other integers is more likely data that lacks its label.
  const overLabels = labelled && (margin === 0 || counts(table[0].cells.slice(1, table[0].width), 0));
  if (!needsWords && isNumberedHeader(table[0], table.slice(1), overLabels)) {
    const above = rows[first - 1];
    if (above?.width === width && couldName(above, width)) {
      options.onWarning?.(
        `took line ${rows[first].line} for names, and not line ${above.line}`,
        '; if it is data, pass { header: true }',
      );
    }
    return { width, first: first + 1, names: rows[first], labelled: options.rowLabels ?? true };
  }
  if (first === 0 && !labelled && numbersColumns(table, sample.complete))
    return { width, first: 1, names: rows[0], labelled };
  return { width, labelled, ...namesAbove(sample, first, width, labelled, options) };
}

/** Below the last row of words that has numbers under it, rows can be trusted to show the table's shape. */
function bodyStart(rows: readonly Row[]): number {
  const last = rows.findLastIndex(({ count }) => count.number > 0);
  const start =
    rows.findLastIndex(({ count }, k) => k < last && count.number === 0 && count.text > (count.damaged > 0 ? 1 : 0)) +
    1;
  return rows.slice(0, start).every(({ count, lead }) => lead === 'text' || count.number === 0) ? start : 0;
}

function leadsWithLabels(rows: readonly Row[]): boolean {
  const texts = rows.filter(({ lead }) => lead === 'text').length;
  return texts >= 2 && 2 * texts > rows.length && rows[rows.length - 1].lead !== 'number';
}

function isData(rows: readonly Row[], k: number, width: number, labelled: boolean): boolean {
  const { count, lead, gapBelow, cells, width: own } = rows[k];
  if (own === 0) return width === 1;
  // Dashes right under the names are a rule, or say that a column has no unit.
  const isLabel = labelled && !DASHES.test(cells[0]) && !/^units?$/i.test(cells[0]);
  const isRule = count.number === 0 && !isLabel && cells.every((cell) => cell === '' || isUnit(cell));
  if (width > 1 && k > 0 && couldName(rows[k - 1], width) && isRule) return false;
  // Categories such as 18-24 name the columns of a table whose labels are named too.
  const namesCategories = labelled && count.text === 1 && count.damaged > 1 && cells.slice(1, own).every(isCategory);
  if (count.number === 0)
    return !namesCategories && own === width && count.damaged > 0 && count.text <= (labelled ? 1 : 0);
  if (lead !== 'text') return own === width || count.text <= count.number;

  // A word and then numbers: a label, a mistake, or a title such as "Run 5". A title stands apart from the data.
  const solid = rows.findIndex(
    (row, j) => j > k && row.width === width && row.count.number > 0 && (labelled || row.lead !== 'text'),
  );
  const between = rows.slice(k, solid < 0 ? k : solid);
  const named = between.some((row) => couldName(row, width));
  const apart = named || between.some((row) => row.gapBelow);
  if (apart && cells[0].endsWith(':')) return false;
  if (labelled) return own === width || !(named || (apart && count.text > 1));
  if (named) return false;
  return own === width ? !(gapBelow && count.text > 1) : count.number >= Math.max(width, count.text);
}

/** With `header: true` the names may be numbers, and titles may still stand above them. */
function forcedHeader(rows: readonly Row[], firstData: number, width: number): { first: number; names: Row } {
  const fits = (row: Row): boolean =>
    row.width >= width || (row.width === width - 1 && !row.gapBelow && row.cells.length < width);
  const at = Math.max(
    0,
    rows.findIndex((row, k) => k === firstData || fits(row)),
  );
  return { first: at + 1, names: rows[at] };
}

/** Of a wide row, only the first cells are sure to be neighbours. */
export const counts = (cells: readonly string[], from: number): boolean =>
  cells.slice(0, EDGE - 1).every((cell, k) => cell === `${from + k}`);

/** pandas and R leave the corner empty above their index, and number the columns that have no names. */
function isNumberedHeader(row: Row, below: readonly Row[], labelled: boolean): boolean {
  if (below.length === 0 || row.width < 2 || below.some(({ cells }) => cells[0] === '')) return false;
  const names = row.cells.slice(1, row.width);
  const index = below.map(({ cells }) => cells[0]);
  // People number both from 1, and may put a word in the corner.
  const bothCount = names.length > 1 && index.length > 1 && counts(names, 1) && counts(index, 1);
  if (bothCount && (row.kinds[0] === 'empty' || row.kinds[0] === 'text')) return true;
  // When pandas prints a table, its corner is only blanks.
  if (counts(row.cells, 0) && counts(index, 0) && below.every(({ width }) => width === row.cells.length + 1))
    return true;
  if (!/^(?:Unnamed: 0)?$/.test(row.cells[0])) return false;
  if (labelled) return !counts(names, 0) ? names.every((name) => /^\d+$/.test(name)) : true;
  const isIndex = counts(index, 0) || (names.length > 2 && index.every((label) => /^\d+$/.test(label)));
  return (counts(names, 0) && isIndex) || (/^\s*""/.test(row.text) && counts(index, 1) && counts(names, 1));
}

/** Without its index pandas still writes 0, 1, 2 above the numbers, which it never spells as integers if one is not. */
function numbersColumns([{ cells, width }, ...below]: readonly Row[], complete: boolean): boolean {
  if (width < 3 || (complete && below.length < width) || !counts(cells.slice(0, width), 0)) return false;
  return below.every((row) => row.width === width && row.cells.slice(0, width).every((cell) => /[.,e]/i.test(cell)));
}

function namesAbove(
  sample: Sample,
  first: number,
  width: number,
  labelled: boolean,
  options: Reading,
): { first: number; names?: Row } {
  const { rows, comment, delimiter } = sample;
  if (first === 0) {
    const fits = comment?.width === width && comment.line === rows[0].line - 1 && couldName(comment, width);
    return fits && !comment.text.includes(':') ? { first, names: comment } : { first };
  }

  const found = rowOfNames(sample, first, width, labelled, options);
  if (found) return found;

  const above = rows[first - 1];
  if (above.gapBelow || above.count.number > 0) return { first };
  if (above.cells.length === width - 1 && hasRowNames(above, rows.slice(first), labelled, sample)) {
    return { first, names: above };
  }
  if (above.cells.length - above.count.empty > 1 && !isProse(above, delimiter)) {
    // Where some rows fit the names, it is the others that are wrong.
    const odd = rows.find((row, k) => k >= first && row.width !== above.width);
    if (odd && rows.slice(first).some((row) => row.width === above.width)) {
      const problem = `the row has ${counted(odd.width, 'cell')}, but the header has ${counted(above.width, 'name')}`;
      throw parseError(problem, odd.line, Math.min(odd.width, above.width) + 1);
    }
    throw parseError(
      `the header has ${counted(above.width, 'name')}, but the rows below have ${counted(width, 'cell')}. ` +
        `Give each column a name, or if this is a title, pass { skipRows: ${above.line} }`,
      above.line,
    );
  }
  return { first };
}

/** R's `write.table` gives the column of labels no name, so its header is one cell short. So may a title be. */
function hasRowNames(above: Row, data: readonly Row[], labelled: boolean, { complete }: Sample): boolean {
  if (labelled || data.every(({ text }) => text.startsWith('"')) !== data.every(({ text }) => text.endsWith('"'))) {
    return true;
  }
  const index = data.map(({ cells }) => cells[0]);
  if (!counts(index, 0) && !counts(index, 1)) return false;
  if (above.cells.slice(0, EDGE).every((cell, k) => cell === `V${k + 1}`)) return true;
  if (data.length < 3 || (complete && data.length === data[0].width)) return false;
  throw parseError(
    'this may be a title, or a header for all but a first column that numbers the rows. ' +
      `Pass { skipRows: ${above.line} } for a title, or { header: true } and { rowLabels: true }`,
    above.line,
  );
}
