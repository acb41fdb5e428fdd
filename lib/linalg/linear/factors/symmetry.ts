// Judges a matrix that should be symmetric or Hermitian, but is not exactly so.
import type { Steps } from '../../../call/steps.js';
import { type Dense, largestOf } from '../../../matrix/dense.js';
import { epsOf, isComplex, widthOf } from '../../../matrix/dtype.js';
import { asymmetryOf, notHermitian } from '../../arithmetic/hermitian.js';
import { timesPowerOfTwo } from '../../arithmetic/scaling.js';
import type { Method } from './factor.js';
import { partOf } from './parts.js';

/**
 * The factors do not depend on the units of the rows and columns, so a huge entry must not excuse an asymmetry among
 * small ones: at least half the digits have to agree when each row and column is scaled to a size of 1.
 */
function* faultOf(a: Dense, largest: number, trans: 'C' | 'T') {
  const fault = yield* asymmetryOf(a, largest, trans);
  const limit = Math.sqrt(epsOf(a.dtype));
  if (!fault.isRounding) return fault;
  const height = a.rows * widthOf(a.dtype);
  const column = (j: number) => a.data.subarray(j * height, (j + 1) * height);
  const indices = Int32Array.from({ length: a.cols }, (_, j) => j);
  if (indices.every((j) => fault.gap <= limit * Math.abs(column(j)[j * widthOf(a.dtype)]))) return undefined;
  const exponents = indices.map((j) => -Math.round(Math.log2(largestOf(column(j)) || largest) / 2));
  const { gap, row, col } = yield* asymmetryOf(
    yield* partOf(a, 'all', { exponents, rowExponents: exponents }),
    1,
    trans,
  );
  return gap <= limit ? undefined : { gap: timesPowerOfTwo(gap, -exponents[row] - exponents[col]), row, col };
}

/** The symmetry that the private A has but for rounding errors. It throws ERR_NOT_SYMMETRIC if there is none. */
export function* symmetryOf(a: Dense, method: Method): Steps<'hermitian' | 'symmetric'> {
  const largest = largestOf(a.data);
  const fault = yield* faultOf(a, largest, 'C');
  if (fault === undefined) return 'hermitian';
  const eitherKind = method === 'ldl' && isComplex(a.dtype);
  if (eitherKind && (yield* faultOf(a, largest, 'T')) === undefined) return 'symmetric';
  throw notHermitian(a, 'A', fault, `${eitherKind ? 'nor is A complex symmetric; ' : ''}lu factors any matrix`);
}
