// The public shapes of lapack-native/io, and the checks of its options.
import type { DType } from '../arrays.js';
import { describe } from '../error.js';
import type { BandMatrix } from '../matrix/band-matrix.js';
import { DTYPES } from '../matrix/dtype.js';
import type { Matrix } from '../matrix/matrix.js';
import { checkOptions, invalid } from '../matrix/options.js';

/** A file format: delimited text, Matrix Market, NumPy's `.npy`, or JSON. */
export type Format = 'csv' | 'mtx' | 'npy' | 'json';

export const FORMATS: readonly Format[] = ['csv', 'mtx', 'npy', 'json'];

/**
 * How to read a matrix. Each choice that is left out is made from the content. The options for the rows and columns of
 * CSV also hold for a sheet and for a table in JSON.
 */
export interface ParseOptions<D extends DType = DType> {
  /** The element type of the result. Numbers are rounded to it, but an imaginary part is never dropped. */
  dtype?: D | undefined;
  format?: Format | undefined;
  /** The encoding of text that has no byte-order mark, such as `'windows-1251'`. */
  encoding?: string | undefined;
  /** CSV: the character between cells. `' '` stands for any run of spaces and tabs. */
  delimiter?: string | undefined;
  /** CSV: the decimal mark. The other of the two may then group thousands. */
  decimal?: '.' | ',' | undefined;
  /** CSV: whether the first row holds the names of the columns. */
  header?: boolean | undefined;
  /** CSV: whether the first column holds the names of the rows. */
  rowLabels?: boolean | undefined;
  /** CSV: whether the last row holds totals, and is left out. */
  totalRow?: boolean | undefined;
  /** CSV: how many lines at the top to pass over. */
  skipRows?: number | undefined;
  /** CSV: how many lines at the bottom to pass over, not counting blank ones. */
  skipFooter?: number | undefined;
  /** CSV: the columns to read, by name or by their 0-based place in the file. The others may hold anything. */
  columns?: readonly (string | number)[] | undefined;
  /** `.xlsx`: the sheet, by name or by its place from 0. The default is the first that holds numbers. */
  sheet?: string | number | undefined;
  /** `.npz` and `.mat`: the array to read, if there are several. */
  variable?: string | undefined;
  /** The most bytes to read or decompress. */
  maxBytes?: number | undefined;
  /** The most elements that the matrix may store. */
  maxElements?: number | undefined;
  /** Called with a sentence about each thing that was skipped or assumed. */
  onNotice?: ((message: string) => void) | undefined;
}

/** The options of `readMatrix` and `readTable`. */
export interface ReadOptions<D extends DType = DType> extends ParseOptions<D> {
  /** Aborts the call: its promise rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

/** How to write a matrix. */
export interface WriteOptions {
  /** The default is that of the path's extension. */
  format?: Format | undefined;
  /** CSV: the character between cells. The default is a tab for `.tsv`, a space for `.txt` and `.dat`, else a comma. */
  delimiter?: string | undefined;
  /** CSV: the decimal mark. */
  decimal?: '.' | ',' | undefined;
  /** CSV: a header row. */
  columnNames?: readonly string[] | undefined;
  /** CSV: a column of labels. */
  rowNames?: readonly string[] | undefined;
  /** Aborts the call, which leaves the old file as it was. */
  signal?: AbortSignal | undefined;
}

/** A matrix with what its file said around it. */
export interface Table<D extends DType = DType> {
  matrix: Matrix<D> | BandMatrix<D>;
  /** The names from the header row, one for each column of `matrix`. */
  columnNames?: string[] | undefined;
  /** The labels of the rows, one for each row of `matrix`. */
  rowNames?: string[] | undefined;
  /** The decimal mark, where the cells of a CSV file show one. */
  decimal?: '.' | ',' | undefined;
  /** A sentence about each thing that was skipped or assumed. */
  notices: string[];
  /** If there are any: those notices that bear on the numbers, each with the option that decides. */
  warnings?: string[] | undefined;
}

type Rule = [needed: string, holds: (value: unknown) => boolean];

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
const isString = (value: unknown): value is string => typeof value === 'string';
const BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean'];
const COUNT: Rule = ['an integer from 0', isCount];
const LIMIT: Rule = ['a positive number', (value) => typeof value === 'number' && value >= 1];
const NAMES: Rule = ['an array of strings', (value) => Array.isArray(value) && [...value].every(isString)];
const SIGNAL: Rule = ['an AbortSignal', (value) => typeof (value as AbortSignal)?.aborted === 'boolean'];

const COMMON = {
  format: ["'csv', 'mtx', 'npy' or 'json'", (value) => FORMATS.includes(value as Format)],
  delimiter: [
    "one ASCII character that is no part of a number, such as ',', ';', '\\t' or ' '",
    (value) => isString(value) && /^[\t -~]$/.test(value) && !/[\da-z."+\-()]/i.test(value),
  ],
  decimal: ["'.' or ','", (value) => value === '.' || value === ','],
} satisfies Record<string, Rule>;

export const PARSE_RULES: Record<keyof ParseOptions, Rule> = {
  ...COMMON,
  dtype: ["'float64', 'float32', 'complex128' or 'complex64'", (value) => DTYPES.includes(value as DType)],
  encoding: ['a string', isString],
  header: BOOLEAN,
  rowLabels: BOOLEAN,
  totalRow: BOOLEAN,
  skipRows: COUNT,
  skipFooter: COUNT,
  sheet: ['a name or an integer from 0', (value) => isString(value) || isCount(value)],
  variable: ['a string', isString],
  columns: [
    'an array of names or of integers from 0, and not empty',
    (value) => Array.isArray(value) && value.length > 0 && [...value].every((key) => isString(key) || isCount(key)),
  ],
  maxBytes: LIMIT,
  maxElements: LIMIT,
  onNotice: ['a function', (value) => typeof value === 'function'],
};

export const READ_RULES: Record<keyof ReadOptions, Rule> = { ...PARSE_RULES, signal: SIGNAL };

export const WRITE_RULES: Record<keyof WriteOptions, Rule> = {
  ...COMMON,
  columnNames: NAMES,
  rowNames: NAMES,
  signal: SIGNAL,
};

/** The options of `routine`, once each has passed its rule. */
export function checked<O extends object>(routine: string, options: O | undefined, rules: Record<keyof O, Rule>): O {
  const keys = Object.keys(rules) as (keyof O & string)[];
  const given = checkOptions(routine, options, keys);
  for (const key of keys) {
    const [needed, holds] = rules[key];
    const value = given[key];
    if (value !== undefined && !holds(value)) throw invalid(key, `must be ${needed}, but got ${describe(value)}`);
  }
  return given as O;
}
