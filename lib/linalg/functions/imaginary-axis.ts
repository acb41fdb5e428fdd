// Whether rounding leaves any doubt on which side of the imaginary axis an eigenvalue lies.
import type { Complex, FloatArray } from '../../arrays.js';
import type { Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { copyOf, type Dense, dense } from '../../matrix/dense.js';
import { epsOf } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import { diagonalOf } from '../arithmetic/complex.js';
import { normOf } from '../spectral/norm.js';
import { smallEigenvaluesHold } from './small-eigenvalues.js';
import type { TriangularForm } from './triangular-form.js';

const trcon = family('trcon');
const trevc = family('trevc');
const trsna = family('trsna');

/** To test so many eigenvalues costs less than to find the condition numbers that would clear them. */
const FEW = 16;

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

/** The reciprocal condition number of each eigenvalue of T. */
function* conditionsOf(t: Dense): Steps<FloatArray> {
  const { rows: n, dtype } = t;
  const args = {
    howmny: 'A',
    n,
    mm: n,
    t: copyOf(t).data,
    vl: dense(dtype, n, n).data,
    vr: dense(dtype, n, n).data,
  } as const;
  yield* trevc(dtype, { side: 'B', ...args });
  return (yield* trsna(dtype, { job: 'E', ...args })).s;
}

/** Those that are `near` and not cleared by the bound ‖(T − z·I)⁻¹‖ ≤ Σ 1/(sⱼ·|λⱼ − z|) at their height. */
function* suspectsAmong(near: Complex[], { t, noise }: TriangularForm): Steps<Complex[]> {
  if (near.length <= FEW) return near;
  const [all, s] = [diagonalOf(t), yield* conditionsOf(t)];
  const bound = (omega: number): number =>
    all.reduce((sum, { re, im }, j) => sum + noise / (s[j] * Math.hypot(re, im - omega)), 0);
  return near.filter(({ re, im }) => re === 0 || !(bound(im) < 1));
}

/**
 * The eigenvalue that is in doubt, if any. Rounding moves an ill-conditioned one far, so what counts is how near to
 * singular T − iω·I is at its height ω. That is tested as far from the axis as an eigenvalue of this `multiplicity` scatters.
 */
export function* doubtfulEigenvalue(a: Dense, form: TriangularForm, multiplicity: number): Steps<Complex | undefined> {
  const { t, size, noise, hermitian } = form;
  const { rows: n, dtype } = t;
  const reach = noise === 0 || hermitian ? noise : size * epsOf(dtype) ** (1 / multiplicity);
  const near = diagonalOf(t).filter(({ re }) => Math.abs(re) <= reach);
  const tested = new Set<number>();
  for (const lambda of yield* suspectsAmong(
    near.sort((p, q) => Math.abs(p.re) - Math.abs(q.re)),
    form,
  )) {
    if (lambda.re === 0) return lambda;
    if (tested.has(lambda.im)) continue;
    tested.add(lambda.im);
    const shifted = shiftedBy(copyOf(t), lambda.im);
    const { rcond } = yield* trcon(dtype, { norm: '1', uplo: 'U', diag: 'N', n, a: shifted.data });
    if (rcond * (yield* normOf(shifted, 1)) > noise) continue;
    if (!(yield* smallEigenvaluesHold(shiftedBy(copyOf(a, dtype), lambda.im), { t: shifted }))) return lambda;
  }
  return undefined;
}
