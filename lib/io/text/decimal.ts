// Decimal to binary with correct rounding, by Ziv's strategy: evaluate in doubled precision, and give up in the rare
// case that the error of that evaluation could change the rounding.
import { productError } from '../../linalg/arithmetic/doubled.js';

/** Beyond this power of ten a term of the product could overflow or underflow. */
const MAX_POWER = 260;
/** Far above the evaluation's error, which is below 2⁻³⁰ ulp. */
const MARGIN = 1 + 2 ** -20;

/** 10^k as the sum of two doubles, at 2·(k + MAX_POWER). Filled in as the powers are met. */
const powers = new Float64Array(2 * (2 * MAX_POWER + 1));

/** The powers of ten that are doubles. */
const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));

/**
 * The double nearest to (high·10^lowDigits + low)·10^power, or NaN if that takes longer arithmetic to tell. `high`
 * and `low` are integers below 10¹⁵. Digits dropped after the 27th do not matter.
 */
export function nearestDouble(high: number, low: number, lowDigits: number, power: number): number {
  if (lowDigits === 0 && power >= -22 && power <= 22) {
    return power < 0 ? high / EXACT_POWERS[-power] : high * EXACT_POWERS[power];
  }
  if (!(power >= -MAX_POWER && power <= MAX_POWER)) return Number.NaN;
  const at = 2 * (power + MAX_POWER);
  if (powers[at] === 0) fillPower(power, at);

  const shifted = high * EXACT_POWERS[lowDigits];
  const m = shifted + low;
  const mTail = shifted - m + low + productError(high, EXACT_POWERS[lowDigits], shifted);
  const p = m * powers[at];
  const pTail = productError(m, powers[at], p) + (m * powers[at + 1] + mTail * powers[at]);
  const rounded = p + pTail;
  const rest = p - rounded + pTail;
  return rounded + rest * MARGIN === rounded ? rounded : Number.NaN;
}

function fillPower(power: number, at: number): void {
  // 10^power · 2^shift is an integer of about 128 bits, less a fraction.
  const shift = 128 - Math.round(power * Math.log2(10));
  const numerator = (10n ** BigInt(Math.max(power, 0))) << BigInt(Math.max(shift, 0));
  const denominator = (10n ** BigInt(Math.max(-power, 0))) << BigInt(Math.max(-shift, 0));
  const scaled = numerator / denominator;
  const head = Number(scaled);
  const scale = shift < 0 ? Number(1n << BigInt(-shift)) : 1 / Number(1n << BigInt(shift));
  powers[at] = head * scale;
  powers[at + 1] = Number(scaled - BigInt(head)) * scale;
}
