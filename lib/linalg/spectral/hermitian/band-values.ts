// Many eigenvalues of a band pencil at once, by LAPACK's reduction to tridiagonal form.
import type { FloatArray } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import type { Band } from '../../../matrix/band.js';
import { largestOf } from '../../../matrix/dense.js';
import { createData, widthOf } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';
import { extremesOf, harmlessSpread } from '../grading.js';
import { cutAt, slicedPairs } from './slicing.js';
import type { Scaled } from './units.js';

const hbev = family('sbev', 'hermitian');
const hbgv = family('sbgv', 'hermitian');

/** Slicing finds an eigenvalue in about the time in which a reduction finds this many. */
const COST_OF_SLICING = 32;
/** A reduction with the shift s serves the eigenvalues within this factor of s, which lose about as much. */
const REACH = 32;

/** Whether one reduction of a band of order n is faster than slicing for `count` eigenvalues. */
export const suitsReduction = (n: number, count: number): boolean => COST_OF_SLICING * count > n;

/** A new band with `kl` diagonals below the main one: the sum of the `terms`, each times its factor. */
function combination(kl: number, ...terms: [Band, number][]): Band {
  const [[first]] = terms;
  const data = createData(first.dtype, (kl + 1) * first.cols);
  for (const [a, factor] of terms) {
    const [from, to] = [a.kl + 1, kl + 1].map((height) => height * widthOf(a.dtype));
    for (let j = 0; j < a.cols; j++) for (let k = 0; k < from; k++) data[k + j * to] += factor * a.data[k + j * from];
  }
  return { ...first, kl, data };
}

/** There are none if the driver fails, as it can on eigenvalues that span most of the range. */
function* driverValues(a: Band, b: Band | undefined): Steps<FloatArray | undefined> {
  const ka = Math.max(a.kl, b?.kl ?? 0);
  const args = { jobz: 'N', uplo: 'L', n: a.rows, ab: combination(ka, [a, 1]).data } as const;
  const { w, info } = yield* b
    ? hbgv(a.dtype, { ...args, ka, kb: b.kl, bb: b.data.slice() })
    : hbev(a.dtype, { ...args, kd: ka });
  return info === 0 && Number.isFinite(largestOf(w)) ? w : undefined;
}

/** The eigenvalues by way of 1/(λ + shift), those of (B, A + shift·B), among which the huge ones do no harm. */
function* shiftedValues({ a, b }: Scaled<Band>, shift: number): Steps<FloatArray | undefined> {
  const width = widthOf(a.dtype);
  const mass = b ?? { ...a, kl: 0, data: createData(a.dtype, a.rows).map((_, k) => Number(k % width === 0)) };
  const reciprocals = yield* driverValues(mass, combination(Math.max(a.kl, mass.kl), [a, 1], [mass, shift]));
  return reciprocals?.reverse().map((value) => 1 / value - shift);
}

/** Finds `w` again from `first` up to `end`: by a shifted reduction for each crowded scale, and the rest by slicing. */
function* recover(pencil: Scaled<Band>, w: FloatArray, first: number, end: number, least: number): Steps<void> {
  const n = pencil.a.rows;
  function* slice(from: number, to: number): Steps<void> {
    if (from < to) w.set((yield* slicedPairs(pencil, 'N', from, to)).w.sort(), from);
  }
  let [done, from] = [first, Math.max(first, (yield* cutAt(pencil, least / REACH ** 2)).below)];
  for (let shift = least; suitsReduction(n, end - from); shift *= REACH ** 2) {
    const to = Math.max(from, Math.min(end, (yield* cutAt(pencil, shift * REACH)).below));
    const suits = suitsReduction(n, to - from) && (yield* cutAt(pencil, -shift / 2)).below === 0;
    const values = suits ? yield* shiftedValues(pencil, shift) : undefined;
    if (values) {
      yield* slice(done, from);
      w.set(values.subarray(from, to), from);
      done = to;
    }
    from = to;
  }
  yield* slice(done, end);
}

/** The eigenvalues from number `first` up to `end`. If they are `checked`, a graded pencil keeps its small ones. */
export function* manyValues(pencil: Scaled<Band>, first: number, end: number, checked: boolean): Steps<FloatArray> {
  const { a, b, sizes } = pencil;
  const w = yield* driverValues(a, b);
  if (w === undefined) return (yield* slicedPairs(pencil, 'N', first, end)).w.sort();
  const [least, greatest] = extremesOf(sizes);
  const norm = largestOf(w);
  if (checked && Math.max(greatest, norm / (2 * a.kl + 1)) > harmlessSpread(a.rows) * least) {
    const upTo = (limit: number): number => w.findLastIndex((value) => value <= limit) + 1;
    yield* recover(pencil, w, Math.max(first, upTo(-norm / REACH ** 2)), Math.min(end, upTo(norm / REACH ** 2)), least);
  }
  return w.slice(first, end);
}
