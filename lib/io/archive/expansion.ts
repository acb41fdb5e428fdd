// How far compressed data may expand.
import { constants } from 'node:buffer';
import { LapackError } from '../../error.js';
import { formatBytes, MAX_BYTES } from '../limits.js';

// Numbers compress 2 to 10 times and zeros 1000 times, so a high ratio is suspect only once the result is large.
export const SUSPECT_RATIO = 100;
const ALWAYS_ALLOWED = 2 ** 28;

/** The most that `size` bytes may expand to. A `maxBytes` replaces the guard against bombs. */
export function expansionLimit(size: number, maxBytes: number | undefined): number {
  const plausible = Math.min(Math.max(ALWAYS_ALLOWED, SUSPECT_RATIO * size), MAX_BYTES);
  return Math.floor(Math.min(maxBytes ?? plausible, constants.MAX_LENGTH));
}

/** What the parts of one file may expand to, all together. */
export class Allowance {
  private readonly limit: number;
  private used = 0;

  constructor(size: number, maxBytes: number | undefined) {
    this.limit = expansionLimit(size, maxBytes);
  }

  /** To be called before the memory is taken. */
  spend(bytes: number): void {
    this.used += bytes;
    if (this.used <= this.limit) return;
    throw new LapackError(
      'ERR_TOO_LARGE',
      `the file expands beyond the limit of ${formatBytes(this.limit)}. If you trust it, allow more with { maxBytes: N }`,
    );
  }
}
