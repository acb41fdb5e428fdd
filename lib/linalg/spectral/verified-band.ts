// `accuracy: 'verified'` of eigh for a few eigenvalues of a band pencil, in the storage of the band.
import type { DType, FloatArray } from '../../arrays.js';
import type { Steps } from '../../call/steps.js';
import type { Band } from '../../matrix/band.js';
import { columnsOf } from '../../matrix/blocks.js';
import { copyOf, dense } from '../../matrix/dense.js';
import { family } from '../../routines/family.js';
import { timesPowerOfTwo } from '../arithmetic/scaling.js';
import type { EigenRange } from './eigen-range.js';
import { bandPairs, scaledDefinite } from './hermitian/band.js';
import { cutAt } from './hermitian/slicing.js';
import { lowerBand, type Symmetry } from './hermitian/symmetry.js';
import { isProved, type ProvedPairs } from './verified.js';

const hbverify = family('hbverify');

const UPLO = { check: 'M', lower: 'L', upper: 'U' } as const;
/** So many more pairs are found on each side, in turn, to have a wide gap to cut in. */
const PADDINGS = [4, 32];
/** With more than this share of the pairs, the vectors take a good part of the room of a full matrix. */
const LARGEST_SHARE = 1 / 16;
/** Off the middle of a gap, so that no cut is a round number at which a pivot vanishes. */
const HALF = Math.SQRT2 / 2.8;

/** The widest of the gaps just below w[from] to w[to]: the index above it, and a point in it. */
function widestGap(w: FloatArray, from: number, to: number): { index: number; at: number } {
  let index = from;
  for (let k = from; k <= to; k++) if (w[k] - w[k - 1] > w[index] - w[index - 1]) index = k;
  return { index, at: (1 - HALF) * w[index - 1] + HALF * w[index] };
}

/** The indices that a proof must cover. An end of a range of values needs the eigenvalue beyond it too. */
function* indicesOf(range: EigenRange, a: Band, b: Band | undefined): Steps<readonly number[]> {
  if (!range.values) return range.indices;
  const pencil = yield* scaledDefinite(a, b);
  const [above, upTo] = range.values.map((limit) => timesPowerOfTwo(limit, -pencil.exponent));
  const [first, end] = [(yield* cutAt(pencil, above)).below, (yield* cutAt(pencil, upTo)).below];
  return [Math.max(0, first - 1), Math.min(a.rows, Math.max(first, end) + 1)];
}

/** Proved pairs around the `range`, or nothing. The bands are private, and `wide` is the double precision type. */
export function* provedBandPairs(
  a: Band,
  b: Band | undefined,
  wide: DType,
  symmetry: Symmetry,
  range: EigenRange,
): Steps<ProvedPairs | undefined> {
  const { rows: n } = a;
  const lower = (): [Band, Band | undefined] => [
    lowerBand(a, 'A', wide, symmetry),
    b && lowerBand(b, 'b', wide, symmetry),
  ];
  const dataOf = ({ dtype, kl, ku, data }: Band): FloatArray =>
    dtype === wide ? data : copyOf(dense(dtype, kl + ku + 1, n, data), wide).data;
  const problem = {
    uplo: UPLO[symmetry],
    n,
    kla: a.kl,
    kua: a.ku,
    a: dataOf(a),
    pencil: b ? 1 : 0,
    klb: b?.kl,
    kub: b?.ku,
    b: b && dataOf(b),
  };
  const [first, end] = yield* indicesOf(range, ...lower());
  if (end - first > LARGEST_SHARE * n) return undefined;
  if (first === end)
    return { first, values: new Float64Array(0), errorBounds: new Float64Array(0), vectors: dense(wide, n, 0) };

  for (const padding of PADDINGS) {
    const [from, to] = [Math.max(0, first - padding), Math.min(n, end + padding)];
    const { w: proposed, z } = yield* bandPairs(...lower(), wide, 'V', { range: 'I', il: from + 1, iu: to }, true);
    const low = from === 0 ? { index: 0, at: 0 } : widestGap(proposed, 1, first - from);
    const high = to === n ? { index: to - from, at: 0 } : widestGap(proposed, end - from, to - from - 1);
    const count = high.index - low.index;
    const { x, w, bounds, info } = yield* hbverify(wide, {
      ...problem,
      first: from + low.index,
      count,
      low: low.at,
      high: high.at,
      x: columnsOf(z, low.index, high.index).data,
      w: proposed.slice(low.index, high.index),
    });
    if (isProved(info))
      return {
        first: from + low.index,
        values: w,
        errorBounds: bounds as Float64Array,
        vectors: dense(wide, n, count, x),
      };
  }
  return undefined;
}
