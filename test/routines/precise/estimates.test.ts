import { dla_gerpvgrw, dla_porcond, dla_syrpvgrw, dsytrf } from 'lapack-native/lapack';
import { describe, expect, test } from 'vitest';
import { cases } from '../../support/cases.js';
import { type Dense, diag, fromRows, identity, randomMatrices } from '../../support/dense.js';
import { D, realOf } from '../../support/precisions.js';
import { fromBand, fromFull, toFull, toVector } from '../../support/storage.js';
import { abs1, expectSkeel, KINDS, KL, KU } from './support.js';

describe.each(KINDS)('$label', ({ p, kind, mirrored, options, call, factored, matrix, inverse, op, factorKey }) => {
  const estimate = (args: object, c: number[], cmode: number): number => {
    const weights = cmode === 0 ? {} : { c: toVector(realOf(p), p.complex && cmode > 0 ? c.map((x) => 1 / x) : c) };
    if (p.complex) return call('la_?rcond_c')({ ...args, ...weights, capply: cmode !== 0 });
    return call('la_?rcond')({ ...args, ...weights, cmode });
  };

  test("estimates Skeel's condition number", () => {
    for (const { option, n } of cases({ option: options, n: [1, 4, 19] })) {
      const a = matrix(n, n);
      const c = Array.from({ length: n }, (_, i) => (-2) ** ((5 * i) % 7));
      for (const cmode of [-1, 0, 1]) {
        const z = op(a, option).times(diag(c.map((x) => x ** cmode)));
        expectSkeel(estimate(factored(a, option), c, cmode), z, inverse);
      }
      if (!p.complex) continue;
      const x = randomMatrices(p).vector(n);
      const rcond = call('la_?rcond_x')({ ...factored(a, option), x: toVector(p, x) });
      expectSkeel(rcond, op(a, option).times(diag(x.entries)), inverse);
    }
  });

  test('gives 1 without equations, 0 for a singular product, and the same at any size', () => {
    expect(estimate(factored(identity(0), options[0]), [], 0)).toBe(1);
    const a = matrix(7);
    const c = [1, 1, 1, 1, 1, 1, 1];
    expect(estimate(factored(a, options[0]), c.with(2, 0), 1)).toBe(0);
    expect(estimate(factored(a, options[0]), c.with(2, Number.NaN), -1)).toBe(0);
    for (const size of p.single ? [2 ** -110, 2 ** 110] : [2 ** -1000, 2 ** 1000]) {
      const ratio = estimate(factored(a.scale(size), options[0]), c, 0) / estimate(factored(a, options[0]), c, 0);
      expect(ratio).toBeCloseTo(1, 3);
    }
  });

  if (kind === 'sy' || kind === 'he') return;
  test('finds the pivot growth column by column', () => {
    const n = 9;
    // A Cholesky factor outgrows only a small matrix.
    const a = matrix(n, 3).scale(kind === 'po' ? 2 ** -8 : 1);
    for (const { option, ncols } of cases({ option: mirrored ? options : 'N', ncols: [0, 4, n] })) {
      const { trans: _, ipiv: __, n: ___, ...args } = factored(a, option);
      const data = args[factorKey] as Float64Array;
      const u = kind === 'gb' ? fromBand(p, data, n, n, KL, KL + KU) : fromFull(p, data, n, n);
      const largest = (m: Dense, j: number) => Math.max(...m.block(0, j, mirrored ? ncols : n, 1).entries.map(abs1));
      const [top, bottom] = mirrored ? [a.triangle(option), u.triangle(option)] : [a, u.triangle('U')];
      const ratios = Array.from({ length: ncols }, (_, j) => largest(top, j) / largest(bottom, j));
      expect(call('la_?rpvgrw')({ ...args, ...(mirrored ? { ldaf: n } : { n }), ncols })).toBeCloseTo(
        Math.min(1, ...ratios),
        6,
      );
      if (ncols === n) expect(Math.min(...ratios)).toBeLessThan(1);
    }
  });
});

test('the condition of a 2×2 matrix is exact', () => {
  // |A⁻¹|·|A| has the rows (1.5, 1.25) and (1, 1.5).
  const [a, af] = [Float64Array.of(4, 2, 2, 5), Float64Array.of(2, 1, 0, 2)];
  expect(dla_porcond({ uplo: 'L', n: 2, a, af, cmode: 0 })).toBeCloseTo(1 / 2.75, 15);
});

test("Wilkinson's matrix doubles its last column at each step", () => {
  const a = fromRows([
    [1, 0, 1],
    [-1, 1, 1],
    [-1, -1, 1],
  ]);
  const af = fromRows([
    [1, 0, 1],
    [-1, 1, 2],
    [-1, -1, 4],
  ]);
  expect(dla_gerpvgrw({ n: 3, ncols: 3, a: toFull(D, a), af: toFull(D, af) })).toBe(1 / 4);
});

test.each(['L', 'U'] as const)('the growth of an indefinite factorization follows the pivots, with uplo %s', (uplo) => {
  const growth = (rows: number[][], info = 0): number => {
    const n = rows.length;
    // 'U' eliminates from the other end.
    const a = toFull(D, fromRows(uplo === 'L' ? rows : rows.map((row) => row.toReversed()).reverse()));
    const { a: af, ipiv } = dsytrf({ uplo, n, a: a.slice() });
    return dla_syrpvgrw({ uplo, n, info: uplo === 'U' && info > 0 ? n + 1 - info : info, a, af, ipiv });
  };
  // The pivots are 4 and −8, and the largest entry of each column of A is 4.
  expect(
    growth([
      [4, 4],
      [4, -4],
    ]),
  ).toBe(0.5);
  expect(
    growth(
      [
        [4, 4],
        [4, -4],
      ],
      1,
    ),
  ).toBe(1);
  // The pivot 64 comes first, and is measured against its own column.
  expect(
    growth([
      [1, 8],
      [8, 64],
    ]),
  ).toBe(1);
  // A 2×2 block of the first and last columns leaves −2·4·4/8 − 4 in the middle one.
  expect(
    growth([
      [0, 4, 8],
      [4, -4, 4],
      [8, 4, 0],
    ]),
  ).toBe(0.5);
});
