// The frame carries a call's scalars and the footprints of its arrays to the addon, and its scalar results back, at far
// less cost than arguments would. addon/call/routine.h explains each field.

const MOST_PARAMETERS = 48;

/** The places in a parameter's slot. */
export const SLOT = {
  size: 16,
  run: 0,
  runs: 1,
  stride: 2,
  mode: 3,
  order: 4,
  extra: 5,
  shift: 6,
  contents: 8,
} as const;

/** The largest array that is returned in the frame. */
export const INLINE_BYTES = 64;

/** How one call uses an array. */
export const MODE = {
  read: 1,
  written: 2,
  fresh: 4,
  inline: 8,
  transposed: 16,
  upperByRows: 32,
  lowerByRows: 64,
  restored: 128,
  checked: 256,
  padded: 512,
  backward: 1024,
  shifted: 2048,
  /** Written in full, so that it needs no zeros if it is allocated. */
  whole: 4096,
  perThread: 8192,
  panels: 16384,
  cleared: 32768,
} as const;

export const frame: Float64Array = new Float64Array((MOST_PARAMETERS + 1) * SLOT.size);
