// A matrix is an array of rows and a vector is an array, of numbers, of { re, im }, or of "Infinity", "-Infinity", "NaN".
import type { Complex } from '../arrays.js';
import { describe, LapackError } from '../error.js';
import type { Entries } from './entries.js';
import { parseError } from './errors.js';
import { Grid } from './grid.js';
import { plainRows } from './json-rows.js';
import { checkElements } from './limits.js';
import type { Parsed, ParseOptions } from './options.js';
import { COMMA } from './text/cursor.js';
import { stringOf } from './text/encoding.js';
import { formatReal } from './text/numbers.js';
import { counted, printable } from './wording.js';

/** `JSON.parse` ends the process when it fills V8's heap, which a 5000×5000 matrix stays well clear of. */
const MAX_WEIGHT = 2 ** 25;
const [BRACKET, BRACE, COLON] = [91, 123, 58];

export function parseJson(text: Uint8Array, { maxElements }: ParseOptions): Parsed {
  const plain = plainRows(text, maxElements);
  if (plain) return { matrix: plain.toMatrix() };
  const document = parseDocument(text);
  // mathjs, pandas' "split" and our own `solve --json` wrap the array in an object.
  const { data, x, columns } = (document ?? {}) as Record<string, unknown>;
  const list = Array.isArray(document)
    ? document
    : (x ?? (Array.isArray(data) && Array.isArray(data[0]) ? data : null));
  if (!Array.isArray(list))
    throw parseError(`an array of rows, as in [[1, 2], [3, 4]], is needed, but this is ${show(document)}`);

  const isVector = !Array.isArray(list[0]);
  const cols = isVector ? Math.min(1, list.length) : list[0].length;
  const ragged = isVector ? -1 : list.findIndex((row) => !Array.isArray(row) || row.length !== cols);
  if (ragged >= 0) {
    const row = list[ragged];
    const given = Array.isArray(row) ? `has ${row.length}` : `is ${show(row)}`;
    throw parseError(`row 1 has ${counted(cols, 'entry', 'entries')}, but row ${ragged + 1} ${given}`);
  }
  checkElements(list.length, cols, list.length * cols, maxElements);
  const grid = new Grid(list.length, cols);
  for (const row of list) {
    for (let j = 0; j < cols; j++) {
      const entry = isVector ? row : row[j];
      const complex = typeof entry === 'object' && entry !== null && 're' in entry;
      grid.set(j, toReal(complex ? entry.re : entry, grid.rows, j));
      if (complex) grid.setImaginary(j, toReal(entry.im, grid.rows, j));
    }
    grid.rows++;
  }
  const named = Array.isArray(columns) && columns.length === cols && columns.every((name) => typeof name === 'string');
  return { matrix: grid.toMatrix(), columnNames: named ? columns : undefined };
}

const show = (value: unknown): string => printable(describe(value), 60);

function parseDocument(text: Uint8Array): unknown {
  let weight = 0;
  for (let at = 0; at < text.length; at++) {
    const byte = text[at];
    if (byte === COMMA || byte === COLON) weight++;
    else if (byte === BRACKET || byte === BRACE) weight += 3;
  }
  if (weight > MAX_WEIGHT) {
    throw new LapackError(
      'ERR_TOO_LARGE',
      'JSON is limited to about 33 million numbers. Save the matrix as .npy or CSV',
    );
  }
  const source = stringOf(text, 0, text.length);
  try {
    return JSON.parse(source);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /position (\d+)/.exec(message)?.[1];
    let line = 1;
    for (let at = 0; at < Number(position); at++) if (source[at] === '\n') line++;
    throw parseError(`this is not valid JSON: ${printable(message, 120)}`, position === undefined ? undefined : line);
  }
}

function toReal(entry: unknown, i: number, j: number): number {
  if (Number.isFinite(entry)) return entry as number;
  if (entry === 'Infinity' || entry === '-Infinity' || entry === 'NaN') return Number(entry);
  const given = typeof entry === 'number' ? 'beyond the range of a double' : show(entry);
  throw parseError(`the entry in row ${i + 1}, column ${j + 1} must be a number or { "re", "im" }, but is ${given}`);
}

/** A number in JSON. Unlike `JSON.stringify`, it keeps the sign of zero and what is not finite. */
export function jsonNumber(value: number | Complex): string {
  if (typeof value !== 'number') return `{"re":${jsonNumber(value.re)},"im":${jsonNumber(value.im)}}`;
  if (Object.is(value, -0)) return '-0.0';
  return Number.isFinite(value) ? formatReal(value) : `"${value}"`;
}

/** An array, or an array of rows with a line for each. */
export function* jsonPieces(a: Entries): Generator<string> {
  yield '[';
  for (let i = 0; i < a.rows; i++) {
    if (a.isVector) yield (i > 0 ? ',' : '') + jsonNumber(a.get(i, 0));
    else {
      yield i > 0 ? ',\n [' : '[';
      for (let j = 0; j < a.cols; j++) yield (j > 0 ? ',' : '') + jsonNumber(a.get(i, j));
      yield ']';
    }
  }
  yield ']';
}
