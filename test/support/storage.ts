// Between `Dense` and the arrays that routines take. Whatever holds no entry is NaN, so that reading it shows.
import type { FloatArray, Layout } from '../../lib/arrays.js';
import { column, Dense, type Scalar } from './dense.js';
import type { Precision } from './precisions.js';

/** Where a scheme keeps entry (i, j), in elements, or undefined if it does not. */
type Place = (i: number, j: number) => number | undefined;

function store(p: Precision, a: Dense, length: number, place: Place): FloatArray {
  const data = new p.Array(p.complex ? 2 * length : length).fill(Number.NaN);
  a.entries.forEach((z, k) => {
    const at = place(k % a.rows, Math.floor(k / a.rows));
    if (at === undefined) return;
    if (p.complex) data.set([z.re, z.im], 2 * at);
    else data[at] = z.re;
  });
  return data;
}

function load(p: Precision, data: ArrayLike<number>, m: number, n: number, place: Place): Dense {
  return new Dense(m, n, (i, j) => {
    const at = place(i, j);
    if (at === undefined) return 0;
    return p.complex ? { re: data[2 * at], im: data[2 * at + 1] } : data[at];
  });
}

const inTriangle = (uplo: string | undefined, i: number, j: number): boolean =>
  uplo === 'U' ? i <= j : uplo === 'L' ? i >= j : true;

export interface FullOptions {
  /** The leading dimension; by default there is no padding. */
  ld?: number;
  layout?: Layout;
  /** Keep only this triangle. The other is NaN in the array, and zero in the matrix. */
  uplo?: string;
}

function full(m: number, n: number, { layout, uplo, ld = layout === 'row' ? n : m }: FullOptions): [number, Place] {
  const place: Place = (i, j) => (!inTriangle(uplo, i, j) ? undefined : layout === 'row' ? i * ld + j : i + j * ld);
  return [ld * (layout === 'row' ? m : n), place];
}

export const toFull = (p: Precision, a: Dense, options: FullOptions = {}): FloatArray =>
  store(p, a, ...full(a.rows, a.cols, options));

export const fromFull = (p: Precision, data: ArrayLike<number>, m: number, n: number, options: FullOptions = {}) =>
  load(p, data, m, n, full(m, n, options)[1]);

function band(kl: number, ku: number, ld: number): Place {
  return (i, j) => (i - j <= kl && j - i <= ku ? ku + i - j + j * ld : undefined);
}

/** Column-major band storage. To leave room for an LU factor, pass kl + ku as `ku`. */
export const toBand = (p: Precision, a: Dense, kl: number, ku: number, ld = kl + ku + 1): FloatArray =>
  store(p, a, ld * a.cols, band(kl, ku, ld));

export function fromBand(p: Precision, data: FloatArray, m: number, n: number, kl: number, ku: number, ld?: number) {
  return load(p, data, m, n, band(kl, ku, ld ?? kl + ku + 1));
}

/** The (kl, ku) of one triangle of a band: `toBand(p, a, ...halfBand(uplo, kd))`. */
export const halfBand = (uplo: string, kd: number): [number, number] => (uplo === 'U' ? [0, kd] : [kd, 0]);

function packed(n: number, uplo: string): Place {
  return (i, j) => (inTriangle(uplo, i, j) ? i + (j * (uplo === 'U' ? j + 1 : 2 * n - j - 1)) / 2 : undefined);
}

/** One triangle, packed by columns. */
export const toPacked = (p: Precision, a: Dense, uplo: string): FloatArray =>
  store(p, a, (a.rows * (a.rows + 1)) / 2, packed(a.rows, uplo));

/** The stored triangle; the other is zero. */
export const fromPacked = (p: Precision, data: FloatArray, n: number, uplo: string): Dense =>
  load(p, data, n, n, packed(n, uplo));

function strided(n: number, inc: number): Place {
  return (i) => (inc < 0 ? i - n + 1 : i) * inc;
}

/** A vector with an increment, which runs backwards if that is negative. For a real array pass `realOf(p)`. */
export function toVector(p: Precision, values: Dense | ArrayLike<Scalar>, inc = 1): FloatArray {
  const x = values instanceof Dense ? values : column(values);
  return store(p, x, x.rows && 1 + (x.rows - 1) * Math.abs(inc), strided(x.rows, inc));
}

/** A column of n elements, by default the whole array. */
export function fromVector(p: Precision, data: ArrayLike<number>, n = data.length / (p.complex ? 2 : 1), inc = 1) {
  return load(p, data, n, 1, strided(n, inc));
}
