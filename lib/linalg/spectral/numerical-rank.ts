import type { FloatArray } from '../../arrays.js';
import { describe } from '../../error.js';
import type { Dense } from '../../matrix/dense.js';
import { epsOf } from '../../matrix/dtype.js';
import { checkOptions, invalid } from '../../matrix/options.js';

/** The options of the functions that decide a rank. */
export interface RankOptions {
  /** Singular values up to this fraction of the largest count as zero. The default is max(m, n)·2·eps. */
  tolerance?: number | undefined;
}

/** Checks the options, and gives the tolerance for `a`. */
export function toleranceOf(routine: string, a: Dense, options: RankOptions | undefined): number {
  const { tolerance = Math.max(a.rows, a.cols) * 2 * epsOf(a.dtype) } = checkOptions(routine, options, ['tolerance']);
  if (!Number.isFinite(tolerance) || tolerance < 0) {
    throw invalid('tolerance', `must be a finite number from 0, but got ${describe(tolerance)}`);
  }
  return tolerance;
}

/** How many of the singular values `s` are significant. */
export const rankAt = (s: FloatArray, tolerance: number): number =>
  s.findLastIndex((sigma) => sigma > tolerance * s[0]) + 1;

/** Checks the options, and gives the function that counts the significant singular values of `a`. */
export function rankRule(routine: string, a: Dense, options: RankOptions | undefined): (s: FloatArray) => number {
  const tolerance = toleranceOf(routine, a, options);
  return (s) => rankAt(s, tolerance);
}
