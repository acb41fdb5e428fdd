// Numbers in doubled precision, each the sum of two doubles (Dekker, 1971), for operands far from the ends of the range.

export interface Doubled {
  readonly hi: number;
  readonly lo: number;
}

/** With room to spare, bounds the relative error of a product or a quotient, and that of a sum against |a| + |b|. */
export const DOUBLED_ROUNDOFF = 2 ** -100;

const SPLITTER = 2 ** 27 + 1;

/** a·b − p exactly, where p is a·b rounded. */
export function productError(a: number, b: number, p: number): number {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - p + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** a + b − s exactly, where s is a + b rounded (Knuth). */
export function sumError(a: number, b: number, s: number): number {
  const fromB = s - a;
  return a - (s - fromB) + (b - fromB);
}

/** a + b exactly. */
export function doubled(a: number, b = 0): Doubled {
  const hi = a + b;
  return { hi, lo: sumError(a, b, hi) };
}

export function plus(a: Doubled, b: Doubled): Doubled {
  const s = a.hi + b.hi;
  return doubled(s, sumError(a.hi, b.hi, s) + (a.lo + b.lo));
}

export const minus = (a: Doubled, b: Doubled): Doubled => plus(a, { hi: -b.hi, lo: -b.lo });

export function times(a: Doubled, b: Doubled): Doubled {
  const p = a.hi * b.hi;
  return doubled(p, productError(a.hi, b.hi, p) + (a.hi * b.lo + a.lo * b.hi));
}

export function over(a: Doubled, b: Doubled): Doubled {
  const q = a.hi / b.hi;
  return doubled(q, minus(a, times(b, doubled(q))).hi / b.hi);
}

export function innerProduct(x: readonly Doubled[], y: readonly Doubled[]): Doubled {
  return x.reduce((sum, value, k) => plus(sum, times(value, y[k])), doubled(0));
}
