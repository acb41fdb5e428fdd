// Chosen eigenpairs of a band pencil. Counts of inertia cut the spectrum into slices of a few eigenvalues, and a slice is
// done only when it has given as many orthogonal eigenvectors as its counts demand. So none is missed.
import type { Steps } from '../../../call/steps.js';
import { LapackError } from '../../../error.js';
import type { Band } from '../../../matrix/band.js';
import { dense } from '../../../matrix/dense.js';
import { epsOf, widthOf } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';
import { extremesOf } from '../grading.js';
import { CLEARANCE, type Cut, distanceOf, fractionOf, geometricCut, type Slice } from './cuts.js';
import type { Job, Pairs } from './driver.js';
import type { Scaled } from './units.js';

const hbslice = family('hbslice');

/** The most eigenvalues in a slice. More would save factorizations, but cost memory and orthogonalization. */
const MOST_IN_SLICE = 16;
/** Counts cannot tell apart eigenvalues that are closer than this, next to their scale. */
const RESOLUTION = 16 * epsOf('float64');
/** The backward errors that are accepted, in units of eps·‖A‖: of any slice, and of one too thin to be halved. */
const [MOST_RESIDUAL, MOST_CLUSTER_RESIDUAL] = [64, 1024];

const arraysOf = ({ a, b, sizes }: Scaled<Band>) => ({
  n: a.rows,
  ka: a.kl,
  a: a.data,
  kb: b?.kl ?? -1,
  b: b?.data,
  sizes,
});

function noConvergence(): LapackError {
  const message = 'the iteration on the band did not converge; a full Matrix is solved in another way';
  return new LapackError('ERR_NO_CONVERGENCE', message, { routine: 'eigh' });
}

export function* cutAt(pencil: Scaled<Band>, at: number): Steps<Cut> {
  if (!Number.isFinite(2 * at)) return { at: at * Infinity, below: at < 0 ? 0 : pencil.a.rows };
  const { below } = yield* hbslice(pencil.a.dtype, { ...arraysOf(pencil), shift: at });
  if (below < 0) throw noConvergence();
  return { at, below };
}

/** Cuts just outside an interval. An eigenvalue on an end is then found, and can be judged by its value. */
export function* cutsAround(pencil: Scaled<Band>, low: number, high: number): Steps<[Cut, Cut]> {
  const [least] = extremesOf(pencil.sizes);
  const margin = (end: number): number => CLEARANCE * Math.max(least, Math.min(Math.abs(end), Number.MAX_VALUE));
  return [yield* cutAt(pencil, low - margin(low)), yield* cutAt(pencil, high + margin(high))];
}

/** As {@link slicedPairs}, but with no result if a slice that cannot be halved does not yield what its counts demand. */
function* attempt(
  pencil: Scaled<Band>,
  jobz: Job,
  first: number,
  end: number,
  around?: [Cut, Cut],
): Steps<Pairs | undefined> {
  const { rows: n, dtype } = pencil.a;
  const [least, greatest] = extremesOf(pencil.sizes);
  const [w, z] = [new Float64Array(end - first), dense(dtype, n, jobz === 'V' ? end - first : 0)];
  const height = n * widthOf(dtype);
  let found = 0;

  /** Looks for `count` pairs around the middle of a slice, and keeps `kept` of them from number `skipped` on. */
  function* search({ low, high }: Slice, count: number, skipped: number, kept: number, tolerance: number) {
    const radius = (high.at - low.at) / 2;
    const earlier = jobz === 'V' ? { found, known: w, z: z.data } : {};
    const result = yield* hbslice(dtype, { ...arraysOf(pencil), shift: low.at + radius, radius, count, ...earlier });
    if (result.below < 0) throw noConvergence();
    if (!(result.residual <= tolerance)) return { at: low.at + radius, below: result.below };
    w.set(result.w.subarray(skipped, skipped + kept), found);
    if (jobz === 'V') z.data.set(result.x.subarray(skipped * height, (skipped + kept) * height), found * height);
    found += kept;
    return undefined;
  }

  /** Any orthogonal vectors of a cluster will do, and one value stands for all. */
  function* takeFromCluster(slice: Slice, wanted: number): Steps<boolean> {
    for (const stop = found + wanted; found < stop; ) {
      const count = jobz === 'V' ? Math.min(MOST_IN_SLICE, stop - found) : 1;
      if (yield* search(slice, count, 0, count, MOST_CLUSTER_RESIDUAL)) return false;
      if (jobz === 'V') continue;
      w.fill(w[found - 1], found, stop);
      found = stop;
    }
    return true;
  }

  const [low, high] = around ?? [yield* cutAt(pencil, -Infinity), yield* cutAt(pencil, Infinity)];
  const pending: Slice[] = [{ low, high }];
  for (let slice = pending.pop(); slice; slice = pending.pop()) {
    const { low, high } = slice;
    const [from, count] = [Math.max(first, low.below), high.below - low.below];
    const wanted = Math.min(end, high.below) - from;
    if (wanted <= 0) continue;
    const width = high.at - low.at;
    if (width <= RESOLUTION * Math.max(least, distanceOf(slice))) {
      if (yield* takeFromCluster(slice, wanted)) continue;
      return undefined;
    }
    const geometric = geometricCut(slice, least, greatest);
    const cut =
      geometric === undefined && count <= Math.min(MOST_IN_SLICE, wanted + 6)
        ? yield* search(slice, count, from - low.below, wanted, MOST_RESIDUAL)
        : yield* cutAt(pencil, geometric ?? low.at + width * fractionOf(slice, first, end));
    if (cut === undefined) continue;
    if (!Number.isFinite(cut.at)) throw noConvergence();
    // Rounding errors can keep counts from ascending.
    cut.below = Math.max(low.below, Math.min(high.below, cut.below));
    const uneven = geometric === undefined && (cut.below === low.below || cut.below === high.below);
    pending.push({ low, high: cut, uneven }, { low: cut, high, uneven });
    // Soft modes go first: making one orthogonal to a stiff mode would spoil its tiny components.
    pending.sort((p, q) => distanceOf(q) - distanceOf(p));
  }
  return { w, z };
}

/**
 * The eigenpairs from number `first` up to `end`, in no order. `around` are cuts that enclose them. With `jobz` 'N',
 * `z` has no columns.
 */
export function* slicedPairs(
  pencil: Scaled<Band>,
  jobz: Job,
  first: number,
  end: number,
  around?: [Cut, Cut],
): Steps<Pairs> {
  const [least, greatest] = extremesOf(pencil.sizes);
  // A soft mode in which stiff rows move together is only as sharp as those rows' rounding errors, which then make the
  // counts contradict each other. So the rows are taken to be ever larger, until the slices are no finer than that.
  const step = Math.max(1024, greatest ** (1 / 8) / least ** (1 / 8));
  for (let floor = least; ; floor = Math.min(greatest, floor * step)) {
    const sizes = pencil.sizes.map((size) => Math.max(size, floor));
    const pairs = yield* attempt({ ...pencil, sizes }, jobz, first, end, around);
    if (pairs) return pairs;
    if (floor === greatest) throw noConvergence();
  }
}
