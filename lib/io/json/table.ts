// Tables in JSON: by columns, by records, and in each of pandas' orientations.
import { LapackError } from '../../error.js';
import { Allowance } from '../archive/expansion.js';
import { parseError } from '../errors.js';
import type { Parsed, Reading } from '../reading.js';
import { Sheet } from '../sheet.js';
import { formatNumber } from '../text/numbers.js';
import { counted, listed, quote } from '../wording.js';
import { fieldsOf, isRecord, type JsonRecord } from './document.js';

interface Frame {
  readonly names: readonly string[];
  readonly labels?: readonly unknown[] | undefined;
  readonly rows: number;
  /** The cells of a row. One that is absent is missing. */
  row(i: number): readonly unknown[];
}

const isComplex = (value: unknown): value is { re: unknown; im: unknown } => isRecord(value) && 're' in value;
const isRow = (value: unknown): value is JsonRecord => isRecord(value) && !isComplex(value);
const isColumn = (value: unknown): value is unknown[] =>
  Array.isArray(value) && !Array.isArray(value[0]) && !isRow(value[0]);
const areIntegers = (fields: [string, unknown][]): boolean => fields.every(([key]) => /^\d+$/.test(key));

/** The table that a document is, unless it is a bare matrix or no table at all. */
export function tableIn(document: unknown, options: Reading): Frame | undefined {
  if (Array.isArray(document)) return isRow(document[0]) ? byRecords(document) : undefined;
  if (!isRow(document)) return undefined;
  const { x, data, columns, index, method, rank, schema } = document;
  const isOurResult = x !== undefined && (typeof method === 'string' || typeof rank === 'number');
  if (isOurResult || (Array.isArray(x) && !isColumn(x))) return undefined;
  if (Array.isArray(data) && Array.isArray(data[0])) return split(data, columns, index);

  const fields = fieldsOf(document);
  const arrays = fields.filter(([, value]) => Array.isArray(value));
  const [name, only] = arrays.length === 1 ? (arrays[0] as [string, unknown[]]) : [];
  if (only && isRow(only[0])) return byRecords(only, undefined, isRecord(schema) ? schema.primaryKey : undefined);
  if (fields.length > 0 && fields.every(([, value]) => isRow(value))) return nested(fields, options);
  // A Series of pandas.
  if (arrays.length === 0 && fields.length > 0 && areIntegers(fields)) {
    return { ...byColumns([['0', fields.map(([, value]) => value)]]), labels: fields.map(([key]) => key) };
  }
  // Beside other fields a flat "data" is some library's storage, whose shape and layout are not known.
  if (arrays.length === 0 || name === 'x' || (Array.isArray(data) && arrays.length < fields.length)) return undefined;
  if (!arrays.every(([, value]) => isColumn(value))) return undefined;
  if (Array.isArray(data) && arrays.some(([key]) => /^(?:shape|size|dims|strides?)$/.test(key))) return undefined;
  const others = fields.filter(([, value]) => !Array.isArray(value)).map(([key]) => key);
  if (others.length > 0) options.onNotice?.(`skipped what is no array: ${listed(others)}`);
  return byColumns(arrays as [string, unknown[]][]);
}

function byColumns(columns: [string, unknown[]][]): Frame {
  const [name, { length: rows }] = columns[0];
  const odd = columns.find(([, values]) => values.length !== rows);
  if (odd) {
    const count = counted(rows, 'entry', 'entries');
    throw parseError(`the column ${quote(name)} has ${count}, but ${quote(odd[0])} has ${odd[1].length}`);
  }
  return { names: columns.map(([key]) => key), rows, row: (i) => columns.map(([, values]) => values[i]) };
}

/** `primaryKey` is where pandas' `orient="table"` names its index. */
function byRecords(records: readonly unknown[], labels?: readonly string[], primaryKey?: unknown): Frame {
  const keys = new Map<string, string>();
  records.forEach((record, i) => {
    if (!isRecord(record)) throw parseError(`record 1 is an object, but record ${i + 1} is not`);
    for (const key in record) if (!keys.has(key)) keys.set(key, fieldsOf({ [key]: 0 })[0][0]);
  });
  const rows = records as JsonRecord[];
  const [index] = Array.isArray(primaryKey) && primaryKey.length === 1 ? primaryKey : [];
  const indexed = keys.delete(index);
  const order = [...keys.keys()];
  return {
    names: [...keys.values()],
    labels: indexed ? rows.map((record) => record[index]) : labels,
    rows: rows.length,
    row: (i) => order.map((key) => (Object.hasOwn(rows[i], key) ? rows[i][key] : undefined)),
  };
}

