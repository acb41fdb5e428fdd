// Tests of full rank that cost one LU factorization.
import type { Steps } from '../../../call/steps.js';
import type { Dense } from '../../../matrix/dense.js';
import { epsOf } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';
import { balancePencil, problemIn } from './frames.js';

const ggrcond = family('ggrcond');

/** The relative size of a singular value that rounding the entries can explain. */
export const rankTolerance = ({ rows, dtype }: Dense): number => (16 + 2 * Math.sqrt(rows)) * epsOf(dtype);

/** Whether A − shift·B is far from singular, beside its own norm and `size`. */
export function* isWellConditioned(
  a: Dense,
  shift: number,
  b: Dense,
  size: number,
  leastRcond = 4 * rankTolerance(a),
): Steps<boolean> {
  return (yield* ggrcond(a.dtype, { n: a.rows, a: a.data, shift, b: b.data, floor: size })) > leastRcond;
}

/** Whether M is so in the units that suit it best. */
export function* isNonsingular(m: Dense, leastRcond?: number): Steps<boolean> {
  const { a } = yield* problemIn((yield* balancePencil(m, m)).frames, { a: m, b: undefined });
  return yield* isWellConditioned(a, 0, a, 0, leastRcond);
}
