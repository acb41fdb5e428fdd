// `accuracy: 'verified'` of eigh.
import type { DType } from '../../arrays.js';
import type { Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { type Band, expandBand, isBand } from '../../matrix/band.js';
import { columnsOf } from '../../matrix/blocks.js';
import { copyOf, type Dense, dense } from '../../matrix/dense.js';
import { realOf } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import type { EigenRange } from './eigen-range.js';
import { doubleOf, inType } from './grading.js';
import type { Pairs } from './hermitian/driver.js';
import { fullPairs } from './hermitian/full.js';
import { type FullCopy, fullCopy, type Symmetry, symmetrize } from './hermitian/symmetry.js';
import {
  assertProved,
  type Enclosures,
  keepProposals,
  notVerified,
  overflow,
  refuseLargeBand,
  rounded,
} from './verified.js';

const heverify = family('heverify');

const UNPROVED = "the eigenvalues of A could not be enclosed, as LAPACK's vectors are far from orthogonal";
const UNPROVED_PENCIL =
  'b could not be proved positive definite: it is too near a singular matrix, or the eigenvalues span more than the range of a double';

/** How many eigenvalues are at most `limit`. The enclosures must leave no doubt of it. */
function countUpTo({ values, errorBounds }: Enclosures, limit: number): number {
  if (!Number.isFinite(limit)) return limit > 0 ? values.length : 0;
  // Rounding is monotone, so a rounded distance that exceeds the bound was no less before.
  const doubtful = values.findIndex(
    (value, k) => errorBounds[k] > 0 && Number.isFinite(value) && !(Math.abs(value - limit) > errorBounds[k]),
  );
  if (doubtful < 0) return values.findLastIndex((value) => value <= limit) + 1;
  const which = `eigenvalue ${doubtful} is ${values[doubtful]} ± ${errorBounds[doubtful].toExponential(1)}`;
  throw notVerified(
    `${which}, so it cannot be proved to lie on one side of ${limit}. Move that end of the range, or give indices`,
    'range',
  );
}

function placesOf(range: EigenRange | undefined, all: Enclosures): [first: number, end: number] {
  if (!range?.values) return range ? [range.indices[0], range.indices[1]] : [0, all.values.length];
  const [above, upTo] = range.values;
  return above === upTo ? [0, 0] : [countUpTo(all, above), countUpTo(all, upTo)];
}

/** The ordinary pairs of a private pencil, which it destroys. */
function* proposedPairs(a: FullCopy, b: FullCopy | undefined): Steps<Pairs> {
  try {
    return yield* fullPairs(a, b, 'V', 'all', true);
  } catch (error) {
    throw error instanceof LapackError && error.code === 'ERR_NON_FINITE'
      ? overflow('an eigenvalue', 'float64')
      : error;
  }
}

/** The pairs in the `range`. All of them are proved, so that none can be missed. */
export function* verifiedPairs(
  left: Dense | Band,
  right: Dense | Band | undefined,
  dtype: DType,
  { symmetry, range }: { symmetry: Symmetry; range: EigenRange | undefined },
): Steps<Pairs & { errorBounds: Float64Array }> {
  const { rows: n } = left;
  const wide = doubleOf(dtype);
  const copy = (given: Dense | Band, name: string): FullCopy => {
    refuseLargeBand(given, name);
    return fullCopy(isBand(given) ? expandBand(given) : given, name, wide, symmetry);
  };
  const [a, b] = [copy(left, 'A'), right && copy(right, 'b')];
  // The proof takes the mean of the triangles itself, without rounding it.
  const problem = { n, pencil: b ? 1 : 0, a: copyOf(a.a).data, b: b && copyOf(b.a).data };
  // The ends are read before the first step, like every input.
  const ends = range && (range.values ? { values: [...range.values] } : { indices: [...range.indices] });
  yield* symmetrize(a, 'A', left.dtype);
  if (b && right) yield* symmetrize(b, 'b', right.dtype);
  const { w: proposed, z } = yield* proposedPairs(a, b);
  const { x, w, bounds, info } = yield* heverify(wide, { ...problem, x: z.data, w: proposed.slice() });
  assertProved(info, b ? UNPROVED_PENCIL : UNPROVED, b ? 'b' : 'A');
  const all = { values: w, errorBounds: bounds as Float64Array };
  keepProposals(all, proposed, 1);
  const [first, end] = placesOf(ends, all);
  const { values, errorBounds } = rounded(all, realOf(dtype), [first, end], 'an eigenvalue');
  return { w: values, z: inType(columnsOf(dense(wide, n, n, x), first, end), dtype), errorBounds };
}
