// The native call behind `cholesky` with `pivot`.
import type { DType, Owned } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { LapackError } from '../../../error.js';
import { assertExpandable, type Band } from '../../../matrix/band.js';
import { type Dense, dense } from '../../../matrix/dense.js';
import type { Matrix } from '../../../matrix/matrix.js';
import { toMatrix } from '../../../matrix/output.js';
import { family } from '../../../routines/family.js';
import { statusOf } from '../solve/native.js';
import { argumentsOf, isBorrowed } from '../source.js';
import { refusalOf, type Triangle } from './factor.js';

const nativeSemidefinite = family('semidefinite');

/** A with its rows and columns in the order `p` is `l`·`l`ᴴ, but for rounding errors. */
export interface PivotedCholesky<D extends DType = DType> {
  /** Square and lower triangular. The diagonal falls, and the columns from `rank` on are zero. */
  readonly l: Matrix<D>;
  readonly p: Owned<Int32Array>;
  /** The number of pivots above (2n + 16)·eps times the largest entry of A. */
  readonly rank: number;
}

export function* semidefinite<D extends DType>(matrix: Dense | Band, uplo: Triangle): Steps<PivotedCholesky<D>> {
  assertExpandable(matrix);
  const { dtype } = matrix;
  const { alayout, n, kl, ku, a } = argumentsOf(matrix, dtype);
  const call = isBorrowed(matrix) ? nativeSemidefinite.borrowing : nativeSemidefinite;
  const result = yield* call(dtype, { uplo, alayout, n, kl, ku, a });
  if (statusOf(result) === 'notPositiveDefinite') {
    const why = `what is left after ${result.rank} of its ${n} pivots is indefinite, by more than rounding errors`;
    const message = `A must be positive semidefinite, but ${why}; ldl factors an indefinite matrix`;
    throw new LapackError('ERR_NOT_POSITIVE_DEFINITE', message, { routine: 'cholesky', argument: 'A' });
  }
  if (result.info !== 0) throw refusalOf(result, 'cholesky', dtype);
  return { l: toMatrix(dense(dtype, n, n, result.l)), p: result.p as Owned<Int32Array>, rank: result.rank };
}
