// Eigenvalues that are zero, or could be for all that rounding shows.
import type { Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import type { Dense } from '../../matrix/dense.js';
import { epsOf, widthOf } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import { diagonalOf, modulus } from '../arithmetic/complex.js';
import { determinantOf } from '../linear/determinant.js';
import { isNonsingular } from '../spectral/nonsymmetric/nonsingular.js';
import type { TriangularForm } from './triangular-form.js';

const trcon = family('trcon');
const trsen = family('trsen');

/** Newton's method removes a relative error of this size from a root. */
const AGREEMENT = 1 / 64;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/**
 * Whether eigenvalues that are tiny beside ‖A‖ are right all the same, as they often are where A is only badly scaled.
 * Then the equilibrated A is well conditioned, so that its determinant is accurate, and their product agrees with it.
 */
export function* smallEigenvaluesHold(a: Dense, { t }: Pick<TriangularForm, 't'>): Steps<boolean> {
  const { mantissa, exponent, pivotRatio } = yield* determinantOf(a);
  const limit = Math.sqrt(epsOf(a.dtype));
  if (!(pivotRatio > limit || (yield* isNonsingular(a, limit)))) return false;
  const logarithms = diagonalOf(t).map((z) => Math.log(modulus(z)));
  return Math.abs(Math.log(modulus(mantissa)) + exponent * Math.LN2 - sum(logarithms)) < AGREEMENT;
}

/** Where T is exact, only an eigenvalue of exactly zero makes it singular. */
export function* assertNonsingular(a: Dense, form: TriangularForm, routine: string, what: string): Steps<void> {
  const { t, noise } = form;
  const { rows: n, dtype } = t;
  let rcond = 0;
  if (diagonalOf(t).every((lambda) => modulus(lambda) > 0)) {
    if (noise === 0) return;
    ({ rcond } = yield* trcon(dtype, { norm: '1', uplo: 'U', diag: 'N', n, a: t.data }));
    if (rcond > 4 * epsOf(dtype) || (yield* smallEigenvaluesHold(a, form))) return;
  }
  const message = `A must be nonsingular to have ${what}, but is singular to working precision`;
  throw new LapackError('ERR_SINGULAR', message, { routine, argument: 'A', rcond });
}

/**
 * The recurrence for a root divides by sums of roots of eigenvalues. So those that are zero up to rounding are brought together,
 * and their block is cleared if it is all rounding error, as it is unless the eigenvalue is defective.
 */
export function* clearNullBlock(a: Dense, form: TriangularForm): Steps<void> {
  const { t, z, hermitian, size, noise } = form;
  const { rows: n, dtype } = t;
  const select = Int32Array.from(diagonalOf(t), (lambda) => Number(modulus(lambda) <= noise));
  const count = select.reduce((sum, selected) => sum + selected, 0);
  if (count === 0 || (yield* smallEigenvaluesHold(a, form))) return;
  let first = select.indexOf(1);
  if (select.lastIndexOf(1) >= first + count) {
    yield* trsen(dtype, { job: 'N', compq: 'V', select, n, t: t.data, q: z.data });
    first = 0;
  }
  const width = widthOf(dtype);
  const columns = Array.from({ length: count }, (_, k) => {
    const top = first + (first + k) * n;
    return t.data.subarray(top * width, (top + k + 1) * width);
  });
  const negligible = (x: number): boolean => Math.abs(x) <= 64 * epsOf(dtype) * size;
  if (hermitian || columns.every((column) => column.every(negligible))) for (const column of columns) column.fill(0);
}
