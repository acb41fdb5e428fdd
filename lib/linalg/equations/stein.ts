// A·X·Aᴴ − X + Q = 0 by Barraud's Schur method, checked against the matrices as given.
import type { Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { identity } from '../../matrix/blocks.js';
import { copyOf, type Dense, dense, largestOf } from '../../matrix/dense.js';
import { epsOf } from '../../matrix/dtype.js';
import {
  dualOf,
  type Frame,
  framesToTry,
  intoFrame,
  outOfFrame,
  type Pattern,
  patternOf,
  SMALL_ORDER,
} from '../arithmetic/balancing.js';
import { modulus } from '../arithmetic/complex.js';
import { product } from '../arithmetic/product.js';
import { extremeExponent, inRange, scale, scaledDown } from '../arithmetic/scaling.js';
import { passesProbe } from '../functions/refinement.js';
import { moderated, quasiTriangularForm } from '../functions/triangular-form.js';
import { unlessRefused } from '../spectral/convergence.js';
import { normOf } from '../spectral/norm.js';
import { correct } from './corrections.js';
import { adjoint, type DoubledMatrix, minus, rounded, times } from './doubled-matrix.js';
import { levelingFrame } from './leveling.js';
import { pencilOf, solveInPencilBases, type TriangularPencil } from './triangular-pencil.js';
import { contracts, perturbed } from './uniqueness.js';

const routine = 'solveDiscreteLyapunov';

interface Problem {
  a: Dense;
  q: Dense;
  pattern: Pattern;
  /** The unit roundoff of the data, which may have been given in single precision. */
  eps: number;
}

/** Whether λ·conj(μ) is 1, up to rounding, for two eigenvalues whose numerators have errors of the size `noise`. */
function spectrumMirrors({ values: numerators, t }: TriangularPencil, noise: number, eps: number): boolean {
  const values = numerators.map((z) => ({ re: z.re, im: z.im, error: noise * modulus(z) }));
  const one = t.data[0] ** 2;
  return values.some((x) =>
    values.some((y) => {
      const near = x.error + y.error + 4 * eps * one;
      return Math.abs(x.re * y.re + x.im * y.im - one) <= near && Math.abs(x.im * y.re - x.re * y.im) <= near;
    }),
  );
}

/** The solution, and how much its entries were still changing. */
function* solveIn(frame: Frame, problem: Problem): Steps<{ x: Dense; change: number }> {
  const { pattern, eps } = problem;
  const [framedA, framedQ] = [yield* intoFrame(problem.a, frame), yield* intoFrame(problem.q, frame, dualOf(frame))];
  const { rows: n, dtype } = inRange(framedQ, routine);
  // The square of a huge A would overflow, so the equation is divided by 4^half.
  const half = Math.max(0, extremeExponent(framedA, largestOf(framedA.data)) >> 1);
  const { a: q, exponent } = moderated(framedQ);
  const [a, zero] = [scaledDown(framedA, half), dense(dtype, n, n)];
  const c = minus(zero, q);
  const form = yield* quasiTriangularForm(a, pattern);
  const pencil = pencilOf(form);
  // Its values are now the numerators of the eigenvalues.
  scale(pencil.t, -half);

  function* correctionAt(x: DoubledMatrix, of = a, right: Dense = c): Steps<Dense> {
    const own = half === 0 ? x : { ...scaledDown(x, 2 * half), ...(x.tail && { tail: scaledDown(x.tail, 2 * half) }) };
    const left = minus(yield* times(yield* times(of, x), adjoint(of)), own);
    return yield* solveInPencilBases(pencil, 'discrete', rounded(minus(right, left)));
  }
  const restored = (y: Dense): Steps<Dense> => outOfFrame(scale(rounded(y), exponent - 2 * half), frame, dualOf(frame));

  const x = yield* solveInPencilBases(pencil, 'discrete', rounded(c));
  const noise = (form.noise * eps) / epsOf(dtype);
  // Defective eigenvalues can mirror each other although rounding has moved them far apart. Then the solution is huge.
  const huge = noise > 0 && !(noise * form.size * (yield* normOf(x, 'fro')) <= (yield* normOf(c, 'fro')));
  if (huge || spectrumMirrors(pencil, noise, eps)) {
    const disturbed = perturbed(a, 0, eps);
    if (noise === 0 || !(yield* contracts(zero, (error) => correctionAt(error, disturbed, zero)))) {
      const message =
        'the equation has no unique solution: to working precision, A has an eigenvalue on the unit circle, or two that are mirror images in it';
      throw new LapackError('ERR_SINGULAR', message, { routine });
    }
  } else if (n > SMALL_ORDER && !pattern.uneven && half === 0) {
    const image = yield* product(yield* product(a, x), a, { transb: 'C', into: copyOf(c), beta: -1 });
    if (yield* passesProbe({ a: identity(dtype, n), c: image }, x)) return { x: yield* restored(x), change: 0 };
  }
  const result = yield* correct(inRange(x, routine), correctionAt);
  const change = result.state === 'settled' ? 0 : result.state === 'stalled' ? Math.min(1, result.change) : Infinity;
  return { x: yield* restored(result.x), change };
}

/** Solves the equation for private matrices of one type in double precision. Only the first frame can refuse. */
export function* solveStein(a: Dense, q: Dense, eps: number): Steps<Dense> {
  if (a.rows === 0) return q;
  const pattern = yield* patternOf(a);
  const problem = { a, q, pattern, eps };
  // Substitution is as good in any units, and entries below 1 need no scaling beside the term X.
  const [first, ...others] = pattern.triangular ? [pattern.plain] : yield* framesToTry(a, pattern, 1);
  let best = yield* solveIn(first, problem);
  for (const frame of best.change === 0 ? [] : [levelingFrame(q, first.order), ...others]) {
    const trial = yield* unlessRefused(solveIn(frame, problem));
    if (trial && trial.change < best.change) best = trial;
    if (best.change === 0) break;
  }
  if (best.change < Infinity) return best.x;
  const message = 'the equation is too ill-conditioned: refinement of its solution does not converge';
  throw new LapackError('ERR_NO_CONVERGENCE', message, { routine });
}
