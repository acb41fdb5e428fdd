import { LapackError } from '../../call/error.js';
import type { Steps } from '../../call/steps.js';
import type { Dense } from '../../matrix/dense.js';
import { epsOf, isComplex } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';

const hegap = family('hegap');
const hemean = family('hemean');

/** Whether the private, column-major A is exactly Hermitian. */
export function* isHermitian(a: Dense): Steps<boolean> {
  return (yield* hegap(a.dtype, { n: a.rows, a: a.data })).gap === 0;
}

/** Removes the rounding errors by which a result that must be Hermitian is not. */
export function* makeHermitian(a: Dense): Steps<Dense> {
  yield* hemean(a.dtype, { n: a.rows, a: a.data });
  return a;
}

/** Throws ERR_NOT_SYMMETRIC unless A − Aᴴ is of the size of rounding errors in A's `largest` entry. */
export function* assertHermitian(a: Dense, name: string, largest: number, advice: string): Steps<void> {
  const n = a.rows;
  const { gap, row, col } = yield* hegap(a.dtype, { n, a: a.data });
  if (gap <= 32 * (2 + Math.sqrt(n)) * epsOf(a.dtype) * largest) return;
  const [kind, mirror] = isComplex(a.dtype) ? ['Hermitian', 'the conjugate of '] : ['symmetric', ''];
  const fault = `${name}[${row}][${col}] differs from ${mirror}${name}[${col}][${row}] by ${gap.toPrecision(3)}`;
  throw new LapackError('ERR_NOT_SYMMETRIC', `${name} must be ${kind}, but ${fault}; ${advice}`, { argument: name });
}
