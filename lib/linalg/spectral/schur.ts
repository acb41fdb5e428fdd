import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { finiteSquare } from '../../matrix/arguments.js';
import { type Dense, dense, largestOf, writable } from '../../matrix/dense.js';
import { isSingle } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { assertConverged } from './convergence.js';
import { reduceToHessenberg } from './hessenberg.js';

const gees = family('gees');
const hseqr = family('hseqr');

/** A = `z`·`t`·`z`ᴴ. */
export interface Schur<D extends DType = DType> {
  /** Upper triangular, except that a real `t` has a 2×2 block on its diagonal for each conjugate pair. */
  t: Matrix<D>;
  /** Orthogonal or unitary. */
  z: Matrix<D>;
}

/** Replaces the private A by its Schur form, and returns Z. */
export function* reduceToSchur({ rows: n, dtype, data: a }: Dense): Steps<Dense> {
  const { vs, info } = yield* gees(dtype, { jobvs: 'V', sort: 'N', n, a });
  assertConverged(info, 'gees');
  return dense(dtype, n, n, vs);
}

/** Whether no rotation of A can overflow. */
export const hasHeadroom = (a: Dense): boolean =>
  64 * a.rows * largestOf(a.data) < 2 ** (isSingle(a.dtype) ? 127 : 1023);

/** {@link reduceToSchur} for a block triangular A, whose blocks Z keeps apart. `gees` would begin by reordering them. */
export function* reduceBlocksToSchur(a: Dense): Steps<Dense> {
  const { rows: n, dtype, data: h } = a;
  // Only the driver guards against overflow.
  if (!hasHeadroom(a)) return yield* reduceToSchur(a);
  const z = yield* reduceToHessenberg(a);
  assertConverged((yield* hseqr(dtype, { job: 'S', compz: 'V', n, ilo: 1, ihi: n, h, z: z.data })).info, 'hseqr');
  return z;
}

function* schurSteps<D extends DType>(input: unknown, options?: object): Steps<Schur<D>> {
  checkOptions('schur', options, []);
  const t = writable(finiteSquare(input, 'A'));
  const z = yield* reduceToSchur(t);
  return { t: toMatrix(t), z: toMatrix(z) };
}

/**
 * The Schur decomposition, which is real for a real matrix.
 *
 * @example
 * ```js
 * import { matmul, schur } from 'lapack-native';
 *
 * const { t, z } = schur([[1, 2], [3, 2]]);
 * console.log(t); // triangular, with −1 and 4 on its diagonal
 * console.log(matmul(matmul(z, t), z.adjoint())); // the matrix again
 * ```
 */
export function schur<A extends MatrixLike>(a: A, options?: NoOptions): Schur<DTypeOf<A>> {
  return run(schurSteps(a, options));
}

schur.async = <A extends MatrixLike>(a: A, options?: AsyncOptions): Promise<Schur<DTypeOf<A>>> =>
  inBackground(options, (rest) => schurSteps(a, rest));
