// Where to cut the spectrum next.

/** Well clear of the rounding errors in a count, next to the scale of the eigenvalues. */
export const CLEARANCE = 2 ** -40;
/** A little off the middle, so that no cut meets an eigenvalue that is a round number. */
const HALF = Math.SQRT2 / 2.8;

/** A point of the spectrum, and the number of eigenvalues up to it. */
export interface Cut {
  at: number;
  below: number;
}

/** The eigenvalues above `low` and up to `high`. */
export interface Slice {
  low: Cut;
  high: Cut;
  /** Whether the last cut left all the eigenvalues on one side, so that they are far from evenly spread. */
  uneven?: boolean;
}

/** How far a slice is from zero. */
export const distanceOf = ({ low, high }: Slice): number => Math.max(0, low.at, -high.at);

/** Where to cut a slice that spans orders of magnitude, and nothing for any other. */
export function geometricCut(slice: Slice, least: number, greatest: number): number | undefined {
  const [low, high] = [slice.low.at, slice.high.at];
  const [near, far] = [Math.max(least, distanceOf(slice)), Math.max(-low, high)];
  if (far <= 16 * near) return undefined;
  // Just below zero, where a semidefinite spectrum starts.
  if (low < -least && high > least) return -CLEARANCE * least;
  return (high > -low ? 2 : -2) * HALF * Math.sqrt(near) * Math.sqrt(Math.min(far, 32 * Math.max(near, greatest)));
}

/** The fraction of a slice at which to cut off most of what is not wanted, were its eigenvalues evenly spread. */
export function fractionOf({ low, high, uneven }: Slice, first: number, end: number): number {
  const [before, after, count] = [first - low.below, high.below - end, high.below - low.below];
  if (uneven || 2 * Math.max(before, after) <= count) return HALF;
  const kept = Math.max(1 / 16, (2 * HALF * (count - Math.max(before, after) + 1)) / (count + 1));
  return after > before ? kept : 1 - kept;
}
