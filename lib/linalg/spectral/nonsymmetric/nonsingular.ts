// Tests of full rank that cost one LU factorization.
import type { Steps } from '../../../call/steps.js';
import { copyOf, type Dense, largestOf } from '../../../matrix/dense.js';
import { epsOf } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';
import { normOf } from '../norm.js';
import { balancePencil, problemIn } from './frames.js';

const gecon = family('gecon');
const getrf = family('getrf');

/** The relative size of a singular value that rounding the entries can explain. */
export const rankTolerance = ({ rows, dtype }: Dense): number => (16 + 2 * Math.sqrt(rows)) * epsOf(dtype);

/** Whether the private M, which is destroyed, is far from singular beside its own norm and `size`. */
export function* isWellConditioned(m: Dense, size: number, leastRcond = 4 * rankTolerance(m)): Steps<boolean> {
  const { rows: n, dtype, data: a } = m;
  const anorm = Math.max(yield* normOf(m, 1), size);
  if ((yield* getrf(dtype, { m: n, n, a })).info !== 0 || !Number.isFinite(largestOf(a))) return false;
  return (yield* gecon(dtype, { norm: '1', n, a, anorm })).rcond > leastRcond;
}

/** Whether M is so in the units that suit it best. */
export function* isNonsingular(m: Dense, leastRcond?: number): Steps<boolean> {
  const { a } = yield* problemIn((yield* balancePencil(m, m)).frames, { a: m, b: undefined });
  return yield* isWellConditioned(copyOf(a), 0, leastRcond);
}
