// The matrices that have names. Each is private, column-major and in the precision of its arguments.
import type { Complex } from '../arrays.js';
import { quotient, times } from './complex.js';
import { conjugate, copyOf, type Dense, dense, gather, unfilled } from './dense.js';
import { elementAt, isComplex, promote, widthOf } from './dtype.js';
import { collect, isList, store } from './entries.js';
import { vectorOf } from './input.js';
import { checkSize, invalid } from './options.js';

/** An argument that may be left out, and the options, which then stand in its place. */
export function beforeOptions<O extends object>(argument: unknown, options: O | undefined): [unknown, O | undefined] {
  const isPlain =
    typeof argument === 'object' &&
    argument !== null &&
    !isList(argument) &&
    !('data' in argument || 'get' in argument);
  return options === undefined && isPlain ? [undefined, argument as O] : [argument, options];
}

/** The matrix whose entry (i, j) is element offset + i + j·`colStride` of the entries of `head` and then of `tail`. */
function shifted(head: Dense, tail: Dense, rows: number, cols: number, offset: number, colStride: 1 | -1): Dense {
  const dtype = promote(head.dtype, tail.dtype);
  const width = widthOf(dtype);
  const { data } = dense(dtype, head.rows + tail.rows, 1);
  data.set(copyOf(head, dtype).data);
  data.set(copyOf(tail, dtype).data, head.rows * width);
  return gather({ data, width, offset, rowStride: 1, colStride }, unfilled(dtype, rows, cols));
}

/** The entries after the first, which the column gives: in their order, or for a `direction` of −1 from the last. */
function restOf({ dtype, data, rows }: Dense, direction: 1 | -1): Dense {
  const source = {
    data,
    width: widthOf(dtype),
    offset: direction > 0 ? 1 : rows - 1,
    rowStride: direction,
    colStride: 0,
  };
  return gather(source, dense(dtype, Math.max(0, rows - 1), 1));
}

export function toeplitz(column: unknown, row: unknown): Dense {
  const c = vectorOf(column, 'column');
  const r = row === undefined ? conjugate(copyOf(c)) : vectorOf(row, 'row');
  return shifted(restOf(r, -1), c, c.rows, r.rows, r.rows - 1, -1);
}

export function circulant(column: unknown): Dense {
  const c = vectorOf(column, 'column');
  return shifted(c, c, c.rows, c.rows, c.rows, -1);
}

export function hankel(column: unknown, lastRow: unknown): Dense {
  const c = vectorOf(column, 'column');
  const r = lastRow === undefined ? dense(c.dtype, c.rows, 1) : vectorOf(lastRow, 'lastRow');
  return shifted(c, restOf(r, 1), c.rows, r.rows, 0, 1);
}

export function vandermonde(points: unknown, cols: unknown): Dense {
  const { rows, dtype, data } = vectorOf(points, 'x');
  const a = unfilled(dtype, rows, checkSize('cols', cols ?? rows));
  for (let i = 0; i < rows; i++) {
    const x = elementAt(data, dtype, i);
    let power: Complex = { re: 1, im: 0 };
    for (let j = 0; j < a.cols; j++) {
      if (typeof x === 'number') {
        // Rounded once, where a running product would be rounded j times.
        a.data[i + j * rows] = x ** j;
      } else {
        store(a.data, dtype, i + j * rows, power);
        power = times(power, x);
      }
    }
  }
  return a;
}

export function companion(coefficients: unknown): Dense {
  const { rows, dtype, data } = vectorOf(coefficients, 'coefficients');
  if (rows < 2) throw invalid('coefficients', `must have at least 2 entries, but has ${rows}`);
  if (data.subarray(0, widthOf(dtype)).every((part) => part === 0)) {
    throw invalid('coefficients', 'must start with that of the highest power, which must not be 0');
  }
  const n = rows - 1;
  const a = dense(dtype, n, n);
  for (let j = 0; j < n; j++) {
    if (isComplex(dtype)) {
      const { re, im } = quotient(elementAt(data, dtype, j + 1), elementAt(data, dtype, 0));
      store(a.data, dtype, j * n, { re: 0 - re, im: 0 - im });
    } else {
      a.data[j * n] = 0 - data[j + 1] / data[0];
    }
    if (j + 1 < n) store(a.data, dtype, j + 1 + j * n, 1);
  }
  return a;
}

export function hilbert(n: number): Dense {
  return collect('hilbert', checkSize('n', n), n, (i, j) => 1 / (i + j + 1));
}
