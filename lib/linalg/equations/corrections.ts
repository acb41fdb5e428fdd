// Corrects a square solution, which is held in doubled precision, until its entries no longer change.
import type { Steps } from '../../call/steps.js';
import { type Dense, largestOf } from '../../matrix/dense.js';
import { epsOf, widthOf } from '../../matrix/dtype.js';
import { diagonalOf, modulus } from '../arithmetic/complex.js';
import { type DoubledMatrix, plus } from './doubled-matrix.js';

/** Newton's method may do no more than halve the error for long, from a start that is far off. */
const MOST_STEPS = 100;
/** How many corrections must have been no smaller than the one before, to call small ones noise, and to give up. */
const [IDLE_STEPS, MOST_IDLE_STEPS] = [3, 8];
/** An entry that a correction cancels to this fraction may be 0, which steps of eps would take long to reach. */
const CANCELLED = 2 ** -26;
/** The noise in a row of zeros shrinks for ever. At this fraction of X it counts as gone. */
const VANISHED = 2 ** -600;
/** Corrections end in noise of about eps² times the condition number. Below this fraction of X it leaves ten digits. */
const ACCURATE = 2 ** -34;

export interface Corrected {
  x: DoubledMatrix;
  /** The largest ratio of the last correction to |xᵢⱼ| + √|xᵢᵢ·xⱼⱼ|, which is the same in all units. */
  change: number;
  /**
   * 'settled': no entry changes any more. 'stalled': only noise does, which is negligible in norm. 'slow': the
   * corrections still shrink. 'failed': they do not, or there was none.
   */
  state: 'settled' | 'stalled' | 'slow' | 'failed';
}

/** {@link Corrected.change}, and the largest entry of the correction that is more than a rounding error. */
function measure(x: Dense, { rows: n, dtype, data: correction }: Dense): { change: number; size: number } {
  const [width, eps] = [widthOf(dtype), epsOf(dtype)];
  const roots = diagonalOf(x).map((z) => Math.sqrt(modulus(z)));
  const nothing = VANISHED * largestOf(x.data);
  let [change, size] = [0, 0];
  for (let j = 0, k = 0; j < n; j++) {
    for (let i = 0; i < n; i++, k += width) {
      const step = Math.max(Math.abs(correction[k]), Math.abs(correction[k + width - 1]));
      if (step <= nothing) continue;
      const ratio = step / (Math.max(Math.abs(x.data[k]), Math.abs(x.data[k + width - 1])) + roots[i] * roots[j]);
      change = Math.max(change, ratio);
      if (ratio > eps) size = Math.max(size, step);
    }
  }
  return { change, size };
}

/** Adds `correctionAt(x)` to x again and again. Corrections below `floor` count as negligible even beside a tiny X. */
export function* correct(
  start: Dense,
  correctionAt: (x: DoubledMatrix) => Steps<Dense | undefined>,
  floor = 0,
): Steps<Corrected> {
  let x: DoubledMatrix = start;
  let [last, idle] = [Infinity, 0];
  for (let step = 0; step < MOST_STEPS; step++) {
    const correction = yield* correctionAt(x);
    if (!correction || !Number.isFinite(largestOf(correction.data))) return { x, change: Infinity, state: 'failed' };
    const next = plus(x, correction);
    for (let k = 0; k < next.data.length; k++) {
      if (Math.abs(next.data[k]) < CANCELLED * Math.abs(correction.data[k])) next.data[k] = next.tail.data[k] = 0;
    }
    x = next;
    const { change, size } = measure(x, correction);
    if (size === 0) return { x, change, state: 'settled' };
    const shrinks = size < 0.9 * last;
    last = size;
    if (shrinks || ++idle < IDLE_STEPS) continue;
    if (size <= Math.max(floor, ACCURATE * largestOf(x.data))) return { x, change, state: 'stalled' };
    if (idle >= MOST_IDLE_STEPS) return { x, change, state: 'failed' };
  }
  return { x, change: Infinity, state: 'slow' };
}
