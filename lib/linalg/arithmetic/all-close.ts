import { describe } from '../../error.js';
import { isBand } from '../../matrix/band.js';
import { type Dense, transposed } from '../../matrix/dense.js';
import { widthOf } from '../../matrix/dtype.js';
import { checkOptions, invalid } from '../../matrix/options.js';
import { bandCopy, storageOf, windowOf } from '../../matrix/window.js';
import { pairOf, stepAcross, stepDown } from './broadcast.js';
import { inFull } from './combine.js';
import type { OperandLike } from './types.js';

/** The options of `allClose`. The defaults are NumPy's. */
export interface AllCloseOptions {
  /** The difference that is allowed as a fraction of |b|. The default is 1e-5. */
  relative?: number | undefined;
  /** The difference that is allowed besides. The default is 1e-8. */
  absolute?: number | undefined;
}

function checkTolerance(name: string, value: unknown): void {
  if (typeof value === 'number' && value >= 0 && value < Number.POSITIVE_INFINITY) return;
  throw invalid(name, `must be a finite number from 0, but got ${describe(value)}`);
}

function areClose(a: Dense, b: Dense, rows: number, cols: number, relative: number, absolute: number): boolean {
  // Read A in the order in which it is stored.
  if (stepDown(a) > 1 || (rows === 1 && cols > 1))
    return areClose(transposed(a), transposed(b), cols, rows, relative, absolute);
  const [x, y] = [a.data, b.data];
  const [xWidth, yWidth] = [widthOf(a.dtype), widthOf(b.dtype)];
  const [xDown, yDown] = [stepDown(a) * xWidth, stepDown(b) * yWidth];
  const [xAcross, yAcross] = [stepAcross(a) * xWidth, stepAcross(b) * yWidth];
  for (let j = 0; j < cols; j++) {
    for (let i = 0, s = j * xAcross, t = j * yAcross; i < rows; i++, s += xDown, t += yDown) {
      const xIm = xWidth === 2 ? x[s + 1] : 0;
      const yIm = yWidth === 2 ? y[t + 1] : 0;
      if (x[s] === y[t] && xIm === yIm) continue;
      const areReal = xIm === 0 && yIm === 0;
      const gap = areReal ? Math.abs(x[s] - y[t]) : Math.hypot(x[s] - y[t], xIm - yIm);
      const allowed = absolute + (areReal ? Math.abs(relative * y[t]) : Math.hypot(relative * y[t], relative * yIm));
      if (!(gap <= allowed && gap < Number.POSITIVE_INFINITY)) return false;
    }
  }
  return true;
}

/**
 * Whether |a − b| ≤ absolute + relative·|b| for every entry, whatever the layouts. The operands broadcast as those of
 * `add` do. NaN is close to nothing, and an infinity only to itself.
 *
 * @example
 * ```js
 * import { allClose } from 'lapack-native';
 *
 * console.log(allClose([0.1 + 0.2, 1], [0.3, 1], { relative: 1e-15, absolute: 0 })); // true
 * ```
 */
export function allClose(a: OperandLike, b: OperandLike, options?: AllCloseOptions): boolean {
  const { relative = 1e-5, absolute = 1e-8 } = checkOptions('allClose', options, ['relative', 'absolute']);
  checkTolerance('relative', relative);
  checkTolerance('absolute', absolute);
  const { a: x, b: y, rows, cols } = pairOf('allClose', a, b);
  if (!isBand(x) || !isBand(y) || x.rows !== y.rows || x.cols !== y.cols) {
    return areClose(inFull(x), inFull(y), rows, cols, relative, absolute);
  }
  const [p, q] = [x, y].map((band) => storageOf(bandCopy(windowOf(band), Math.max(x.kl, y.kl), Math.max(x.ku, y.ku))));
  return areClose(p, q, p.rows, cols, relative, absolute);
}
