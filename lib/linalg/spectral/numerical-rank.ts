import type { FloatArray } from '../../arrays.js';
import type { Steps } from '../../call/steps.js';
import { describe } from '../../error.js';
import { copyOf, type Dense } from '../../matrix/dense.js';
import { epsOf, promote } from '../../matrix/dtype.js';
import { checkOptions, invalid } from '../../matrix/options.js';
import { singularFactors } from './svd.js';

/** The options of the functions that decide a rank. */
export interface RankOptions {
  /** Singular values up to this fraction of the largest count as zero. The default is max(m, n)·2·eps, at most 2⁻¹³. */
  tolerance?: number | undefined;
}

/**
 * The default tolerance grows with the size, for the errors of the factorization and not for those of the data. Beyond
 * this it would drop what single precision plainly tells apart. addon/solvers/least-squares/rank.cc has the same limit.
 */
const MOST_TOLERANCE = 2 ** -13;

export function checkTolerance(tolerance: number | undefined): number | undefined {
  if (tolerance === undefined || (Number.isFinite(tolerance) && tolerance >= 0)) return tolerance;
  throw invalid('tolerance', `must be a finite number from 0, but got ${describe(tolerance)}`);
}

/** How many of the singular values `s` are significant. */
const rankAt = (s: FloatArray, tolerance: number): number => s.findLastIndex((sigma) => sigma > tolerance * s[0]) + 1;

/** Checks the options, and gives the SVD of a private, column-major A, which it may destroy, with its numerical rank. */
export function* rankedFactors(
  routine: string,
  a: Dense,
  options: RankOptions | undefined,
  vectors: 'none' | 'thin' | 'full',
): Steps<{ u: Dense; s: FloatArray; vt: Dense; rank: number }> {
  const given = checkTolerance(checkOptions(routine, options, ['tolerance']).tolerance);
  const noise = given ?? Math.max(a.rows, a.cols) * 2 * epsOf(a.dtype);
  const tolerance = given ?? Math.min(noise, MOST_TOLERANCE);
  const factors = yield* singularFactors(tolerance < noise ? copyOf(a) : a, vectors);
  const rank = rankAt(factors.s, tolerance);
  if (rank === rankAt(factors.s, noise)) return { ...factors, rank };
  // A singular value between the two may be a rounding error. Double precision tells.
  const { u, s, vt } = yield* singularFactors(copyOf(a, promote(a.dtype, 'float64')), vectors);
  return { u: copyOf(u, a.dtype), s: Float32Array.from(s), vt: copyOf(vt, a.dtype), rank: rankAt(s, tolerance) };
}
