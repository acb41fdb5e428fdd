import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { type Band, expandBand, isBand, isNarrow } from '../../matrix/band.js';
import { copyOf, type Dense, dense, isColumnMajor, unfilled, withDType, writable } from '../../matrix/dense.js';
import { type Promote, promote, widthOf } from '../../matrix/dtype.js';
import { denseOf, matrixOrBandOf, type Operand, operandOf } from '../../matrix/input.js';
import { checkOptions, invalid, type NoOptions } from '../../matrix/options.js';
import { shapedLike } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike, ShapedLike, VectorLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';

const gbmv = family('gbmv');
const gemm = family('gemm');
const gemv = family('gemv');

/** A row-major matrix is the transpose of a column-major one, so neither layout is copied. */
function* fullProduct(a: Dense, b: Dense): Steps<Dense> {
  const { rows: m, cols: k, dtype } = a;
  const n = b.cols;
  if (m === 0 || n === 0 || k === 0) return dense(dtype, m, n);
  const borrowed = a.borrowed || b.borrowed;
  const [transa, transb] = [a, b].map((x): 'N' | 'T' => (isColumnMajor(x) ? 'N' : 'T'));
  if (n === 1) {
    const shape = transa === 'N' ? { m, n: k } : { m: k, n: m };
    const args = { transa, ...shape, alpha: 1, a: a.data, x: b.data, beta: 0 };
    return dense(dtype, m, n, (yield* (borrowed ? gemv.borrowing : gemv)(dtype, args)).y);
  }
  const c = unfilled(dtype, m, n);
  const args = { transa, transb, m, n, k, alpha: 1, a: a.data, b: b.data, beta: 0, c: c.data };
  yield* (borrowed ? gemm.borrowing : gemm)(dtype, args);
  return c;
}

function* bandProduct({ rows: m, cols: n, kl, ku, ...band }: Band, b: Dense): Steps<Dense> {
  const { dtype } = b;
  const a = copyOf(dense(band.dtype, kl + ku + 1, n, band.data), dtype).data;
  const c = dense(dtype, m, b.cols);
  const column = ({ data, rows }: Dense, j: number) =>
    data.subarray(j * rows * widthOf(dtype), (j + 1) * rows * widthOf(dtype));
  for (let j = 0; j < b.cols; j++) {
    yield* gbmv(dtype, { transa: 'N', m, n, kl, ku, alpha: 1, a, x: column(b, j), beta: 0, y: column(c, j) });
  }
  return c;
}

function* matmulSteps<B, D extends DType>(left: unknown, right: unknown, options?: object): Steps<ShapedLike<B, D>> {
  checkOptions('matmul', options, []);
  const a = matrixOrBandOf(left, 'A');
  const b: Operand = Array.isArray(right) && right.length === 0 ? denseOf(right, 'B') : operandOf(right, 'B');
  if (b.rows !== a.cols) {
    const [parts, given] = b.isVector ? ['entries', `has ${b.rows}`] : ['rows', `is ${b.rows}×${b.cols}`];
    throw invalid('B', `must have ${a.cols} ${parts}, as A is ${a.rows}×${a.cols}, but ${given}`);
  }
  const dtype = promote(a.dtype, b.dtype);
  if (isBand(a) && isNarrow(a)) return shapedLike(b, yield* bandProduct(a, writable(b, dtype)));
  return shapedLike(b, yield* fullProduct(withDType(isBand(a) ? expandBand(a) : a, dtype), withDType(b, dtype)));
}

type Product<A, B> = ShapedLike<B, Promote<DTypeOf<A>, DTypeOf<B>>>;

/**
 * The product A·B, which is a vector if B is one. NaN and Inf are passed on.
 *
 * @example
 * ```js
 * import { matmul } from 'lapack-native';
 *
 * const a = [[1, 2], [3, 4]];
 * console.log(matmul(a, a).toArray()); // [[7, 10], [15, 22]]
 * console.log(matmul(a, [1, 1])); // [3, 7]
 * ```
 */
export function matmul<A extends MatrixLike, B extends MatrixLike | VectorLike>(
  a: A,
  b: B,
  options?: NoOptions,
): Product<A, B> {
  return run(matmulSteps(a, b, options));
}

matmul.async = <A extends MatrixLike, B extends MatrixLike | VectorLike>(
  a: A,
  b: B,
  options?: AsyncOptions,
): Promise<Product<A, B>> => inBackground(options, (rest) => matmulSteps(a, b, rest));
