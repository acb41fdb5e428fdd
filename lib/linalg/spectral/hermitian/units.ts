// Exact changes of units, after which B's diagonal is near 1 and the sizes of A's rows lie around 1.
import type { FloatArray } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { type Band, isBand } from '../../../matrix/band.js';
import { type Dense, dense } from '../../../matrix/dense.js';
import { widthOf } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';
import { inRange, rescale, scale, timesPowerOfTwo } from '../../arithmetic/scaling.js';
import { extremesOf } from '../grading.js';
import type { Pairs } from './driver.js';

const hesizes = family('hesizes');
const lapmt = family('lapmt');

/** A private Hermitian matrix: in full, or as its lower band with `ku` = 0. */
export type Hermitian = Dense | Band;

/** The pencil (2^−`exponent`·D·A·D, D·B·D), in double precision. */
export interface Scaled<M extends Hermitian> {
  a: M;
  b: M | undefined;
  /** The diagonal of D, unless it is the identity. */
  d: Float64Array | undefined;
  exponent: number;
  /** Those of the rows of `a`, with |aᵢⱼ| ≲ sqrt(sizes[i]·sizes[j]). */
  sizes: Float64Array;
}

/** The largest size leaves this much room below overflow, for sums of entries. */
const GREATEST_EXPONENT = 1000;

const strideOf = (a: Hermitian): number => (isBand(a) ? a.kl : a.rows);

/** The array of either storage, as a full matrix. */
export const storageOf = (a: Hermitian): Dense => (isBand(a) ? dense(a.dtype, a.kl + 1, a.cols, a.data) : a);

export function diagonalOf(a: Hermitian): Float64Array {
  const diagonal = new Float64Array(a.rows);
  const step = (strideOf(a) + 1) * widthOf(a.dtype);
  for (let i = 0; i < a.rows; i++) diagonal[i] = a.data[i * step];
  return diagonal;
}

/** The powers of two nearest to 1/√sizes. */
export const inverseRoots = (sizes: Float64Array): Float64Array =>
  sizes.map((size) => 2 ** -Math.round(Math.log2(size) / 2));

/** Replaces A by D·A·D. */
export function congruence<M extends Hermitian>(a: M, d: Float64Array): M {
  const { rows: n, data } = a;
  const [width, stride] = [widthOf(a.dtype), strideOf(a)];
  for (let j = 0; j < n; j++) {
    const [first, end] = isBand(a) ? [j, Math.min(n, j + a.kl + 1)] : [0, n];
    for (let i = first, k = (first + j * stride) * width; i < end; i++) {
      const factor = d[i] * d[j];
      for (let part = 0; part < width; part++, k++) {
        data[k] = factor < Infinity ? data[k] * factor : data[k] * d[i] * d[j];
      }
    }
  }
  return a;
}

/** Scales a pencil of order at least 1 in place. B's diagonal must be positive. */
export function* scaled<M extends Hermitian>(a: M, b: M | undefined): Steps<Scaled<M>> {
  const d = b && inverseRoots(diagonalOf(b));
  if (b && d) {
    congruence(b, d);
    inRange(storageOf(congruence(a, d)), 'eigh');
  }
  const kd = isBand(a) ? a.kl : a.rows - 1;
  const { sizes } = yield* hesizes(a.dtype, { n: a.rows, kd, stride: strideOf(a), a: a.data });
  const [least, greatest] = extremesOf(sizes).map(Math.log2);
  const middle = Math.round((least + greatest) / 2);
  const exponent = Math.max(Math.abs(middle) < 64 ? 0 : middle, Math.ceil(greatest) - GREATEST_EXPONENT);
  scale(storageOf(a), -exponent);
  scale(dense('float64', a.rows, 1, sizes), -exponent);
  return { a, b, d, exponent, sizes: (sizes as Float64Array).map((size) => Math.max(size, Number.MIN_VALUE)) };
}

/** Eigenpairs of the scaled pencil, in any order, as those of the pencil as given. `z` may have no columns. */
export function* unscaled({ d, exponent }: Scaled<Hermitian>, w: FloatArray, z: Dense): Steps<Pairs> {
  if (z.cols > 0) {
    const k = Int32Array.from(w, (_, j) => j + 1).sort((i, j) => w[i - 1] - w[j - 1]);
    yield* lapmt(z.dtype, { forwrd: true, m: z.rows, n: z.cols, x: z.data, k });
  }
  return { w: w.sort().map((value) => timesPowerOfTwo(value, exponent)), z: rescale(z, d, 1, undefined, 1) };
}
