import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { type Band, isBand, isNarrow } from '../../matrix/band.js';
import { dense } from '../../matrix/dense.js';
import { matrixOrBandOf, orderOf } from '../../matrix/input.js';
import { checkOptions, choice } from '../../matrix/options.js';
import type { MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { moderateMatrix } from '../arithmetic/scaling.js';
import { type NormOptions, normOf } from '../spectral/norm.js';
import { checkedFactors } from '../spectral/svd.js';
import { failureOf } from './solve/native.js';
import { argumentsOf } from './source.js';

const bandcond = family('bandcond');
const invert = family('invert');

function* bandCondition({ rows: n, kl, ku, dtype, data: a }: Band, norm: 1 | 'inf' | 'fro'): Steps<number> {
  const letter = ({ 1: '1', inf: 'I', fro: 'F' } as const)[norm];
  const result = yield* bandcond.borrowing(dtype, { norm: letter, n, kl, ku, a });
  if (result.info !== 0) throw failureOf(result, false);
  return result.cond;
}

function* condSteps(input: unknown, options?: NormOptions): Steps<number> {
  const norm = choice('norm', checkOptions('cond', options, ['norm']).norm, [2, 1, 'inf', 'fro', 'nuc']);
  const given = matrixOrBandOf(input, 'A');
  if (norm !== 2) orderOf(given, 'A', 'only the 2-norm gives a condition number for any shape');
  if (norm !== 2 && norm !== 'nuc' && isBand(given) && isNarrow(given)) return yield* bandCondition(given, norm);
  const { a } = moderateMatrix(given, 'A');
  if (norm === 2) {
    const { s } = yield* checkedFactors(a, 'none');
    if (s.length === 0) return 0;
    return s[0] === 0 ? Infinity : s[0] / s[s.length - 1];
  }
  const size = yield* normOf(a, norm);
  // The inverse of `inv`, since pivot growth can make that of a plain LU huge for a harmless matrix.
  const { info, x } = yield* invert(a.dtype, { ...argumentsOf(a, a.dtype), escalates: false });
  if (info !== 0) return Infinity;
  const cond = size * (yield* normOf(dense(a.dtype, a.rows, a.rows, x), norm));
  return Number.isNaN(cond) ? Infinity : cond;
}

/**
 * The condition number ‖A‖·‖A⁻¹‖, by default in the 2-norm. It is computed, except that the 1-norm and the ∞-norm of the
 * inverse of a narrow band beyond order 8192 are estimated.
 *
 * @example
 * ```js
 * import { cond } from 'lapack-native';
 *
 * console.log(cond([[100, 0], [0, 1]])); // 100
 * console.log(cond([[1, 2], [3, 4]], { norm: 1 })); // 21
 * ```
 */
export function cond(a: MatrixLike, options?: NormOptions): number {
  return run(condSteps(a, options));
}

cond.async = (a: MatrixLike, options?: NormOptions & AsyncOptions): Promise<number> =>
  inBackground(options, (rest) => condSteps(a, rest));
