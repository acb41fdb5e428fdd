/** A range of values and the ticks in it. */
export interface Axis {
  readonly label: string;
  readonly ticks: readonly { value: number; text: string }[];
  /** Where a value lies, from 0 to 1. */
  share(value: number): number;
}

/** 1, 2 or 5 times a power of ten, and at least `least`. */
function roundStep(least: number): number {
  const power = Number(`1e${Math.floor(Math.log10(least))}`);
  return power * ([1, 2, 5].find((factor) => power * factor >= least) ?? 10);
}

function multiples(step: number, low: number, high: number): number[] {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, k) => (first + k) * step + 0);
}

export function extent(values: Iterable<number>): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return low <= high ? [low, high] : [0, 0];
}

/** The range with a margin, and wide enough for its ticks to differ in a few digits. Halving avoids overflow. */
export function padded([low, high]: [number, number]): [number, number] {
  const size = Math.max(Math.abs(low), Math.abs(high));
  const half = high / 2 - low / 2;
  const margin = size === 0 ? 1 : Math.max(half > 0 ? 0.1 * half : 0.1 * size, 1e-5 * size, 1e-305);
  return [Math.max(low - margin, -Number.MAX_VALUE), Math.min(high + margin, Number.MAX_VALUE)];
}

export function linearAxis(label: string, [low, high]: [number, number], leastStep = 0): Axis {
  const half = high / 2 - low / 2;
  const size = Math.max(-low, high);
  const spell = (value: number): string => {
    const rounded = Number(value.toPrecision(10));
    return rounded !== 0 && (size >= 1e6 || size < 1e-3) ? rounded.toExponential().replace('+', '') : String(rounded);
  };
  const ticks = multiples(Math.max(roundStep(half / 4), leastStep), low, high).map((value) => ({
    value,
    text: spell(value),
  }));
  return { label, ticks, share: (value) => (value / 2 - low / 2) / half };
}

/** Counts from 1 to `count`. */
export const indexAxis = (count: number): Axis =>
  linearAxis('index', [0.5 - 0.02 * count, 0.5 + 1.02 * Math.max(count, 1)], 1);

/** For positive values. Zero is drawn on the lower edge. */
export function logAxis(label: string, [least, most]: [number, number]): Axis {
  const [low, high] = padded([Math.log10(least), Math.log10(most)]);
  const ticks = multiples(Math.max(1, roundStep((high - low) / 10)), Math.max(low, -323), Math.min(high, 308)).map(
    (power) => ({
      value: Number(`1e${power}`),
      text: power === 0 ? '1' : `1e${power}`,
    }),
  );
  return { label, ticks, share: (value) => Math.max(0, (Math.log10(value) - low) / (high - low)) };
}

/** A logarithmic axis where the values span enough for one to show more. */
export function axisFor(label: string, range: [number, number]): Axis {
  return range[0] > 0 && range[1] > 100 * range[0] ? logAxis(label, range) : linearAxis(label, padded(range));
}
