import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { dense, isColumnMajor } from '../../matrix/dense.js';
import { orderOf } from '../../matrix/input.js';
import { checkOptions, choice } from '../../matrix/options.js';
import type { MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { moderateMatrix } from '../arithmetic/scaling.js';
import { type NormOptions, normOf } from '../spectral/norm.js';
import { checkedFactors } from '../spectral/svd.js';

const invert = family('invert');

function* condSteps(input: unknown, options?: NormOptions): Steps<number> {
  const norm = choice('norm', checkOptions('cond', options, ['norm']).norm, [2, 1, 'inf', 'fro']);
  const { a } = moderateMatrix(input, 'A');
  if (norm === 2) {
    const { s } = yield* checkedFactors(a, 'none');
    if (s.length === 0) return 0;
    return s[0] === 0 ? Infinity : s[0] / s[s.length - 1];
  }
  const n = orderOf(a, 'A', 'only the 2-norm gives a condition number for any shape');
  const size = yield* normOf(a, norm);
  // The inverse of `inv`, since pivot growth can make that of a plain LU huge for a harmless matrix.
  const { info, x } = yield* invert(a.dtype, { order: isColumnMajor(a) ? 'C' : 'R', n, a: a.data });
  if (info !== 0) return Infinity;
  const cond = size * (yield* normOf(dense(a.dtype, n, n, x), norm));
  return Number.isNaN(cond) ? Infinity : cond;
}

/** The condition number ‖A‖·‖A⁻¹‖, by default in the 2-norm. It is computed, not estimated. */
export function cond(a: MatrixLike, options?: NormOptions): number {
  return run(condSteps(a, options));
}

cond.async = (a: MatrixLike, options?: NormOptions & AsyncOptions): Promise<number> =>
  inBackground(options, (rest) => condSteps(a, rest));
