import type { Enclosure } from './proof/enclosure.js';
import type { Member } from './proof/system.js';

/** What has been proved about a family so far. */
export interface Knowledge {
  /** A lower bound on each member. */
  lower: Float64Array;
  /** The least of `lower` among the members that were examined: the result can be no better. */
  floor: number;
  /** An upper bound on the distance, and the row that gave it. */
  upper: number;
  at?: Member;
}

export function noKnowledge(count: number): Knowledge {
  return { lower: new Float64Array(count), floor: Infinity, upper: Infinity };
}

/** Adds what another thread has proved. */
export function merge(known: Knowledge, other: Knowledge): void {
  for (const [k, bound] of other.lower.entries()) known.lower[k] = Math.max(known.lower[k], bound);
  known.floor = Math.min(known.floor, other.floor);
  if (other.upper < known.upper || !known.at) Object.assign(known, { upper: other.upper, at: other.at });
}

/** The distance is the least of the members, so one that was never bounded counts as 0. */
export function distanceOf({ lower, upper }: Knowledge): Enclosure {
  return { lower: lower.reduce((least, bound) => Math.min(least, bound), Infinity), upper };
}
