// Newton's method (Kleinman, 1968; Hewer, 1971) on residuals in doubled precision, and the test that X stabilises.
import type { Complex } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { type Dense, largestOf } from '../../../matrix/dense.js';
import { epsOf } from '../../../matrix/dtype.js';
import {
  balance,
  dualOf,
  intoFrame,
  naturalOrder,
  outOfFrame,
  patternOf,
  unscaled,
} from '../../arithmetic/balancing.js';
import { modulus } from '../../arithmetic/complex.js';
import { makeHermitian } from '../../arithmetic/hermitian.js';
import { quasiTriangularForm } from '../../functions/triangular-form.js';
import { pencilValues, reduceToQz } from '../../spectral/qz.js';
import { correct } from '../corrections.js';
import { adjoint, type DoubledMatrix, rounded } from '../doubled-matrix.js';
import { pencilOf, solveInPencilBases, type TriangularPencil } from '../triangular-pencil.js';
import { scatter } from '../uniqueness.js';
import { inverseOf, linearize, type Riccati } from './equation.js';
import type { Method } from './subspace.js';

/** The triangular form of the pencil (Fᴴ, Eᴴ), for the closed loop F. */
function* adjointForm({ e }: Riccati, loop: Dense, method: Method): Steps<TriangularPencil> {
  if (e && method === 'qz') {
    const form = yield* reduceToQz(adjoint(loop), adjoint(e));
    return { ...form, values: yield* pencilValues(form) };
  }
  const f = e ? yield* (yield* inverseOf(adjoint(e)))(adjoint(loop)) : adjoint(loop);
  const pattern = yield* patternOf(f);
  // The units suit X already, so they change no more than it takes to shrink F.
  const frame = pattern.uneven && !pattern.triangular ? (yield* balance(f, pattern)).least : pattern.plain;
  const form = pencilOf(yield* quasiTriangularForm(yield* intoFrame(f, frame), pattern));
  const columns = unscaled(naturalOrder(f.rows));
  const [q, z] = [yield* outOfFrame(form.z, dualOf(frame), columns), yield* outOfFrame(form.z, frame, columns)];
  return { ...form, q: e ? yield* (yield* inverseOf(e))(q) : q, z };
}

/** The least distance by which the eigenvalues are stable, beyond their own rounding. It is positive only if all are. */
function marginOf({ time }: Riccati, { s, values }: TriangularPencil): number {
  const marginAt = (z: Complex): number =>
    (time === 'discrete' ? 1 - modulus(z) : -z.re) - 8 * epsOf(s.dtype) * modulus(z);
  return values.reduce((least, z) => Math.min(least, marginAt(z)), Infinity);
}

/** Whether a margin is so small beside the closed loop that it may be a rounding error. */
const isThin = (margin: number, { s }: TriangularPencil): boolean => margin < 2 ** -26 * Math.max(1, largestOf(s.data));

/** How many disturbances a thin margin must withstand. Any other is tried with one. */
const DISTURBANCES = 8;

/**
 * Whether X, as it will be returned, keeps the closed loop stable when each entry of that is disturbed by a few dozen
 * rounding errors. An eigenvalue on the boundary crosses it for one of the two signs of a disturbance.
 */
function* stabilises(equation: Riccati, x: Dense, method: Method): Steps<boolean> {
  const loop = (yield* linearize(equation, x))?.loop;
  if (!loop) return false;
  const { a } = equation;
  for (let trial = 0, trials = 1; trial < trials; trial++) {
    const [size, seed] = [(trial % 2 === 0 ? 32 : -32) * epsOf(a.dtype), (trial >> 1) * a.data.length];
    const data = loop.data.map((f, k) => f + size * scatter(seed + k) * (Math.abs(f) + Math.abs(a.data[k])));
    const form = yield* adjointForm(equation, { ...loop, data }, method);
    const margin = marginOf(equation, form);
    if (!(margin > 0)) return false;
    if (isThin(margin, form)) trials = DISTURBANCES;
  }
  return true;
}

/** How an attempt ended. */
export type Verdict =
  /** X is accurate and stabilising. */
  | 'solved'
  /** The iteration crept up to a solution whose closed loop has an eigenvalue on the boundary. */
  | 'marginal'
  /** The closed loop was not stable. */
  | 'unstable'
  /** The gain was not defined. */
  | 'singular'
  /** The corrections stalled, or X is so sensitive that it does not stabilise once it is rounded. */
  | 'inaccurate';

/** Below this multiple of Q, a correction is what the noise of doubled precision leaves of a solution that is 0. */
const NOISE = 2 ** -90;
/** Near a solution on the boundary, each step halves the margin. So many halvings to a thin margin are a sign of that. */
const CREEPING = 2 ** -12;

export function* byNewton(equation: Riccati, start: Dense, method: Method): Steps<{ x: Dense; verdict: Verdict }> {
  const margins: number[] = [];
  let thin = false;
  let failure: Verdict | undefined;
  function* correctionAt(x: DoubledMatrix): Steps<Dense | undefined> {
    const at = yield* linearize(equation, x);
    failure = 'singular';
    if (!at) return undefined;
    const form = yield* adjointForm(equation, at.loop, method);
    const margin = marginOf(equation, form);
    failure = 'unstable';
    if (!(margin > 0)) return undefined;
    [failure, thin] = [undefined, isThin(margin, form)];
    margins.push(margin);
    return yield* makeHermitian(yield* solveInPencilBases(form, equation.time, at.residual));
  }
  const { x: exact, state } = yield* correct(start, correctionAt, NOISE * largestOf(equation.q.data));
  const x = rounded(exact);
  // Near a solution on the boundary, the margin shrinks with the error, and at last is noise with it.
  const last = margins.slice(-3);
  const steady = state === 'settled' || (state === 'stalled' && Math.max(...last) <= 1.5 * Math.min(...last));
  if (steady && (yield* stabilises(equation, x, method))) return { x, verdict: 'solved' };
  if (state === 'slow' || (thin && Math.min(...last) < CREEPING * margins[0])) return { x, verdict: 'marginal' };
  return { x, verdict: failure ?? 'inaccurate' };
}
