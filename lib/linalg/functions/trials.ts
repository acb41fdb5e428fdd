// One problem solved in several frames, and the best that can be made of the results.
import type { Steps } from '../../call/steps.js';
import { copyOf, type Dense } from '../../matrix/dense.js';
import { widthOf } from '../../matrix/dtype.js';
import { type Frames, SMALL_ORDER } from '../arithmetic/balancing.js';
import { diagonalOf, quotient } from '../arithmetic/complex.js';
import { unlessRefused } from '../spectral/convergence.js';
import { corrected, type Equation, residualOf, type Trial } from './refinement.js';

/** Each step of Jacobi's iteration reaches one link further along a chain. */
const JACOBI_STEPS = 12;

/**
 * A cycle with one tiny entry balances to a nearly diagonal matrix, and no frame suits all entries of its result.
 * Corrections by the diagonals alone are alike in all units. Nothing unless they make every entry's residual negligible.
 */
function* byJacobi(first: Dense, equationAt: (x: Dense) => Equation): Steps<Trial | undefined> {
  const { rows: m, cols: n, dtype } = first;
  if (Math.max(m, n) > SMALL_ORDER) return undefined;
  const width = widthOf(dtype);
  // Without B the equation is X·X = C, whose derivative has X on both sides.
  const { a, b = a, trans } = equationAt(first);
  const [left, right] = [diagonalOf(a), diagonalOf(b)];
  let [x, least] = [first, Infinity];
  for (let step = 0; step <= JACOBI_STEPS; step++) {
    const { r, error, exact } = yield* residualOf(equationAt(x), x);
    if (exact) return { x, error: 0 };
    if (!(error <= Math.max(1, least))) break;
    least = error;
    for (let k = 0; k < m * n; k++) {
      const [p, q] = [left[k % m], right[Math.floor(k / m)]];
      const entry = { re: r.data[k * width], im: width === 2 ? r.data[2 * k + 1] : 0 };
      if (entry.re === 0 && entry.im === 0) continue;
      const { re, im } = quotient(entry, { re: p.re + q.re, im: p.im + (trans === 'C' ? -q.im : q.im) });
      // For a real matrix the second number takes the place of the first.
      r.data[(k + 1) * width - 1] = im;
      r.data[k * width] = re;
    }
    x = yield* corrected(x, r);
  }
  return undefined;
}

/** log₂ of the size to which each number's error is in proportion: that of the largest one in the frames. */
function errorScales({ rows: m, dtype, data }: Dense, { rows, cols }: Frames): Float64Array {
  const width = widthOf(dtype);
  const scales = new Float64Array(data.length);
  let top = -Infinity;
  for (let k = 0; k < data.length; k++) {
    const entry = Math.floor(k / width);
    scales[k] = rows.exponents[entry % m] - cols.exponents[Math.floor(entry / m)];
    const size = Math.log2(Math.abs(data[k])) - scales[k];
    if (size > top && size < Infinity) top = size;
  }
  return scales.map((scale, k) => (Number.isFinite(data[k]) ? scale + top : Infinity));
}

/**
 * Tries the frames in turn until a result leaves nothing to wish. A frame that suits some entries may not suit others,
 * so a blend, with each entry from the frame that suits it best, competes too. Only the first frame can refuse.
 */
export function* bestOf<T extends Trial>(
  [first, ...others]: Frames[],
  attempt: (frames: Frames) => Steps<T>,
  equationAt: (x: Dense) => Equation,
): Steps<T> {
  let best = yield* attempt(first);
  if (best.error === 0) return best;
  let scales = errorScales(best.x, first);
  for (const frames of others) {
    const trial = yield* unlessRefused(attempt(frames));
    if (!trial) continue;
    const own = errorScales(trial.x, frames);
    const alike = trial.x.dtype === best.x.dtype;
    const x = copyOf(best.x);
    if (alike) for (let k = 0; k < own.length; k++) if (own[k] < scales[k]) x.data[k] = trial.x.data[k];
    const error = alike ? (yield* residualOf(equationAt(x), x)).error : Infinity;
    if (error <= (trial.error === 0 ? 0 : Math.max(1, Math.min(best.error, trial.error)))) {
      [best, scales] = [{ ...best, x, error }, scales.map((scale, k) => Math.min(scale, own[k]))];
    } else if (best.error > 1 ? trial.error <= Math.max(1, best.error / 16) : alike && trial.error === 0) {
      [best, scales] = [trial, own];
    }
    if (best.error === 0) break;
  }
  return best.error === 0 ? best : { ...best, ...(yield* byJacobi(best.x, equationAt)) };
}
