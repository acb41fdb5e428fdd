import type { DType } from '../../arrays.js';
import type { Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import type { Dense } from '../../matrix/dense.js';
import { epsOf, isComplex } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';

const hegap = family('hegap');
const hemean = family('hemean');

/** Whether the private, column-major A is exactly Hermitian. */
export function* isHermitian(a: Dense): Steps<boolean> {
  return (yield* hegap(a.dtype, { trans: 'C', n: a.rows, a: a.data })).gap === 0;
}

/** Removes the rounding errors by which a result that must be Hermitian is not. */
export function* makeHermitian(a: Dense): Steps<Dense> {
  yield* hemean(a.dtype, { n: a.rows, a: a.data });
  return a;
}

/** The entry that is furthest from its mirror image, and how far. */
export interface Asymmetry {
  gap: number;
  row: number;
  col: number;
}

/** How far rounding errors can set apart the triangles of a matrix of order n with this `largest` entry. */
export const roundingGap = (dtype: DType, n: number, largest: number): number =>
  32 * (2 + Math.sqrt(n)) * epsOf(dtype) * largest;

/** That of A − Aᴴ, or of A − Aᵀ for 'T', and whether it is of the size of rounding errors in A's `largest` entry. */
export function* asymmetryOf(a: Dense, largest: number, trans: 'C' | 'T'): Steps<Asymmetry & { isRounding: boolean }> {
  const { gap, row, col } = yield* hegap(a.dtype, { trans, n: a.rows, a: a.data });
  return { gap, row, col, isRounding: gap <= roundingGap(a.dtype, a.rows, largest) };
}

export function notHermitian(
  a: Pick<Dense, 'dtype'>,
  name: string,
  { gap, row, col }: Asymmetry,
  advice: string,
): LapackError {
  const [kind, mirror] = isComplex(a.dtype) ? ['Hermitian', 'the conjugate of '] : ['symmetric', ''];
  const fault = `${name}[${row}][${col}] differs from ${mirror}${name}[${col}][${row}] by ${gap.toPrecision(3)}`;
  return new LapackError('ERR_NOT_SYMMETRIC', `${name} must be ${kind}, but ${fault}; ${advice}`, { argument: name });
}
