// la_geamv, la_gbamv, la_syamv and la_heamv against their definition, on small integers, where sums are exact.
import { cases } from '../../support/cases.js';
import { named, type Precision } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';

/** Every remainder of the vector lengths, and bands that are lopsided or wider than the matrix. */
const SHAPES = [
  [1, 1, 0, 0],
  [3, 7, 0, 2],
  [9, 4, 3, 0],
  [5, 5, 7, 9],
  [12, 30, 1, 2],
  [37, 22, 11, 4],
  [29, 43, 2, 19],
  [42, 42, 17, 16],
];

export const familiesOf = (p: Precision): string[] => ['ge', 'gb', 'sy', ...(p.complex ? ['he'] : [])];

/** Describes each call whose result is wrong. Whatever holds no entry is NaN. */
export function wrongProducts(p: Precision, family: string): string[] {
  const random = seeded(5);
  const pick = <T>(list: T[]): T => list[Math.floor(random() * list.length)];
  const integer = (): number => Math.floor(19 * random()) - 9;
  const mirrored = family === 'sy' || family === 'he';
  const options = mirrored ? ['U', 'L', 121, 122] : ['N', 'T', 'C', 111, 112];
  const width = p.complex ? 2 : 1;
  const nans = (length: number) => new p.Array(length).fill(Number.NaN);
  /** Makes up an element, and gives its magnitude. */
  const put = (data: Float32Array | Float64Array, at: number): number => {
    const parts = Array.from({ length: width }, integer);
    data.set(parts, width * at);
    return parts.reduce((sum, part) => sum + Math.abs(part), 0);
  };

  return cases({ shape: SHAPES, option: options, layout: ['col', 'row'] }).flatMap(({ shape, option, layout }) => {
    const [m, n] = [shape[0], shape[mirrored ? 0 : 1]];
    const first = option === options[0] || option === 111 || option === 121;
    const [kl, ku] = family === 'gb' ? shape.slice(2) : mirrored ? (first ? [0, n] : [n, 0]) : [m, n];
    const [lengthX, lengthY] = first ? [n, m] : [m, n];
    const [incx, incy, alpha, beta] = [
      pick([1, 1, -1, 2, -3]),
      pick([1, 1, -1, 3, -2]),
      pick([1, -2, 0.5, 0]),
      pick([0, 2, -0.5]),
    ];
    const place = (i: number, length: number, inc: number): number => (inc < 0 ? i - length + 1 : i) * inc;

    const [x, y] = [nans(width * lengthX * Math.abs(incx)), nans(lengthY * Math.abs(incy))];
    const sizes = Array.from({ length: lengthX }, (_, j) => put(x, place(j, lengthX, incx)));
    const expected = y.slice();
    for (let i = 0; i < lengthY; i++) {
      const at = place(i, lengthY, incy);
      if (beta !== 0) y[at] = integer();
      expected[at] = beta === 0 ? 0 : beta * Math.abs(y[at]);
    }
    const height = family === 'gb' ? kl + ku + 1 : m;
    const ld = (layout === 'row' ? n : height) + 1;
    const a = nans(width * ld * (layout === 'row' ? height : n));
    for (let j = 0; j < n; j++) {
      for (let i = Math.max(0, j - ku); i <= Math.min(m - 1, j + kl); i++) {
        const row = family === 'gb' ? ku + i - j : i;
        const size = alpha * put(a, layout === 'row' ? row * ld + j : row + j * ld);
        if (first || mirrored) expected[place(i, lengthY, incy)] += size * sizes[j];
        if (mirrored ? i !== j : !first) expected[place(j, lengthY, incy)] += size * sizes[i];
      }
    }

    const scalars = { ...(mirrored ? { uplo: option } : { trans: option, m }), n, alpha, incx, beta, incy, layout };
    const matrix = family === 'gb' ? { kl, ku, ab: a, ldab: ld } : { a, lda: ld };
    named(`${p.letter}la_${family}amv`)({ ...scalars, ...matrix, x, y });
    // Only a sum that cancels shows the guard against underflow.
    const right = y.every((value, k) => Object.is(value, expected[k]) || Math.abs(value - expected[k]) < 1e-30);
    return right ? [] : `${p.letter}la_${family}amv ${JSON.stringify({ ...scalars, kl, ku })}`;
  });
}
