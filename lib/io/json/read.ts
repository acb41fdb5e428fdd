// A matrix is an array of rows and a vector is an array, of numbers, of { re, im }, or of "Infinity", "-Infinity", "NaN".
import { describe } from '../../error.js';
import { parseError } from '../errors.js';
import { Grid } from '../grid.js';
import { checkElements } from '../limits.js';
import type { Parsed, Reading } from '../reading.js';
import { counted, printable } from '../wording.js';
import { fieldsOf, isRecord, parseDocument } from './document.js';
import { plainRows } from './plain-rows.js';
import { parseFrame, tableIn } from './table.js';

export function parseJson(text: Uint8Array, options: Reading): Parsed {
  const { maxElements } = options;
  const plain = plainRows(text, maxElements);
  if (plain) return { matrix: plain.toMatrix() };
  const document = parseDocument(text);
  const table = tableIn(document, options);
  if (table) return parseFrame(table, text.length, options);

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
  const names = isRecord(document) && fieldsOf(document).length === 1 && list === x ? ['x'] : columns;
  const named = Array.isArray(names) && names.length === cols && names.every((name) => typeof name === 'string');
  return { matrix: grid.toMatrix(), columnNames: named ? names : undefined };
}

const show = (value: unknown): string => printable(describe(value), 60);

function toReal(entry: unknown, i: number, j: number): number {
  if (Number.isFinite(entry)) return entry as number;
  if (entry === 'Infinity' || entry === '-Infinity' || entry === 'NaN') return Number(entry);
  const given = typeof entry === 'number' ? 'beyond the range of a double' : show(entry);
  throw parseError(`the entry in row ${i + 1}, column ${j + 1} must be a number or { "re", "im" }, but is ${given}`);
}
