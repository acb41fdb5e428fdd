// JSON has no NaN and no Infinity, and JSON.stringify writes null for them. We write their names, as in our files.
import type { Complex } from '../arrays.js';
import { isComplexNumber } from './entries.js';

type Entry = number | Complex;

const isFiniteEntry = (z: Entry): boolean =>
  typeof z === 'number' ? Number.isFinite(z) : Number.isFinite(z.re) && Number.isFinite(z.im);

const named = (x: number): number | string => (Number.isFinite(x) ? x : String(x));

function namedEntries(entries: Entry[]): unknown[] {
  return entries.map((z) => (isComplexNumber(z) ? { re: named(z.re), im: named(z.im) } : named(z)));
}

/** `value` as it is, but for JSON.stringify, which writes `replacement` in its place. */
function writtenAs<T extends object>(value: T, replacement: () => unknown): T {
  return Object.defineProperty(value, 'toJSON', { value: replacement });
}

/** The result of a matrix's `toJSON`. To any other reader than JSON.stringify its entries are still numbers. */
export function rowsForJson<E extends Entry>(rows: E[][]): E[][] {
  return rows.map((row) => (row.every(isFiniteEntry) ? row : writtenAs(row, () => namedEntries(row))));
}

/** The same for a complex vector. */
export function entriesForJson(entries: Complex[]): Complex[] {
  return entries.map((z) => (isFiniteEntry(z) ? z : writtenAs(z, () => namedEntries([z])[0])));
}

const NAMES: readonly unknown[] = ['NaN', 'Infinity', '-Infinity'];

/** `value` with numbers for the names in it, down to `depth` levels of arrays. It is copied only where it has one. */
function revived(value: unknown, depth: number): unknown {
  if (typeof value === 'string') return NAMES.includes(value) ? Number(value) : value;
  if (!Array.isArray(value)) {
    const { re, im } = Object(value);
    return NAMES.includes(re) || NAMES.includes(im) ? { re: revived(re, 0), im: revived(im, 0) } : value;
  }
  let copy: unknown[] | undefined;
  for (let k = 0; depth > 0 && k < value.length; k++) {
    if (typeof value[k] === 'number') continue;
    const entry = revived(value[k], depth - 1);
    if (entry === value[k]) continue;
    copy ??= value.slice();
    copy[k] = entry;
  }
  return copy ?? value;
}

/** Reads the `source` of a `from` method. Names are looked for only once it is refused, so that others pay nothing. */
export function readReviving<R>(source: unknown, read: (input: unknown, name: string) => R): R {
  try {
    return read(source, 'source');
  } catch (error) {
    const numbers = revived(source, 2);
    if (numbers === source) throw error;
    return read(numbers, 'source');
  }
}
