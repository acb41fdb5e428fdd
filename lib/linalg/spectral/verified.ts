// What `accuracy: 'verified'` of eigh, svd and eig share. See docs/verified-spectra.md.
import type { DType, FloatArray, Owned } from '../../arrays.js';
import { LapackError } from '../../error.js';
import { type Band, expandBand, isBand } from '../../matrix/band.js';
import { assertFinite, type Dense } from '../../matrix/dense.js';
import { createData, isSingle, widthOf } from '../../matrix/dtype.js';
import { matrixOrBandOf } from '../../matrix/input.js';

/** How much work `eigh`, `svd` and `eig` do. */
export type SpectralAccuracy = 'auto' | 'fast' | 'verified';

export const ACCURACIES = ['auto', 'fast', 'verified'] as const;

/** The result `R`, whose `errorBounds` are sure to be there under 'verified'. */
export type SpectrumAt<R, C extends SpectralAccuracy> = [C] extends ['verified']
  ? R & { errorBounds: Owned<Float64Array> }
  : R;

/** Values of one type, and a bound on the error of each. */
export interface Enclosures {
  values: FloatArray;
  errorBounds: Float64Array;
}

/** The eigenpairs from number `first` on, in double precision. */
export interface ProvedPairs extends Enclosures {
  first: number;
  vectors: Dense;
}

/** In the order of `SpectrumOutcome` in addon/verified/spectra/eigenproblem.h. */
const OUTCOMES = ['proved', 'unproved', 'unsafeArithmetic'] as const;

/** A proof takes some twenty full matrices, which a user who passes a band may not expect. */
export const MOST_BAND_ORDER = 4096;

export const notVerified = (message: string, argument: string): LapackError =>
  new LapackError('ERR_NOT_VERIFIED', message, { argument });

/** Whether the `info` of a native proof says that it held. */
export function isProved(info: number): boolean {
  if (OUTCOMES[info] !== 'unsafeArithmetic') return OUTCOMES[info] === 'proved';
  const needs = 'a proof needs rounding to nearest and gradual underflow';
  throw new LapackError('ERR_NOT_VERIFIED', `${needs}, but other native code has changed them on this thread`);
}

export function assertProved(info: number, cause: string, argument: string): void {
  if (!isProved(info)) throw notVerified(cause, argument);
}

export function refuseLargeBand(a: Dense | Band, name: string): void {
  if (!isBand(a) || Math.max(a.rows, a.cols) <= MOST_BAND_ORDER) return;
  const limit = `a band is expanded only up to order ${MOST_BAND_ORDER}, but ${name} is ${a.rows}×${a.cols}`;
  throw notVerified(`the proof needs full matrices, and ${limit}. Pass Matrix.from(${name}) to allow it`, name);
}

/** The finite, full form of the matrix A that is to have a proof. */
export function provable(input: unknown): Dense {
  const given = matrixOrBandOf(input, 'A');
  refuseLargeBand(given, 'A');
  const a = isBand(given) ? expandBand(given) : given;
  assertFinite(a, 'A');
  return a;
}

export function overflow(what: string, dtype: DType): LapackError {
  const way = isSingle(dtype)
    ? 'single precision. Scale A, or pass it in double precision'
    : 'double precision. Scale A';
  return notVerified(`${what} overflows ${way}`, 'A');
}

/** At least bound + distance, where the distance was rounded up to twice. Sums that underflow are exact. */
const widened = (bound: number, distance: number): number =>
  distance === 0 ? bound : (bound + distance) * (1 + 2 ** -50);

/**
 * Where an enclosure holds zero it proves no digit, and the value that was `proposed` is kept if it lies inside: it may
 * well be right, as in a matrix that is graded over the whole range. The values stay in order.
 */
export function keepProposals({ values, errorBounds }: Enclosures, proposed: FloatArray, order: 1 | -1): void {
  const moveTo = (k: number, value: number): void => {
    errorBounds[k] = widened(errorBounds[k], Math.abs(value - values[k]));
    values[k] = value;
  };
  for (let k = 0; k < values.length; k++) {
    if (Math.max(Math.abs(values[k]), Math.abs(proposed[k] - values[k])) <= errorBounds[k]) moveTo(k, proposed[k]);
    if (k > 0 && order * values[k] < order * values[k - 1]) moveTo(k, values[k - 1]);
  }
}

/** The enclosures from `first` up to `end` with values of type `dtype`, each of which is called `what`. */
export function rounded(
  all: Enclosures,
  dtype: DType,
  [first, end]: readonly [number, number],
  what: string,
): Enclosures {
  const width = widthOf(dtype);
  const values = createData(dtype, end - first);
  values.set(all.values.subarray(first * width, end * width));
  const errorBounds = all.errorBounds.slice(first, end).map((bound, k) => {
    let moved = 0;
    for (let p = k * width; p < (k + 1) * width; p++) moved += Math.abs(values[p] - all.values[first * width + p]);
    return widened(bound, moved);
  });
  if (errorBounds.every(Number.isFinite)) return { values, errorBounds };
  throw overflow(what, dtype);
}
