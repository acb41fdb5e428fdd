import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { copyOf, type Dense } from '../../matrix/dense.js';
import { widthOf } from '../../matrix/dtype.js';
import { orderOf } from '../../matrix/input.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { moderateMatrix, scale } from '../arithmetic/scaling.js';

const gehrd = family('gehrd');
const orghr = family('orghr');

/** A = `q`·`h`·`q`ᴴ. */
export interface Hessenberg<D extends DType = DType> {
  /** Zero below the first subdiagonal. */
  h: Matrix<D>;
  /** Orthogonal or unitary. */
  q: Matrix<D>;
}

/** Replaces the private A, whose norm is well within range, by its Hessenberg form, and returns Q. */
export function* reduceToHessenberg(h: Dense): Steps<Dense> {
  const n = h.rows;
  const { tau } = yield* gehrd(h.dtype, { n, ilo: 1, ihi: n, a: h.data });
  const q = copyOf(h);
  yield* orghr(h.dtype, { n, ilo: 1, ihi: n, a: q.data, tau });
  const width = widthOf(h.dtype);
  for (let j = 0; j < n; j++) h.data.fill(0, (j + 2 + j * n) * width, (j + 1) * n * width);
  return q;
}

function* hessenbergSteps<D extends DType>(input: unknown, options?: object): Steps<Hessenberg<D>> {
  checkOptions('hessenberg', options, []);
  const { a: h, exponent } = moderateMatrix(input, 'A');
  orderOf(h, 'A');
  const q = yield* reduceToHessenberg(h);
  return { h: toMatrix(scale(h, exponent)), q: toMatrix(q) };
}

/**
 * The reduction to upper Hessenberg form.
 *
 * @example
 * ```js
 * import { hessenberg, matmul } from 'lapack-native';
 *
 * const { h, q } = hessenberg([[1, 2, 3], [3, 5, 6], [4, 8, 10]]);
 * console.log(h.get(2, 0)); // 0
 * console.log(matmul(matmul(q, h), q.adjoint())); // the matrix again
 * ```
 */
export function hessenberg<A extends MatrixLike>(a: A, options?: NoOptions): Hessenberg<DTypeOf<A>> {
  return run(hessenbergSteps(a, options));
}

hessenberg.async = <A extends MatrixLike>(a: A, options?: AsyncOptions): Promise<Hessenberg<DTypeOf<A>>> =>
  inBackground(options, (rest) => hessenbergSteps(a, rest));
