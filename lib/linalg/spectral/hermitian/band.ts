// The eigenvalues of a band pencil, and a range of its eigenpairs, in the storage of the band.
import type { DType, FloatArray } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { type Band, expandBand } from '../../../matrix/band.js';
import { copyOf, dense, largestOf } from '../../../matrix/dense.js';
import { createData, widthOf } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';
import { timesPowerOfTwo } from '../../arithmetic/scaling.js';
import { assertConverged } from '../convergence.js';
import type { Selection } from '../eigen-range.js';
import { extremesOf, harmlessSpread, inType, roundedTo } from '../grading.js';
import { assertDefinite, type Job, type Pairs, selected } from './driver.js';
import { fullPairs } from './full.js';
import { type Cut, cutAt, cutsAround, slicedPairs } from './slicing.js';
import { type FullCopy, fullCopy } from './symmetry.js';
import { diagonalOf, type Scaled, scaled, storageOf, unscaled } from './units.js';

const hbev = family('sbev', 'hermitian');
const hbgv = family('sbgv', 'hermitian');
const pbtrf = family('pbtrf');
const pteqr = family('pteqr');

/** Up to this order the full matrix is the faster, whatever the band. */
const MOST_EXPANDED_ORDER = 128;
/** From this order on, the memory that a full matrix takes counts for more than its speed. */
const LEAST_LARGE_ORDER = 4096;
/** Slicing finds an eigenvalue in about the time in which LAPACK's reduction finds this many. */
const COST_OF_SLICING = 32;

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

/** A copy of A's array with room for `kd` diagonals below the main one. */
function widened(a: Band, kd: number): FloatArray {
  const [from, to] = [a.kl + 1, kd + 1].map((height) => height * widthOf(a.dtype));
  const data = createData(a.dtype, (kd + 1) * a.cols);
  for (let j = 0; j < a.cols; j++) for (let k = 0; k < from; k++) data[k + j * to] = a.data[k + j * from];
  return data;
}

function* driverValues({ a, b }: Scaled<Band>): Steps<FloatArray> {
  const ka = Math.max(a.kl, b?.kl ?? 0);
  const args = { jobz: 'N', uplo: 'L', n: a.rows, ab: widened(a, ka) } as const;
  const { w, info } = yield* b
    ? hbgv(a.dtype, { ...args, ka, kb: b.kl, bb: widened(b, b.kl) })
    : hbev(a.dtype, { ...args, kd: ka });
  assertConverged(info, b ? 'sbgv' : 'sbev');
  return w;
}

/** The values of a definite tridiagonal A with a diagonal B by dqds, which keeps small ones; nothing for any other. */
function* tridiagonalValues({ a, b }: Scaled<Band>): Steps<FloatArray | undefined> {
  if (a.kl !== 1 || (b && b.kl > 0)) return undefined;
  const { rows: n, data } = a;
  const width = widthOf(a.dtype);
  const masses = b ? diagonalOf(b) : new Float64Array(n).fill(1);
  const d = diagonalOf(a).map((entry, i) => entry / masses[i]);
  const e = d.subarray(1).map((_, i) => {
    const at = (2 * i + 1) * width;
    return Math.hypot(data[at], width === 2 ? data[at + 1] : 0) / Math.sqrt(masses[i] * masses[i + 1]);
  });
  return (yield* pteqr('float64', { compz: 'N', n, d, e })).info === 0 ? d.sort() : undefined;
}

/** Many eigenvalues: LAPACK's, of which slicing replaces those that a graded pencil has lost. */
function* manyValues(pencil: Scaled<Band>, first: number, end: number, checked: boolean): Steps<FloatArray> {
  const { a, sizes } = pencil;
  const spread = harmlessSpread(a.rows);
  const [least, greatest] = extremesOf(sizes);
  const exact = checked && greatest > spread * least ? yield* tridiagonalValues(pencil) : undefined;
  if (exact) return exact.slice(first, end);
  const w = yield* driverValues(pencil);
  const norm = largestOf(w);
  if (checked && Math.max(greatest, norm / (2 * a.kl + 1)) > spread * least) {
    const from = Math.max(first, w.findLastIndex((value) => value <= -norm / spread) + 1);
    const to = Math.min(end, w.findLastIndex((value) => value < norm / spread) + 1);
    if (from < to) w.set((yield* slicedPairs(pencil, 'N', from, to)).w.sort(), from);
  }
  return w.slice(first, end);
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
  if (jobz === 'V' || COST_OF_SLICING * (end - first) <= n) return yield* slicedPairs(pencil, jobz, first, end, around);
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
