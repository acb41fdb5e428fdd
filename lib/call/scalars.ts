// The checks of scalar arguments. Each is small, so that V8 inlines it, and leaves its message to another function.
import type { Complex } from '../arrays.js';
import type { LapackError } from '../error.js';
import { argumentError, type Place, unexpected } from './faults.js';

/** The largest integer of a 32-bit LAPACK, less one so that its loops can step past their end. */
export const MOST = 2 ** 31 - 2;

/** The regions of the complex plane by which eigenvalues can be selected, in the order of addon/call/selector.h. */
const REGIONS = ['lhp', 'rhp', 'iuc', 'ouc'] as const;

/** The open left or right half-plane, or the inside or outside of the unit circle. */
export type Region = (typeof REGIONS)[number];

export function tooLarge(place: Place, problem: string): LapackError {
  return argumentError(place, `${problem}, which is more than LAPACK's 32-bit integers can index`, 'ERR_TOO_LARGE');
}

function badInteger(place: Place, value: unknown, low: number, high: number): LapackError {
  if (
    Number.isInteger(value) &&
    Math.abs(value as number) > MOST &&
    ((value as number) > 0 ? high >= MOST : low <= -MOST)
  ) {
    return tooLarge(place, `is ${value}`);
  }
  const range =
    high >= MOST
      ? low <= -MOST
        ? ''
        : ` of at least ${low}`
      : low <= -MOST
        ? ` of at most ${high}`
        : ` from ${low} to ${high}`;
  return unexpected(place, `an integer${range}`, value);
}

export function integer(place: Place, value: unknown, low: number, high: number): number {
  if (typeof value === 'number' && (value | 0) === value && value >= low && value <= high) return value;
  throw badInteger(place, value, low, high);
}

/** A leading dimension, which defaults to the least that is legal. */
export function leading(place: Place, value: unknown, least: number): number {
  return integer(place, value === undefined ? least : value, least, MOST);
}

export function real(place: Place, value: unknown): number {
  if (typeof value === 'number') return value;
  throw unexpected(place, 'a number', value);
}

/** NaN is in every range, as it is for LAPACK. */
export function assertWithin(place: Place, value: number, low: number, high: number): void {
  if (value < low) throw unexpected(place, `at least ${low}`, value);
  if (value > high) throw unexpected(place, `at most ${high}`, value);
}

export function complex(place: Place, value: unknown): Complex {
  if (typeof value === 'number') return { re: value, im: 0 };
  const { re, im } = (value ?? {}) as Partial<Complex>;
  if (typeof re === 'number' && typeof im === 'number') return { re, im };
  throw unexpected(place, 'a number or { re, im }', value);
}

export function logical(place: Place, value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw unexpected(place, 'true or false', value);
}

export function badOption(place: Place, value: unknown, letters: readonly string[]): LapackError {
  const quoted = letters.map((letter) => `'${letter}'`);
  return unexpected(
    place,
    quoted.length > 1 ? `${quoted.slice(0, -1).join(', ')} or ${quoted.at(-1)}` : quoted[0],
    value,
  );
}

/** Whether the layout is row-major. */
export function byRows(place: Place, value: unknown): boolean {
  if (value === undefined || value === 'col') return false;
  if (value === 'row') return true;
  throw badOption(place, value, ['col', 'row']);
}

/** The addon's code for a selector. A function can only be called on this thread, so not by a job. */
export function region(place: Place, value: unknown, isJob: boolean): number {
  const index = REGIONS.indexOf(value as Region);
  if (index >= 0) return index + 1;
  if (typeof value === 'function' && !isJob) return REGIONS.length + 1;
  const names = "'lhp', 'rhp', 'iuc' or 'ouc'";
  throw unexpected(place, isJob ? `${names} in an asynchronous call` : `a function, ${names}`, value);
}

/** The length of a workspace. */
export function workspace(place: Place, length: number): number {
  if (length > MOST) throw tooLarge(place, `would need ${length} elements`);
  return length > 1 ? Math.ceil(length) : 1;
}
