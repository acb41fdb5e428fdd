// Whether rounding leaves any doubt on which side of the imaginary axis an eigenvalue lies.
import type { Complex } from '../../arrays.js';
import type { Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { copyOf, type Dense } from '../../matrix/dense.js';
import { epsOf } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import { diagonalOf } from '../arithmetic/complex.js';
import { normOf } from '../spectral/norm.js';
import { smallEigenvaluesHold } from './small-eigenvalues.js';
import type { TriangularForm } from './triangular-form.js';

const trcon = family('trcon');

/** Only so many of the eigenvalues nearest to the axis are tested, which costs less than the Schur form did. */
const MOST_TESTS = 16;

export function onAxis({ re, im }: Complex): LapackError {
  const value = `${Number(re.toPrecision(3))} ${im < 0 ? '−' : '+'} ${Number(Math.abs(im).toPrecision(3))}i`;
  const message = `A must have no eigenvalue on the imaginary axis to have a sign, but to working precision ${value} is on it`;
  return new LapackError('ERR_SINGULAR', message, { routine: 'signm', argument: 'A' });
}

/** A − iω·I */
function shiftedBy(a: Dense, omega: number): Dense {
  if (omega !== 0) for (let i = 0; i < a.rows; i++) a.data[2 * i * (a.rows + 1) + 1] -= omega;
  return a;
}

/**
 * The eigenvalue that is in doubt, if any. Rounding moves an ill-conditioned one far, so what counts is how near to
 * singular T − iω·I is at its height ω. That is tested as far from the axis as a fourfold eigenvalue scatters.
 */
export function* doubtfulEigenvalue(
  a: Dense,
  { t, size, noise, hermitian }: TriangularForm,
): Steps<Complex | undefined> {
  const { rows: n, dtype } = t;
  const reach = noise === 0 || hermitian ? noise : size * epsOf(dtype) ** 0.25;
  const near = diagonalOf(t).filter(({ re }) => Math.abs(re) <= reach);
  for (const lambda of near.sort((p, q) => Math.abs(p.re) - Math.abs(q.re)).slice(0, MOST_TESTS)) {
    if (lambda.re === 0) return lambda;
    const shifted = shiftedBy(copyOf(t), lambda.im);
    const { rcond } = yield* trcon(dtype, { norm: '1', uplo: 'U', diag: 'N', n, a: shifted.data });
    if (rcond * (yield* normOf(shifted, 1)) > noise) continue;
    if (!(yield* smallEigenvaluesHold(shiftedBy(copyOf(a, dtype), lambda.im), { t: shifted }))) return lambda;
  }
  return undefined;
}
