// The product of any two matrices, in any layouts and types, by the routine that suits them.
import type { FloatArray } from '../../arrays.js';
import { run, type Steps } from '../../call/steps.js';
import { type Band, isBand, isNarrow } from '../../matrix/band.js';
import {
  copyOf,
  type Dense,
  dense,
  isColumnMajor,
  transposed,
  unfilled,
  withDType,
  writable,
} from '../../matrix/dense.js';
import { isComplex, promote, widthOf } from '../../matrix/dtype.js';
import { storageOf } from '../../matrix/window.js';
import { family } from '../../routines/family.js';
import { stepAcross, stepDown } from './broadcast.js';
import { combine, inFull } from './combine.js';

const gbmv = family('gbmv');
const gemv = family('gemv');
const gram = family('gram');
const product = family('product');

/** Up to this many multiplications, a loop in JavaScript is done before a native call has begun. */
const MOST_INLINE_TERMS = 128;

/** A row-major matrix is the transpose of a column-major one, so neither layout is copied. */
const transOf = (a: Dense): 'N' | 'T' => (isColumnMajor(a) ? 'N' : 'T');

/** Whether B is the adjoint of A, of one type with it. That is a copy, so entries are compared until two differ. */
function isAdjoint(a: Dense, b: Dense): boolean {
  if (a.rows !== b.cols) return false;
  const x = a.data;
  const y = b.data;
  const width = widthOf(a.dtype);
  const xDown = stepDown(a) * width;
  const yAcross = stepAcross(b) * width;
  for (let k = 0; k < a.cols; k++) {
    let s = k * stepAcross(a) * width;
    let t = k * stepDown(b) * width;
    for (let i = 0; i < a.rows; i++, s += xDown, t += yAcross) {
      if (x[s] !== y[t] || (width === 2 && x[s + 1] !== -y[t + 1])) return false;
    }
  }
  return true;
}

/** Whether the product is symmetric or Hermitian. A transpose that is a view needs no comparison. */
const isGram = (a: Dense, b: Dense): boolean => isTransposedView(a, b) || isAdjoint(a, b);

const isTransposedView = (a: Dense, b: Dense): boolean =>
  a.data === b.data && a.layout !== b.layout && a.rows === b.cols;

function productOfFewReals(a: Dense, b: Dense): Dense {
  const c = unfilled(promote(a.dtype, b.dtype), a.rows, b.cols);
  const { rows, cols, data } = c;
  const x = a.data;
  const y = b.data;
  const xDown = stepDown(a);
  const yDown = stepDown(b);
  const xAcross = stepAcross(a);
  const yAcross = stepAcross(b);
  for (let j = 0, at = 0; j < cols; j++) {
    for (let i = 0; i < rows; i++) {
      let sum = 0;
      for (let k = a.cols, s = i * xDown, t = j * yAcross; k > 0; k--, s += xAcross, t += yDown) sum += x[s] * y[t];
      data[at++] = sum;
    }
  }
  return c;
}

/** The product, if it is so small that no call should be made for it. */
function inlineProduct(a: Dense, b: Dense): Dense | undefined {
  const terms = a.rows * a.cols * b.cols;
  if (terms === 0) return dense(promote(a.dtype, b.dtype), a.rows, b.cols);
  return terms <= MOST_INLINE_TERMS && !isComplex(a.dtype) && !isComplex(b.dtype) ? productOfFewReals(a, b) : undefined;
}

function argumentsOf(a: Dense, b: Dense) {
  return { transa: transOf(a), transb: transOf(b), m: a.rows, n: b.cols, k: a.cols, a: a.data, b: b.data };
}

/** What {@link productOf} gives for two plain matrices, without a generator, which costs as much as a small product. */
export function productNow(a: Dense | Band, b: Dense | Band): Dense | undefined {
  if (isBand(a) || isBand(b)) return undefined;
  const inline = inlineProduct(a, b);
  if (inline !== undefined || a.dtype !== b.dtype || b.cols === 1) return inline;
  if (isGram(a, b)) return run(gramProduct(a, b));
  return dense(a.dtype, a.rows, b.cols, product.now(a.dtype, argumentsOf(a, b)).c);
}

function* plainProduct(a: Dense, b: Dense): Steps<Dense> {
  const call = a.borrowed || b.borrowed ? product.borrowing : product;
  return dense(a.dtype, a.rows, b.cols, (yield* call(a.dtype, argumentsOf(a, b))).c);
}

/** The product where it {@link isGram}, with triangles that agree exactly. */
function* gramProduct(a: Dense, b: Dense): Steps<Dense> {
  const { rows: n, cols: k, dtype } = a;
  if (isComplex(dtype) && !isTransposedView(a, b)) {
    const c = yield* plainProduct(a, b);
    return combine('H', c, transposed(c));
  }
  const args = { trans: transOf(a), n, k, a: a.data };
  return dense(dtype, n, n, (yield* (a.borrowed || b.borrowed ? gram.borrowing : gram)(dtype, args)).c);
}

function* fullProduct(a: Dense, b: Dense): Steps<Dense> {
  const inline = inlineProduct(a, b);
  if (inline !== undefined) return inline;
  const { rows: m, cols: k, dtype } = a;
  const borrowed = a.borrowed || b.borrowed;
  if (b.cols === 1 && !(isComplex(dtype) && isAdjoint(a, b))) {
    const shape = isColumnMajor(a) ? { m, n: k } : { m: k, n: m };
    const args = { transa: transOf(a), ...shape, alpha: 1, a: a.data, x: b.data, beta: 0 };
    return dense(dtype, m, 1, (yield* (borrowed ? gemv.borrowing : gemv)(dtype, args)).y);
  }
  return yield* isGram(a, b) ? gramProduct(a, b) : plainProduct(a, b);
}

/** op(A)·B, for a private column-major B of the result's type. */
function* bandProduct(transa: 'N' | 'T', band: Band, b: Dense): Steps<Dense> {
  const { rows: m, cols: n, kl, ku } = band;
  const { dtype } = b;
  const a = copyOf(storageOf(band), dtype).data;
  const c = dense(dtype, transa === 'N' ? m : n, b.cols);
  const column = ({ data, rows }: Dense, j: number): FloatArray =>
    data.subarray(j * rows * widthOf(dtype), (j + 1) * rows * widthOf(dtype));
  for (let j = 0; j < b.cols; j++) {
    yield* gbmv(dtype, { transa, m, n, kl, ku, alpha: 1, a, x: column(b, j), beta: 0, y: column(c, j) });
  }
  return c;
}

/** A·B, by columns. If a factor is borrowed, this must be the first step. */
export function* productOf(a: Dense | Band, b: Dense | Band): Steps<Dense> {
  const dtype = promote(a.dtype, b.dtype);
  if (isBand(a) && isNarrow(a)) return yield* bandProduct('N', a, writable(inFull(b), dtype));
  if (isBand(b) && isNarrow(b)) {
    return writable(transposed(yield* bandProduct('T', b, writable(transposed(inFull(a)), dtype))));
  }
  return yield* fullProduct(withDType(inFull(a), dtype), withDType(inFull(b), dtype));
}
