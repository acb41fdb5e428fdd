import type { FloatArray } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { type Band, expandBand, isBand } from '../../matrix/band.js';
import { copyOf, type Dense, largestOf } from '../../matrix/dense.js';
import { realOf, widthOf } from '../../matrix/dtype.js';
import { operandOrBandOf } from '../../matrix/input.js';
import { checkOptions, choice } from '../../matrix/options.js';
import type { MatrixLike, VectorLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { singularFactors } from './svd.js';

const frobenius = family('frobenius');
const langb = family('langb');
const lange = family('lange');

type Norm = 1 | 2 | 'inf' | 'fro' | 'nuc';

/** The options of `norm` and `cond`. */
export interface NormOptions {
  /**
   * 1: the largest column sum; 2: the largest singular value; 'inf': the largest row sum; 'fro': Frobenius; 'nuc': the
   * sum of the singular values.
   */
  norm?: Norm | undefined;
}

/** The norm of a matrix in either layout. If it is borrowed, this must be the first step. */
export function* normOf(a: Dense, norm: Norm): Steps<number> {
  const { rows, cols, dtype, data } = a;
  const bySingularValues = norm === 2 || norm === 'nuc';
  if (bySingularValues && rows > 1 && cols > 1) {
    const largest = largestOf(data);
    if (!Number.isFinite(largest)) return largest;
    const { s } = yield* singularFactors(copyOf(a), 'none');
    return norm === 2 ? s[0] : Float64Array.from(s).reduceRight((sum, sigma) => sum + sigma);
  }
  if (bySingularValues || norm === 'fro') {
    return yield* (a.borrowed ? frobenius.borrowing : frobenius)(realOf(dtype), { n: data.length, x: data });
  }
  const [m, n] = a.layout === 'col' ? [rows, cols] : [cols, rows];
  const byColumns = (norm === 1) === (a.layout === 'col');
  return yield* (a.borrowed ? lange.borrowing : lange)(dtype, { norm: byColumns ? '1' : 'I', m, n, a: data });
}

/** The band's storage, with zeros in the corners that lie outside the matrix. It is a copy only if they hold others. */
function withClearCorners({ rows, cols, kl, ku, dtype, data }: Band): FloatArray {
  const [width, height] = [widthOf(dtype), kl + ku + 1];
  let clear = data.subarray(0, cols * height * width) as FloatArray;
  const sweep = (from: number, to: number): void => {
    for (let k = from * width; k < to * width; k++) {
      if (clear[k] === 0) continue;
      if (clear.buffer === data.buffer) clear = clear.slice();
      clear[k] = 0;
    }
  };
  for (let j = 0; j < Math.min(ku, cols); j++) sweep(j * height, j * height + ku - j);
  for (let j = Math.max(0, rows - kl); j < cols; j++) sweep(j * height + Math.max(0, ku + rows - j), (j + 1) * height);
  return clear;
}

function* bandNorm(a: Band, norm: Norm): Steps<number> {
  if (norm === 'fro') {
    // Not by langb, which some backends get wrong.
    const x = withClearCorners(a);
    return yield* frobenius.borrowing(realOf(a.dtype), { n: x.length, x });
  }
  if (norm === 2 || norm === 'nuc' || a.rows !== a.cols) return yield* normOf(expandBand(a), norm);
  const letter = norm === 1 ? '1' : 'I';
  return yield* langb.borrowing(a.dtype, { norm: letter, n: a.rows, kl: a.kl, ku: a.ku, ab: a.data });
}

function* normSteps(input: unknown, options?: NormOptions): Steps<number> {
  const norm = choice('norm', checkOptions('norm', options, ['norm']).norm, ['fro', 1, 2, 'inf', 'nuc']);
  const a = operandOrBandOf(input, 'A');
  return yield* isBand(a) ? bandNorm(a, norm) : normOf(a, norm);
}

/**
 * A norm of a matrix, by default Frobenius's. A vector counts as one column. NaN and Inf are passed on.
 *
 * @example
 * ```js
 * import { norm } from 'lapack-native';
 *
 * console.log(norm([3, 4])); // 5
 * console.log(norm([[1, -2], [3, 4]], { norm: 'inf' })); // 7
 * ```
 */
export function norm(a: MatrixLike | VectorLike, options?: NormOptions): number {
  return run(normSteps(a, options));
}

norm.async = (a: MatrixLike | VectorLike, options?: NormOptions & AsyncOptions): Promise<number> =>
  inBackground(options, (rest) => normSteps(a, rest));
