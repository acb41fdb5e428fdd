/** Uniform on [0, 1). */
export type Random = () => number;

/** A repeatable stand-in for Math.random, with 53 random bits. */
export function seeded(seed: number): Random {
  let state = seed | 0;
  // A Weyl sequence through MurmurHash3's finalizer.
  const next = (): number => {
    state = (state + 0x9e3779b9) | 0;
    let z = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    z = Math.imul(z ^ (z >>> 13), 0xc2b2ae35);
    return (z ^ (z >>> 16)) >>> 0;
  };
  return () => ((next() >>> 5) * 2 ** 26 + (next() >>> 6)) / 2 ** 53;
}

export const pick = <T>(random: Random, choices: ArrayLike<T>): T => choices[Math.floor(random() * choices.length)];

/** Numbers from −½ up to ½. */
export const uniform = (random: Random, length: number): Float64Array =>
  new Float64Array(length).map(() => random() - 0.5);
