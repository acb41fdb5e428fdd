// Which columns of a table go into the matrix.
import { parseError } from '../errors.js';
import type { Reading } from '../reading.js';
import { counted, listed, printable, quote } from '../wording.js';
import { isCategory, kindOf, MISSING, type Row } from './cells.js';
import { unescapeLabel } from './labels.js';
import { someCell } from './pieces.js';
import { isComment, nextRecord } from './records.js';
import type { Sample } from './sample.js';

export const SKIPPED = -1;
export const EMPTY = -2;

/** What pandas and R call an index that has been through a file before. */
export const INDEX_NAME = /^(?:Unnamed: 0|\.\.\.1)?$/;
const COMMENT_NAME = /^(?:comment|note|remark|bemerkung|anmerkung|kommentar|commentaire|remarque|notiz)(?:s|en?)?$/i;

export const foldName = (name: string): string => name.trim().normalize().toLowerCase();

/** The place of a column that is given by its place, or by its name: exactly, or else in another letter case. */
export function findColumn(key: string | number, names: readonly string[] | undefined, width: number): number {
  if (typeof key === 'number') {
    if (key < width) return key;
    throw parseError(`column ${key + 1} is asked for, but a row has ${counted(width, 'cell')}`);
  }
  if (!names) throw parseError(`the column ${quote(key)} is asked for, but there is no header to name the columns`);
  const matches = names.includes(key)
    ? (name: string) => name === key
    : (name: string) => foldName(name) === foldName(key);
  const at = names.findIndex(matches);
  if (at >= 0 && at === names.findLastIndex(matches)) return at;
  const known = listed(names.filter(Boolean));
  throw parseError(`${at < 0 ? 'no column' : 'more than one column'} is named ${quote(key)}; the names are ${known}`);
}

/** How a message calls column `k` of the file. */
export const describeColumn = (k: number, name: string | undefined): string =>
  `column ${k + 1}${name ? `, ${quote(name)},` : ''}`;

/** The option that makes categories of column `k`. */
export const asCategories = (k: number, name: string | undefined): string =>
  `{ categorical: '${name && !/[',]|^\d+$/.test(name) && printable(name) === name ? name : k + 1}' }`;

/** The table in a sample. Its places are those of the file, also where the sample leaves columns out. */
export interface Frame {
  readonly sample: Sample;
  readonly data: readonly Row[];
  readonly names: readonly string[] | undefined;
  readonly width: number;
  /** How many empty columns come first. */
  readonly margin: number;
  readonly label: number;
}

export interface Columns {
  /** For each cell of a row, its column in the matrix, or SKIPPED, or EMPTY if it has to be. */
  readonly places: Int32Array;
  readonly cols: number;
  /** The cells of a row that hold categories. */
  readonly categorical: ReadonlySet<number>;
}

export function chooseColumns(frame: Frame, options: Reading): Columns {
  const { data, names, width, margin, label } = frame;
  const { columns, model } = options;
  const known = columns || model ? names?.map(unescapeLabel) : undefined;
  const categorical = new Set(model?.categorical.map((key) => findColumn(key, known, width)));
  const places = new Int32Array(width).fill(SKIPPED).fill(EMPTY, 0, margin);
  let cols = 0;
  for (const key of columns ?? []) {
    const k = findColumn(key, known, width);
    if (places[k] >= 0) throw parseError(`column ${k + 1} is asked for twice`);
    places[k] = cols++;
  }
  if (columns) return { places, cols, categorical };

  const asked = new Set(model?.names.map(foldName));
  const isNeeded = (k: number): boolean => categorical.has(k) || (known !== undefined && asked.has(foldName(known[k])));
  const skipped = new Set<number>();
  if (label >= 0 && !isNeeded(label)) {
    skipped.add(label);
    tellOfLabels(frame, options);
  }
  for (const [k, what] of withoutNumbers(frame)) {
    if (k === label || isNeeded(k)) continue;
    skipped.add(k);
    const name = names?.[k];
    if (what === 'index') options.onNotice?.(`skipped column ${k + 1}, an old index`);
    else if (what === 'nothing') options.onNotice?.(`skipped ${describeColumn(k, name)} which is empty`);
    else {
      const fit = model ? `${asCategories(k, name)} fits it, and ` : '';
      options.onWarning?.(
        `skipped ${describeColumn(k, name)} which holds words`,
        `; ${fit}{ columns: LIST } chooses the columns`,
      );
    }
  }
  for (let k = margin; k < width; k++) if (skipped.size === 0 || !skipped.has(k)) places[k] = cols++;
  if (cols === 0) throw parseError('no column holds numbers', data[0].line);
  return { places, cols, categorical };
}

/** Labels differ from each other and are of one kind. Those that do not may be data. */
function tellOfLabels({ data, names, label }: Frame, { rowLabels, model, onNotice, onWarning }: Reading): void {
  const cells = rowLabels ? [] : data.map((row) => row.cells[label] ?? '');
  const name = names?.[label];
  const number = cells.find((cell) => kindOf(cell) === 'number');
  const took = `took ${describeColumn(label, name)} as row labels`;
  if (number !== undefined && !(names && INDEX_NAME.test(names[label]))) {
    onWarning?.(
      `${took}, though it holds numbers such as ${quote(number)}`,
      '; if it is data, pass { rowLabels: false }',
    );
  } else if (model && new Set(cells).size < cells.length) {
    onWarning?.(
      `${took}, though they repeat`,
      `; ${asCategories(label, name)} fits it, and { rowLabels: true } leaves it out`,
    );
  } else onNotice?.(`took column ${label + 1} as row labels`);
}

type Content = 'words' | 'index' | 'nothing';

/** The named columns that are no data, in their order. */
function withoutNumbers({ sample, data, names, width, margin }: Frame): [number, Content][] {
  if (!names) return [];
  const found = new Map<number, Content>();
  const blank = new Set<number>();
  for (let c = margin; c < (sample.columns?.length ?? width); c++) {
    const k = sample.columns?.[c] ?? c;
    if (!names[k]) continue;
    if (INDEX_NAME.test(names[k])) found.set(k, 'index');
    if (data.some((row) => row.kinds[c] === 'number')) continue;
    const filled = data.map((row) => row.cells[c] ?? '').filter((cell) => !isBlank(cell));
    const words = filled.filter(isWord).length;
    // A word that is the column's only row may be a mistake.
    if (words >= 2 || (words === 1 && filled.length === 1 && data.length > 1)) found.set(k, 'words');
    else if (filled.length === 0) blank.add(k);
    else if (COMMENT_NAME.test(names[k])) found.set(k, 'words');
  }
  // Comments may be rare, so it takes the first cell that is filled to tell.
  for (const cursor = sample.rest.copy(); blank.size > 0 && !cursor.done; ) {
    const { text } = nextRecord(cursor);
    if (isComment(text)) continue;
    someCell(text, sample.delimiter, (cell, k) => {
      if (blank.has(k) && !isBlank(cell) && blank.delete(k) && isWord(cell)) found.set(k, 'words');
    });
  }
  for (const k of blank) if (COMMENT_NAME.test(names[k])) found.set(k, 'nothing');
  return [...found].sort(([a], [b]) => a - b);
}

const isBlank = (cell: string): boolean => cell === '' || MISSING.test(cell);
const isWord = (cell: string): boolean => kindOf(cell) === 'text' || isCategory(cell);
