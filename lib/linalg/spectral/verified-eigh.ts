// `accuracy: 'verified'` of eigh.
import type { DType } from '../../arrays.js';
import type { Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { type Band, expandBand, isBand } from '../../matrix/band.js';
import { columnsOf } from '../../matrix/blocks.js';
import { copyOf, type Dense, dense, largestOf } from '../../matrix/dense.js';
import { realOf } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import { type EigenRange, selectionOf } from './eigen-range.js';
import { doubleOf, inType } from './grading.js';
import { suitsBand } from './hermitian/band.js';
import type { Pairs } from './hermitian/driver.js';
import { fullPairs } from './hermitian/full.js';
import { type FullCopy, fullCopy, halfWidth, type Symmetry, symmetrize } from './hermitian/symmetry.js';
import {
  assertProved,
  keepProposals,
  MOST_BAND_ORDER,
  notVerified,
  overflow,
  type ProvedPairs,
  refuseLargeBand,
  rounded,
} from './verified.js';
import { provedBandPairs } from './verified-band.js';

const heverify = family('heverify');

const UNPROVED = "the eigenvalues of A could not be enclosed, as LAPACK's vectors are far from orthogonal";
const UNPROVED_PENCIL =
  'b could not be proved positive definite: it is too near a singular matrix, or the eigenvalues span more than the range of a double';

const UNPROVED_BAND =
  'the range could not be proved in band storage: it holds over a sixteenth of the eigenvalues, or no gap near its ends is clear of rounding errors, or b is nearly singular. Matrix.from(A) allows a stronger proof';

/** A proof in band storage will do if each bound is this far below its value, or this far below the largest value. */
const [SHARP, NEGLIGIBLE] = [1e-15, 1e-22];

/** How many of the eigenvalues are at most `limit`. The enclosures must leave no doubt of it. */
function countUpTo({ first, values, errorBounds }: ProvedPairs, limit: number): number {
  if (!Number.isFinite(limit)) return limit > 0 ? values.length : 0;
  // Rounding is monotone, so a rounded distance that exceeds the bound was no less before.
  const doubtful = values.findIndex(
    (value, k) => errorBounds[k] > 0 && Number.isFinite(value) && !(Math.abs(value - limit) > errorBounds[k]),
  );
  if (doubtful < 0) return values.findLastIndex((value) => value <= limit) + 1;
  const which = `eigenvalue ${first + doubtful} is ${values[doubtful]} ± ${errorBounds[doubtful].toExponential(1)}`;
  throw notVerified(
    `${which}, so it cannot be proved to lie on one side of ${limit}. Move that end of the range, or give indices`,
    'range',
  );
}

/** Where the range lies among the proved pairs, or nothing if it may reach beyond them. */
function placesOf(range: EigenRange | undefined, proved: ProvedPairs): [first: number, end: number] | undefined {
  const { first, values, vectors } = proved;
  if (!range?.values) return range ? [range.indices[0] - first, range.indices[1] - first] : [0, values.length];
  if (range.values[0] === range.values[1]) return [0, 0];
  const [from, to] = range.values.map((limit) => countUpTo(proved, limit));
  return (from > 0 || first === 0) && (to < values.length || first + to === vectors.rows) ? [from, to] : undefined;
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

function* provedFullPairs(
  left: Dense | Band,
  right: Dense | Band | undefined,
  wide: DType,
  symmetry: Symmetry,
): Steps<ProvedPairs> {
  const { rows: n } = left;
  const copy = (given: Dense | Band, name: string): FullCopy => {
    refuseLargeBand(given, name);
    return fullCopy(isBand(given) ? expandBand(given) : given, name, wide, symmetry);
  };
  const [a, b] = [copy(left, 'A'), right && copy(right, 'b')];
  // The proof takes the mean of the triangles itself, without rounding it.
  const problem = { n, pencil: b ? 1 : 0, a: copyOf(a.a).data, b: b && copyOf(b.a).data };
  yield* symmetrize(a, 'A', left.dtype);
  if (b && right) yield* symmetrize(b, 'b', right.dtype);
  const { w: proposed, z } = yield* proposedPairs(a, b);
  const { x, w, bounds, info } = yield* heverify(wide, { ...problem, x: z.data, w: proposed.slice() });
  assertProved(info, b ? UNPROVED_PENCIL : UNPROVED, b ? 'b' : 'A');
  const all = { first: 0, values: w, errorBounds: bounds as Float64Array, vectors: dense(wide, n, n, x) };
  keepProposals(all, proposed, 1);
  return all;
}

/** The pairs in the `range`, of which none can be missed. A band is expanded only if its own proof falls short. */
export function* verifiedPairs(
  left: Dense | Band,
  right: Dense | Band | undefined,
  dtype: DType,
  { symmetry, range: given }: { symmetry: Symmetry; range: EigenRange | undefined },
): Steps<Pairs & { errorBounds: Float64Array }> {
  const { rows: n } = left;
  const range = given && (given.values ? { values: [...given.values] } : { indices: [...given.indices] });
  const result = (proved: ProvedPairs, places: [number, number]): Pairs & { errorBounds: Float64Array } => {
    const { values, errorBounds } = rounded(proved, realOf(dtype), places, 'an eigenvalue');
    return { w: values, z: inType(columnsOf(proved.vectors, ...places), dtype), errorBounds };
  };
  const selection = selectionOf(range, n, dtype);
  const keepsBand = (a: Dense | Band): a is Band => isBand(a) && suitsBand(n, halfWidth(a, symmetry), 'V', selection);
  let [a, b] = [left, right];
  if (range && keepsBand(left) && (right === undefined || keepsBand(right))) {
    const copy = (band: Band): Band => ({
      rows: n,
      cols: n,
      kl: band.kl,
      ku: band.ku,
      dtype: band.dtype,
      data: band.data.slice(),
    });
    const bands = [copy(left), right && copy(right)] as const;
    const some = yield* provedBandPairs(...bands, doubleOf(dtype), symmetry, range);
    const isSharp = some?.errorBounds.every(
      (bound, k) => bound <= SHARP * Math.abs(some.values[k]) || bound <= NEGLIGIBLE * largestOf(some.values),
    );
    const places = some && (isSharp || n > MOST_BAND_ORDER) ? placesOf(range, some) : undefined;
    if (some && places) return result(some, places);
    if (n > MOST_BAND_ORDER) throw notVerified(UNPROVED_BAND, 'range');
    [a, b] = bands;
  }
  const all = yield* provedFullPairs(a, b, doubleOf(dtype), symmetry);
  return result(all, placesOf(range, all) as [number, number]);
}
