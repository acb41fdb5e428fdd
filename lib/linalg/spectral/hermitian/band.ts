// The eigenvalues of a band pencil, and a range of its eigenpairs, in the storage of the band.
import type { DType } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { type Band, expandBand } from '../../../matrix/band.js';
import { copyOf, dense, largestOf } from '../../../matrix/dense.js';
import { family } from '../../../routines/family.js';
import { timesPowerOfTwo } from '../../arithmetic/scaling.js';
import type { Selection } from '../eigen-range.js';
import { extremesOf, inType, roundedTo } from '../grading.js';
import { manyValues, suitsReduction } from './band-values.js';
import type { Cut } from './cuts.js';
import { assertDefinite, type Job, type Pairs, selected } from './driver.js';
import { fullPairs } from './full.js';
import { cutAt, cutsAround, slicedPairs } from './slicing.js';
import { type FullCopy, fullCopy } from './symmetry.js';
import { diagonalOf, type Scaled, scaled, storageOf, unscaled } from './units.js';

const pbtrf = family('pbtrf');

/** Up to this order the full matrix is the faster, whatever the band. */
const MOST_EXPANDED_ORDER = 128;
/** From this order on, the memory that a full matrix takes counts for more than its speed. */
const LEAST_LARGE_ORDER = 4096;

/** Whether to keep to a band with `kd` diagonals on each side, and not to expand it. */
export function suitsBand(n: number, kd: number, jobz: Job, selection: Selection): boolean {
  if (n <= MOST_EXPANDED_ORDER || (jobz === 'V' && selection === 'all')) return false;
  return (n >= LEAST_LARGE_ORDER ? 4 : 16) * kd < n;
}

function* assertDefiniteBand(b: Band): Steps<void> {
  const ab = copyOf(storageOf(b)).data;
  assertDefinite((yield* pbtrf(b.dtype, { uplo: 'L', n: b.rows, kd: b.kl, ab })).info);
}

/** As {@link scaled}, for a B that is yet to be checked. A count of inertia does that without a copy. */
export function* scaledDefinite(a: Band, b: Band | undefined): Steps<Scaled<Band>> {
  if (b && extremesOf(diagonalOf(b))[0] <= 0) yield* assertDefiniteBand(b);
  const pencil = yield* scaled(a, b);
  if (b && b.kl > 0) {
    const alone = { ...pencil, a: b, b: undefined, sizes: diagonalOf(b) };
    if (!(largestOf(b.data) < 2) || (yield* cutAt(alone, 0)).below > 0) yield* assertDefiniteBand(b);
  }
  return pencil;
}

/** So many vectors take about the room of the full matrix, which is then the faster. */
function* expandedPairs({ a, b }: Scaled<Band>, first: number, end: number, checked: boolean): Steps<Pairs> {
  const [left, right] = [a, b].map((band) => band && fullCopy(expandBand(band), 'A', a.dtype, 'lower'));
  const all = yield* fullPairs(left as FullCopy, right, 'V', 'all', checked);
  return selected(all, { range: 'I', il: first + 1, iu: end });
}

function* pairsBetween(
  pencil: Scaled<Band>,
  jobz: Job,
  first: number,
  end: number,
  checked: boolean,
  around?: [Cut, Cut],
): Steps<Pairs> {
  const { rows: n, dtype } = pencil.a;
  if (jobz === 'V' && 4 * (end - first) > n) return yield* expandedPairs(pencil, first, end, checked);
  if (jobz === 'V' || !suitsReduction(n, end - first)) return yield* slicedPairs(pencil, jobz, first, end, around);
  return { w: yield* manyValues(pencil, first, end, checked), z: dense(dtype, n, 0) };
}

/** The selected eigenpairs in the type `dtype`, for private lower bands in double precision, which it destroys. */
export function* bandPairs(
  a: Band,
  b: Band | undefined,
  dtype: DType,
  jobz: Job,
  selection: Selection,
  checked: boolean,
): Steps<Pairs> {
  const n = a.rows;
  const pencil = yield* scaledDefinite(a, b);
  let around: [Cut, Cut] | undefined;
  let [first, end] = [0, selection === 'all' ? n : 0];
  if (typeof selection === 'object' && selection.range === 'I') [first, end] = [selection.il - 1, selection.iu];
  if (typeof selection === 'object' && selection.range === 'V') {
    const [low, high] = [selection.vl, selection.vu].map((limit) => timesPowerOfTwo(limit, -pencil.exponent));
    around = yield* cutsAround(pencil, low, high);
    [first, end] = [around[0].below, Math.max(around[0].below, around[1].below)];
  }
  const found = yield* pairsBetween(pencil, jobz, first, end, checked, around);
  const { w, z } = yield* unscaled(pencil, found.w, found.z);
  const pairs = { w: roundedTo(dtype, w), z: inType(z, dtype) };
  return around ? selected(pairs, selection) : pairs;
}
