// Normal equations in doubled precision. They square the condition number, which twice the digits pay for.
import {
  type Doubled,
  doubled,
  innerProduct,
  minus,
  over,
  productError,
  sumError,
  times,
} from '../../linalg/arithmetic/doubled.js';

/** The lower triangle, by rows, of Σ wᵢ·aᵢ·aᵢᵀ, where aᵢ = `row(i)` has `size` entries. */
export function gramMatrix(size: number, weights: Float64Array, row: (i: number) => readonly Doubled[]): Doubled[][] {
  const [his, los] = [new Float64Array(size * size), new Float64Array(size * size)];
  weights.forEach((weight, i) => {
    const a = row(i);
    for (let r = 0; r < size; r++) {
      const { hi, lo } = times(a[r], doubled(weight));
      // `times` and `plus`, spelled out so that the innermost loop makes no objects.
      for (let c = 0, at = r * size; c <= r; c++, at++) {
        const p = hi * a[c].hi;
        const s = his[at] + p;
        const tail =
          sumError(his[at], p, s) + (los[at] + (productError(hi, a[c].hi, p) + (hi * a[c].lo + lo * a[c].hi)));
        his[at] = s + tail;
        los[at] = sumError(s, tail, his[at]);
      }
    }
  });
  return Array.from({ length: size }, (_, r) =>
    Array.from({ length: r + 1 }, (_, c) => ({ hi: his[r * size + c], lo: los[r * size + c] })),
  );
}

/** Factors G = L·D·Lᵀ from its lower triangle, and gives the solver of G·x = b unless a pivot is not positive. */
export function definiteSolver(gram: readonly Doubled[][]): ((b: readonly Doubled[]) => Doubled[]) | undefined {
  const l: Doubled[][] = [];
  const d: Doubled[] = [];
  const forward = (b: readonly Doubled[]): Doubled[] => {
    const y: Doubled[] = [];
    for (const [r, row] of l.entries()) y.push(minus(b[r], innerProduct(row, y)));
    return y;
  };
  for (const row of gram) {
    const y = forward(row);
    const multipliers = y.map((value, c) => over(value, d[c]));
    const pivot = minus(row[l.length], innerProduct(multipliers, y));
    if (!(pivot.hi > 0)) return undefined;
    l.push(multipliers);
    d.push(pivot);
  }
  return (b) => {
    const x = forward(b).map((value, r) => over(value, d[r]));
    for (let r = x.length - 1; r > 0; r--) for (let c = 0; c < r; c++) x[c] = minus(x[c], times(l[r][c], x[r]));
    return x;
  };
}
