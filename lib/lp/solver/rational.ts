import { abs, normInf } from '../proof/exact.js';

/** The denominator of the first convergent of p/q that is within 1/precision of it. */
function denominator(p: bigint, q: bigint, precision: bigint): bigint {
  let [before, current] = [0n, 1n];
  // In Euclid's algorithm, |current·p/q − numerator| = remainder/q.
  for (let [divisor, remainder] = [q, p % q]; remainder * precision > q * current; ) {
    [before, current] = [current, before + (divisor / remainder) * current];
    [divisor, remainder] = [remainder, divisor % remainder];
  }
  return current;
}

/**
 * Guesses the small integers to which y is proportional, given that `bits` of it are right.
 * A vertex such as (1, −⅓) has no binary form, and only its exact form can prove that a distance is zero.
 */
export function simplestMultiple(y: bigint[], bits: number): bigint[] {
  const size = normInf(y);
  if (size === 0n) return y;
  const precision = 1n << BigInt(bits);
  let common = 1n;
  for (const entry of y) if (common < precision) common *= denominator(abs(entry) * common, size, precision / common);
  return y.map((entry) => (2n * entry * common + (entry < 0n ? -size : size)) / (2n * size));
}