/** pandas' default is an object of columns, and its `orient="index"` an object of rows. Only the keys can tell which. */
function nested(fields: [string, unknown][], { onWarning }: Reading): Frame {
  const [keys, objects] = [fields.map(([key]) => key), fields.map(([, value]) => value as JsonRecord)];
  const [outer, inner] = [areIntegers(fields), areIntegers(fieldsOf(objects[0]))];
  const frame = byRecords(objects, keys);
  if (outer && !inner) {
    onWarning?.(
      `took the outer keys, such as ${quote(keys[0])}, as rows, as pandas' orient="index" writes them`,
      '; if they are columns, save the table with orient="split"',
    );
    return frame;
  }
  if (outer === inner) {
    onWarning?.(
      `took the outer keys, such as ${quote(keys[0])}, as columns, as pandas writes them by default`,
      '; if they are rows, save the table with orient="split"',
    );
  }
  const stored = [...new Set(objects.flatMap((object) => Object.keys(object)))];
  const row = (i: number) =>
    objects.map((object) => (Object.hasOwn(object, stored[i]) ? object[stored[i]] : undefined));
  return { names: keys, labels: frame.names, rows: stored.length, row };
}

function split(data: unknown[], columns: unknown, index: unknown): Frame | undefined {
  const fits = Array.isArray(columns) && data.every((row) => Array.isArray(row) && row.length === columns.length);
  if (!fits || columns.length === 0) return undefined;
  const labels = Array.isArray(index) && index.length === data.length ? index : undefined;
  return { names: columns.map(textOf), labels, rows: data.length, row: (i) => data[i] as unknown[] };
}

function textOf(value: unknown): string {
  if (value === undefined || value === null || value === '') return 'null';
  // Only a number beyond the range of a double is parsed as infinite.
  if (typeof value === 'number') return Number.isFinite(value) ? formatNumber(value) : '1e999';
  if (isComplex(value)) return `${textOf(value.re)}+${textOf(value.im)}i`.replace(/Infinity/g, 'Inf');
  if (Array.isArray(value)) return value.every((part) => typeof part !== 'object') ? `[${value.join(' ')}]` : '[…]';
  return typeof value === 'object' ? '{…}' : String(value);
}

/** Reads the table by the rules for CSV. `size` is that of the file. */
export function parseFrame(frame: Frame, size: number, options: Reading): Parsed {
  const { names, labels, rows } = frame;
  if (rows === 0 || names.length === 0) throw parseError('there is no row of numbers');
  const sheet = new Sheet(new Allowance(size, options.maxBytes), options);
  const add = (line: number, cells: readonly unknown[]): void => {
    const spelled = cells.map((cell) =>
      typeof cell === 'number' ? sheet.number(textOf(cell)) : sheet.word(textOf(cell)),
    );
    sheet.add(line, spelled);
  };
  sheet.add(1, [...(labels ? ['""'] : []), ...names.map((name) => sheet.word(name))]);
  for (let i = 0; i < rows; i++) add(i + 2, labels ? [labels[i], ...frame.row(i)] : frame.row(i));

  // The lines are those of the sheet, on which the header is the first, and so are the labels among the columns.
  const shift = labels ? 1 : 0;
  const byRows = (text: string): string =>
    text
      .replace(/\bline (\d+)/g, (_, line) => `row ${line - 1}`)
      .replace(/\b(column |categorical: ')(\d+)/g, (_, word, k) => word + (k - shift));
  const shifted = (key: string | number) => (typeof key === 'number' ? key + shift : key);
  const isOwn = (notice: string): boolean => /^took line 1 as|^took column 1 as row labels$/.test(notice);
  try {
    const parsed = sheet.parse({
      ...options,
      columns: options.columns?.map(shifted),
      model: options.model && { ...options.model, categorical: options.model.categorical.map(shifted) },
      header: true,
      skipRows: undefined,
      rowLabels: labels ? true : options.rowLabels,
      onNotice: (notice) => isOwn(notice) || options.onNotice?.(byRows(notice)),
      onWarning: (fact, wayOut) => options.onWarning?.(byRows(fact), wayOut && byRows(wayOut)),
    });
    return { ...parsed, places: parsed.places?.subarray(shift), decimal: undefined, nonFinite: undefined };
  } catch (error) {
    throw error instanceof LapackError ? new LapackError(error.code, byRows(error.message)) : error;
  }
}
