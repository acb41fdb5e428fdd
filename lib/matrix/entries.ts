// Reads matrices entry by entry: arrays of rows, and whatever has a `get`.
import { type Complex, type DType, type FloatArray, typedArrayName } from '../arrays.js';
import { assertAvailable } from '../call/ownership.js';
import { describe, LapackError } from '../error.js';
import { copyOf, type Dense, dense } from './dense.js';
import { isComplex } from './dtype.js';
import { invalid } from './options.js';

export function isComplexNumber(value: unknown): value is Complex {
  return typeof (value as Complex | undefined)?.re === 'number' && typeof (value as Complex).im === 'number';
}

/** An exact number of mathjs, which a double would round. */
function isWrappedNumber(value: unknown): boolean {
  const { isFraction, isBigNumber } = Object(value);
  return isFraction === true || isBigNumber === true;
}

function badEntry(name: string, place: string, value: unknown): LapackError {
  const hint =
    typeof value === 'bigint'
      ? ', which a double cannot hold exactly; round it with Number()'
      : typeof value === 'string' || isWrappedNumber(value)
        ? '; convert it with Number()'
        : value === null
          ? '; if JSON wrote it for a number that is not finite, replace it with NaN'
          : '';
  const message = `${name}${place} must be a number or { re, im }, but got ${describe(value)}${hint}`;
  return new LapackError('ERR_INVALID_ARGUMENT', message, { argument: name });
}

/** Collects `entry(i, j)` in double precision. The result is complex if any entry is. */
export function collect(
  name: string,
  rows: number,
  cols: number | 'vector',
  entry: (i: number, j: number) => unknown,
): Dense {
  const n = cols === 'vector' ? 1 : cols;
  let a = dense('float64', rows, n);
  let { data } = a;
  let width = 1;
  for (let i = 0; i < rows; i++) {
    for (let j = 0, k = i; j < n; j++, k += rows) {
      const value = entry(i, j);
      if (typeof value === 'number') {
        data[k * width] = value;
      } else if (isComplexNumber(value)) {
        if (width === 1) {
          a = copyOf(a, 'complex128');
          data = a.data;
          width = 2;
        }
        data[2 * k] = value.re;
        data[2 * k + 1] = value.im;
      } else if (typeof value === 'bigint' && Number.isFinite(Number(value)) && BigInt(Number(value)) === value) {
        data[k * width] = Number(value);
      } else {
        throw badEntry(name, cols === 'vector' ? `[${i}]` : `[${i}][${j}]`, value);
      }
    }
  }
  return a;
}

/**
 * The common case, with no allocation: copies `rows` into the column-major `target` if each is an Array of `cols`
 * numbers, and otherwise returns false.
 */
export function copyNumberRows(rows: readonly unknown[], cols: number, target: Float64Array): boolean {
  const m = rows.length;
  for (let i = 0; i < m; i++) {
    const row = rows[i];
    if (!Array.isArray(row) || row.length !== cols) return false;
    for (let j = 0, k = i; j < cols; j++, k += m) {
      const value = row[j];
      if (typeof value !== 'number') return false;
      target[k] = value;
    }
  }
  return true;
}

/** An Array or a typed array. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || typedArrayName(value) !== undefined;
}

export function readRows(rows: readonly unknown[], name: string): Dense {
  const first = rows[0];
  if (Array.isArray(first) && typeof first[0] === 'number') {
    const a = dense('float64', rows.length, first.length);
    if (copyNumberRows(rows, a.cols, a.data as Float64Array)) return a;
  }
  const cols = isList(first) ? first.length : 0;
  let single = rows.length > 0;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (!isList(row)) throw invalid(name, `must be an array of rows, but ${name}[${i}] is ${describe(row)}`);
    if (!Array.isArray(row)) assertAvailable(row as FloatArray, `${name}[${i}]`);
    if (row.length !== cols) {
      throw invalid(name, `must have rows of one length, but row 0 has ${cols} entries and row ${i} has ${row.length}`);
    }
    single &&= typedArrayName(row) === 'Float32Array';
  }
  const a = collect(name, rows.length, cols, (i, j) => (rows[i] as ArrayLike<unknown>)[j]);
  return single ? copyOf(a, 'float32') : a;
}

/** Writes element `k` of `data`, for a `set` method. */
export function store(data: FloatArray, dtype: DType, k: number, value: unknown): void {
  const z = typeof value === 'number' ? { re: value, im: 0 } : value;
  if (!isComplexNumber(z)) throw invalid('value', `must be a number or { re, im }, but got ${describe(value)}`);
  if (isComplex(dtype)) {
    data[2 * k] = z.re;
    data[2 * k + 1] = z.im;
  } else if (z.im === 0) {
    data[k] = z.re;
  } else {
    throw invalid(
      'value',
      `must be real in a ${dtype} matrix, but has the imaginary part ${z.im}; use a complex dtype`,
    );
  }
}
