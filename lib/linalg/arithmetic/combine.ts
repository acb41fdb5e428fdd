// Entrywise arithmetic on the forms in which algorithms hold matrices.
import type { DType } from '../../arrays.js';
import { type Band, expandBand, isBand } from '../../matrix/band.js';
import { type Dense, dense, isColumnMajor, largestOf, transposed, unfilled, withDType } from '../../matrix/dense.js';
import { complexOf, isComplex, promote, realOf, widthOf } from '../../matrix/dtype.js';
import { bandCopy, storageOf, type Window, windowOf } from '../../matrix/window.js';
import { family } from '../../routines/family.js';
import { type Pair, stepAcross, stepDown } from './broadcast.js';

const entrywise = family('entrywise');

/** a + b, a − b, a·b, a/b, or the mean of a and the conjugate of b. */
export type Operation = 'A' | 'S' | 'M' | 'D' | 'H';

/** Up to this many entries, a loop in JavaScript is done before a native call has begun. */
export const MOST_INLINE = 100;

/** Doubles have over twice the digits of floats, so rounding twice gives what float arithmetic does. */
function combineFewReals(op: Exclude<Operation, 'H'>, a: Dense, b: Dense, c: Dense): Dense {
  const { rows, cols, data } = c;
  const x = a.data;
  const y = b.data;
  const xDown = stepDown(a);
  const yDown = stepDown(b);
  const xAcross = stepAcross(a);
  const yAcross = stepAcross(b);
  for (let j = 0, k = 0; j < cols; j++) {
    for (let i = 0, s = j * xAcross, t = j * yAcross; i < rows; i++, k++, s += xDown, t += yDown) {
      data[k] = op === 'A' ? x[s] + y[t] : op === 'S' ? x[s] - y[t] : op === 'M' ? x[s] * y[t] : x[s] / y[t];
    }
  }
  return c;
}

const inPrecisionOf = (a: Dense, dtype: DType): Dense =>
  withDType(a, isComplex(a.dtype) ? complexOf(dtype) : realOf(dtype));

/** Whether `a` is read fastest by columns. A single row or column is read as fast either way. */
const needsColumns = (a: Dense): boolean => a.layout === 'col' && a.rows > 1 && a.cols > 1;

/**
 * A new matrix from two that broadcast to rows×cols, of any types and layouts. It is column-major, unless an operand is
 * row-major and none is column-major. The call is synchronous, so the operands may be borrowed.
 */
export function combine(op: Operation, a: Dense, b: Dense, rows = a.rows, cols = a.cols): Dense {
  if (!(isColumnMajor(a) && isColumnMajor(b)) && !needsColumns(a) && !needsColumns(b)) {
    return transposed(combine(op, transposed(a), transposed(b), cols, rows));
  }
  const dtype = promote(a.dtype, b.dtype);
  const count = rows * cols;
  if (count === 0) return dense(dtype, rows, cols);
  if (count <= MOST_INLINE && op !== 'H' && !isComplex(dtype))
    return combineFewReals(op, a, b, unfilled(dtype, rows, cols));
  const { c } = entrywise.now(realOf(dtype), {
    op,
    m: rows,
    n: cols,
    a: inPrecisionOf(a, dtype).data,
    awidth: widthOf(a.dtype),
    adown: stepDown(a),
    aacross: stepAcross(a),
    b: inPrecisionOf(b, dtype).data,
    bwidth: widthOf(b.dtype),
    bdown: stepDown(b),
    bacross: stepAcross(b),
  });
  return dense(dtype, rows, cols, c);
}

export const inFull = (a: Dense | Band): Dense => (isBand(a) ? expandBand(a) : a);

/** Zeroes the corners of a private band's storage, which lie outside the matrix. */
function clearCorners(a: Band): Band {
  const { rows, cols, kl, ku, data } = a;
  const width = widthOf(a.dtype);
  const height = (kl + ku + 1) * width;
  for (let j = 0; j < Math.min(ku, cols); j++) data.fill(0, j * height, j * height + (ku - j) * width);
  for (let j = Math.max(0, rows - kl); j < cols; j++) {
    data.fill(0, j * height + Math.max(0, ku + rows - j) * width, (j + 1) * height);
  }
  return a;
}

/** The operation on the diagonals from −kl to ku of two matrices of one shape. */
export function combineDiagonals(op: Operation, a: Window, b: Window, below: number, above: number): Band {
  const { rows, cols } = a;
  const [kl, ku] = [Math.max(0, Math.min(below, rows - 1)), Math.max(0, Math.min(above, cols - 1))];
  const [x, y] = [a, b].map((w): Dense => {
    // What is the same all down each column broadcasts over the storage as it does over the matrix.
    if (w.rowStride === 0) return dense(w.dtype, 1, w.colStride === 0 ? 1 : cols, w.data);
    const isStoredSo = w.kl === kl && w.ku === ku && w.offset === ku && w.rowStride === 1 && w.colStride === kl + ku;
    return storageOf(isStoredSo ? w : bandCopy(w, kl, ku));
  });
  const { dtype, data } = combine(op, x, y, kl + ku + 1, cols);
  return clearCorners({ rows, cols, kl, ku, dtype, data });
}

/** Whether all entries are finite. The corners of a band's storage may hold anything. */
export function isFiniteMatrix(a: Dense | Band): boolean {
  return Number.isFinite(largestOf(a.data)) || (isBand(a) && Number.isFinite(largestOf(bandCopy(windowOf(a)).data)));
}

/** Whether 0 over each entry is 0. */
function dividesZero({ data, dtype }: Dense): boolean {
  const last = widthOf(dtype) - 1;
  for (let k = 0; k < data.length; k += last + 1) if (!(Math.abs(data[k]) + Math.abs(data[k + last]) > 0)) return false;
  return true;
}

/** Whether the result is zero outside a band, as long as the operands are finite and no divisor is zero. */
export function givesBand(op: Operation, { a, b }: Pair): boolean {
  return op === 'M' ? isBand(a) || isBand(b) : isBand(a) && isBand(b) === (op !== 'D');
}

/** The result where it {@link givesBand}. Its entries are those of the full result, so the band widens to hold a NaN. */
export function combineBands(op: Operation, { a, b, rows, cols }: Pair): Band {
  const isRepeated = (x: Dense | Band): boolean => isBand(x) && (x.rows !== rows || x.cols !== cols);
  const [x, y] = [a, b].map((z) =>
    isBand(z)
      ? windowOf(z)
      : { ...windowOf(z), rows, cols, kl: rows, ku: cols, rowStride: stepDown(z), colStride: stepAcross(z) },
  );
  if (isRepeated(a) || isRepeated(b)) return bandCopy(windowOf(combine(op, inFull(a), inFull(b), rows, cols)));
  const keepsZeros = (other: Dense | Band): boolean =>
    op === 'M' ? isFiniteMatrix(other) : op === 'D' && dividesZero(other as Dense);
  // The result is zero wherever both are, and where one is whose zeros the other keeps.
  const limits = [isBand(a) && keepsZeros(b) && x, isBand(b) && keepsZeros(a) && y].filter((w) => w !== false);
  const [kl, ku] = (['kl', 'ku'] as const).map((side) =>
    Math.min(Math.max(x[side], y[side]), ...limits.map((w) => w[side])),
  );
  return combineDiagonals(op, x, y, kl, ku);
}
