// One problem solved in several frames, and the best that can be made of the results.
import type { Steps } from '../../call/steps.js';
import { copyOf, type Dense } from '../../matrix/dense.js';
import { widthOf } from '../../matrix/dtype.js';
import type { Frames } from '../arithmetic/balancing.js';
import { unlessRefused } from '../spectral/convergence.js';
import { type Equation, residualOf, type Trial } from './refinement.js';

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
  if (best.error === 0 || others.length === 0) return best;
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
  return best;
}
