// The checks of array arguments, which also describe each array to the addon.

import { type NumericArray, typedArrayLength, typedArrayName } from '../arrays.js';
import { frame, INLINE_BYTES, MODE, SLOT } from '../backend/frame.js';
import type { LapackError } from '../error.js';
import { type ArrayType, allocate, allocateUnfilled } from './allocate.js';
import { argumentError, type Place, unexpected } from './faults.js';
import { assertAvailable } from './ownership.js';
import { MOST, tooLarge } from './scalars.js';

/** An array argument of a routine. */
export interface Operand extends Place {
  readonly Type: ArrayType<NumericArray>;
  readonly typeName: string;
  /** Numbers in each element: 2 if they are complex. */
  readonly width: number;
  /** The most numbers that fit in the frame. */
  readonly mostInline: number;
  /** Where its slot starts in the frame. */
  readonly slot: number;
  /** The frame, as an array of this type, and where the slot's contents start in it. */
  readonly inlined: NumericArray;
  readonly contents: number;
}

const TYPES = { i: Int32Array, s: Float32Array, c: Float32Array, d: Float64Array, z: Float64Array };

export function operand(routine: string, name: string, type: keyof typeof TYPES, slot: number): Operand {
  const Type = TYPES[type];
  return {
    routine,
    name,
    Type,
    typeName: Type.name,
    width: type === 'c' || type === 'z' ? 2 : 1,
    mostInline: INLINE_BYTES / Type.BYTES_PER_ELEMENT,
    slot,
    inlined: new Type(frame.buffer as ArrayBuffer),
    contents: ((slot + SLOT.contents) * frame.BYTES_PER_ELEMENT) / Type.BYTES_PER_ELEMENT,
  };
}

function badArray(place: Operand, given: unknown, run: number, runs: number, stride: number): LapackError {
  const { typeName, width } = place;
  if (typedArrayName(given) !== typeName) {
    return unexpected(place, `${typeName === 'Int32Array' ? 'an' : 'a'} ${typeName}`, given);
  }
  assertAvailable(given as NumericArray, place.name, place.routine);
  const shape =
    runs === 1 ? '' : ` (${run === 1 ? `${runs} elements` : `${runs} runs of ${run} elements`}, ${stride} apart)`;
  const needed = `${((runs - 1) * stride + run) * width}${shape}${width === 2 ? ', two numbers to an element' : ''}`;
  return argumentError(place, `must have a length of at least ${needed}, but has ${typedArrayLength(given)}`);
}

/**
 * Checks an array of which the routine touches `runs` runs of `run` elements, `stride` apart. One that is left out and
 * is not read is allocated; if it is tiny, that waits for `collect`, and this returns nothing.
 */
export function array(
  place: Operand,
  given: unknown,
  mode: number,
  run: number,
  runs: number,
  stride: number,
): NumericArray | undefined {
  const { slot, width } = place;
  const extent = run > 0 && runs > 0 ? (runs - 1) * stride + run : 0;
  if (extent > MOST) throw tooLarge(place, `would span ${extent} elements`);
  frame[slot + SLOT.run] = run;
  frame[slot + SLOT.runs] = runs;
  frame[slot + SLOT.stride] = stride;
  if (given === undefined && (mode & MODE.read) === 0) return fresh(place, mode, lengthFor(place, run, runs, stride));
  if (typedArrayName(given) !== place.typeName || typedArrayLength(given) < extent * width) {
    throw badArray(place, given, run, runs, stride);
  }
  frame[slot + SLOT.mode] = extent > 0 ? mode : mode & MODE.padded;
  return given as NumericArray;
}

/** An output matrix gets its last column whole, so that it can be cut into columns. */
function lengthFor(place: Operand, run: number, runs: number, stride: number): number {
  return run > 0 && runs > 0 ? runs * Math.max(run, stride) * place.width : 0;
}

function fresh(place: Operand, mode: number, length: number): NumericArray | undefined {
  const tiny = length > 0 && length <= place.mostInline;
  frame[place.slot + SLOT.mode] = length > 0 ? mode | MODE.fresh | (tiny ? MODE.inline : 0) : mode & MODE.padded;
  if (tiny) return undefined;
  return mode & MODE.whole
    ? allocateUnfilled(place.Type as Float64ArrayConstructor, length)
    : allocate(place.Type, length);
}

/** The tiny output that the addon has just left in the frame. */
export function collect(place: Operand): NumericArray {
  const { slot, inlined, contents } = place;
  const result = new place.Type(
    lengthFor(place, frame[slot + SLOT.run], frame[slot + SLOT.runs], frame[slot + SLOT.stride]),
  );
  for (let i = 0; i < result.length; i++) result[i] = inlined[contents + i];
  return result;
}

/** An optional input that was left out. */
export function zeros(place: Operand, run: number, runs: number, stride: number): NumericArray {
  return allocate(place.Type, lengthFor(place, run, runs, stride));
}

/** An array that this call does not reference. */
export function unused(place: Operand, given: unknown): NumericArray {
  frame[place.slot + SLOT.mode] = 0;
  if (given === undefined || given === null) return new place.Type(0);
  if (typedArrayName(given) !== place.typeName) throw badArray(place, given, 0, 0, 0);
  return given as NumericArray;
}

/** The distance between a vector's elements. The BLAS compute n·inc, and count a complex number as two on the way. */
export function stride(place: Operand, n: number, increment: number): number {
  const distance = Math.abs(increment);
  if (increment === 1 || n * distance * place.width <= MOST) return distance;
  throw tooLarge(place, `would take ${n} steps of ${increment}`);
}

/** The length of a packed triangle. LAPACK computes n·(n + 1) on the way to it. */
export function packedLength(place: Place, n: number): number {
  if (n * (n + 1) > MOST) throw tooLarge(place, `would be a packed triangle of order ${n}`);
  return (n * (n + 1)) / 2;
}

/** Refuses to guess that there is one right-hand side where the array has room for two. */
export function assertOneColumn(
  count: Place,
  place: Operand,
  given: unknown,
  rows: number,
  ld: unknown,
  row: boolean,
): void {
  if (rows === 0 || typedArrayName(given) === undefined) return;
  const step = typeof ld === 'number' ? ld : row ? 2 : rows;
  const fitsTwo = typedArrayLength(given) >= (row ? (rows - 1) * step + 2 : step + rows) * place.width;
  if (fitsTwo && !(row && step < 2)) {
    throw argumentError(count, `is missing: it defaults to 1, but ${place.name} has room for more than one column`);
  }
}

/** Throws what a rule found wrong with an array's contents, unless they are not there yet because a job writes them. */
export function assertHolds(place: Operand, given: NumericArray, problem: string | undefined): void {
  if (problem === undefined) return;
  assertAvailable(given, place.name, place.routine);
  throw argumentError(place, problem);
}

/** The first `length` elements. */
export function head(place: Operand, given: NumericArray, length: number): NumericArray {
  const count = Math.max(0, length) * place.width;
  return typedArrayLength(given) === count ? given : given.subarray(0, count);
}
