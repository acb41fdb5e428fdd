import { readFileSync } from 'node:fs';
import { type ComplexVector, lstsq, Matrix, pinv, qr, svd } from 'lapack-native';
import { describe, expect, expectTypeOf, test } from 'vitest';
import { column, type Dense, diag, expectClose, randomMatrices } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { componentwiseError, type Exact, normwiseError } from '../../support/exact.js';
import { exactPseudoSolution, exactShortestSolution } from '../../support/exact-least-squares.js';
import { randomProblem, roundedTo } from '../../support/least-squares-problems.js';
import { D, precisions } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { hasShared, sharedPath } from '../../support/shared.js';
import { given, givenVector, huge, plain, specimens } from '../support.js';

describe.each(precisions)('$dtype', (p) => {
  const { general, vector, real } = randomMatrices(p, 3);
  const most = p.single ? 7 : 15;
  const fitted = (a: Dense, b: Dense, options = {}) => lstsq(given(p, a), givenVector(p, b), options);
  const exactOf = (a: Dense, b: Dense) => exactPseudoSolution(a, b, p.complex) as Exact;
  const integers = (m: number, n: number): Dense =>
    general(m, n).map(({ re, im }) => ({ re: Math.round(9 * re), im: Math.round(9 * im) }));

  test.each(specimens(p))('$name: x = A⁺·b, with the rank, the residuals and the singular values', ({ a, rank }) => {
    const b = general(a.rows, 7);
    const result = lstsq(given(p, a), given(p, b));
    const x = plain(result.x);
    expect([result.rank, result.x.dtype]).toEqual([rank, p.dtype]);
    expectClose(p, x, plain(pinv(given(p, a))).times(b), 20 * x.norm());
    const residual = b.minus(a.times(x));
    const lengths = Array.from({ length: 7 }, (_, k) => residual.column(k).norm());
    expectClose(p, column(result.residualNorm), column(lengths), 10 * b.norm());
    expectClose(p, column(result.singularValues), column(svd(given(p, a)).s));
    expect([result.digits, 'errorBound' in result]).toEqual(rank === a.cols ? [most, true] : [undefined, false]);
  });

  test('the bound is never false, and has every digit where the problem allows', () => {
    const random = seeded(11);
    for (let seed = 0; seed < (p.complex ? 60 : 150); seed++) {
      const n = 1 + Math.floor(4 * random());
      const condition = p.eps ** (-1.1 * random());
      const residual = [0, 1e-4, 1, 1e4][seed % 4];
      const scaling = seed % 5 === 0 ? most : 0;
      const { a, b } = randomProblem(p, seed, { m: n + Math.floor(5 * random()), n, condition, residual, scaling });
      const exact = exactPseudoSolution(a, b, p.complex);
      for (const options of [{}, { tolerance: 0 }]) {
        const { x, errorBound = Infinity } = fitted(a, b, options);
        expect(exact ? normwiseError(x, exact) : Infinity, `seed ${seed}`).toBeLessThanOrEqual(errorBound);
      }
      if (condition ** 2 * Math.max(1, residual) * p.eps < 1e-3) expect(fitted(a, b).digits, `seed ${seed}`).toBe(most);
    }
  });

  test('every coefficient is right, with a large residual and more columns than a block', () => {
    const { a, b } = randomProblem(p, 2, { m: 70, n: 36, condition: p.single ? 30 : 1e6, residual: 1, scaling: 3 });
    const { x, digits } = fitted(a, b);
    expect(digits).toBe(most);
    expect(componentwiseError(x, exactOf(a, b))).toBeLessThan(2 * p.eps);
  });

  test('the units of the columns and of b do not matter', () => {
    const a = general(6, 3).times(diag([huge(p), 1, 1 / huge(p)]));
    const b = vector(6).scale(2 ** -10);
    const { x, rank, digits } = fitted(a, b);
    expect([rank, digits]).toEqual([3, most]);
    expect(componentwiseError(x, exactOf(a, b))).toBeLessThan(2 * p.eps);
  });

  test('a wide matrix of full rank gives the shortest solution to the last digit', () => {
    for (let seed = 0; seed < 10; seed++) {
      const { a, b } = randomProblem(p, seed, { m: 3, n: 6, condition: p.eps ** -0.4, residual: 0, scaling: 1 });
      expect(normwiseError(fitted(a, b).x, exactOf(a, b))).toBeLessThan(4 * p.eps);
    }
  });

  test.each([0, 3, 10, p.single ? 40 : 300])('dependent columns of lengths up to 2^±%i give the shortest x', (span) => {
    for (let trial = 0; trial < (span > 40 ? 4 : 12); trial++) {
      const [m, n] = [
        [5, 4],
        [3, 6],
        [4, 4],
      ][trial % 3];
      const rank = 1 + (trial % Math.min(m, n - 1));
      const scales = diag(Array.from({ length: n }, () => 2 ** Math.round(span * real())));
      const [f, g] = [integers(m, rank), integers(rank, n).times(scales)];
      // A b that is all but orthogonal to the range would make x sensitive.
      const b = roundedTo(p, vector(m).plus(f.column(0).scale(1 / 4)));
      const exact = exactShortestSolution(f, g, b, p.complex);
      if (!exact) continue;
      const result = fitted(f.times(g), b);
      expect([result.rank, result.digits]).toEqual([rank, undefined]);
      expect(normwiseError(result.x, exact), `trial ${trial}`).toBeLessThan(5000 * p.eps);
      // The fit is as good as that of the independent columns alone.
      expect(result.residualNorm - fitted(f, b).residualNorm, `trial ${trial}`).toBeLessThan(5000 * p.eps);
    }
  });

  test('a short column is fitted beside two long ones that are equal', () => {
    const [f, b] = [general(5, 2), vector(5)];
    const g = diag([1, 1], 2, 3).map((_, i, j) => (i === 0 ? (j < 2 ? 2 ** 70 : 0) : j === 2 ? 1 : 0));
    const { x, rank } = fitted(f.times(g), b);
    expect(rank).toBe(2);
    expect(componentwiseError(x, exactShortestSolution(f, g, b, p.complex) as Exact)).toBeLessThan(20 * p.eps);
  });

  test('qr solves tall and wide systems with a bound that is never false', () => {
    const random = seeded(5);
    for (let seed = 0; seed < (p.complex ? 40 : 120); seed++) {
      const [k, more] = [1 + Math.floor(4 * random()), 1 + Math.floor(3 * random())];
      const [m, n] = seed % 4 < 2 ? [k + more, k] : [k, k + more];
      const condition = p.eps ** (-1.2 * random());
      const { a, b } = randomProblem(p, seed, { m, n, condition, residual: 1, scaling: seed % 5 === 0 ? most : 0 });
      const exact = exactPseudoSolution(a, b, p.complex);
      const { r, solve } = qr(given(p, a), { pivot: seed % 3 === 0 });
      if (
        !exact ||
        plain(r)
          .diagonal()
          .some(({ re }) => re === 0)
      )
        continue;
      const { x, errorBound, digits } = solve(givenVector(p, b), { onIllConditioned: 'return' });
      expect(normwiseError(x, exact), `seed ${seed}`).toBeLessThanOrEqual(errorBound);
      if (condition ** 2 * p.eps < 1e-3) expect(digits, `seed ${seed}`).toBe(most);
    }
  });
});

test('exact solutions come out exactly, zeros too', () => {
  const line = [1, 2, 3, 4].map((t) => [1, t]);
  expect(lstsq(line, [3, 6, 9, 12])).toMatchObject({ x: Float64Array.of(0, 3), residualNorm: 0, digits: 15 });
  expect(lstsq(line, [1, -1, -1, 1])).toMatchObject({ x: Float64Array.of(0, 0), residualNorm: 2, digits: 15 });
  expect(lstsq(line, [0, 0, 0, 0])).toMatchObject({ x: Float64Array.of(0, 0), residualNorm: 0, digits: 15 });
  const uneven = line.map(([one, t]) => [one * 1e-40, t]);
  expect(lstsq(uneven, [3, 6, 9, 12])).toMatchObject({ x: Float64Array.of(0, 3), digits: 15 });
});

test('tolerance applies to the singular values of A as given', () => {
  const a = given(D, diag([1, 1e-6], 3, 2));
  expect(lstsq(a, [1, 1, 1], { tolerance: 1e-5 })).toMatchObject({ x: Float64Array.of(1, 0), rank: 1 });
  expect(lstsq(a, [1, 1, 1], { tolerance: 1e-7 })).toMatchObject({ x: Float64Array.of(1, 1e6), rank: 2, digits: 15 });
  expect(lstsq(a, [1, 1, 1], { tolerance: 1 })).toMatchObject({ x: Float64Array.of(0, 0), rank: 0 });
});

test('many rows in single precision lose no column that the data tell apart', () => {
  const m = 20_000;
  const t = Float32Array.from({ length: m }, (_, i) => 1000 + i / m);
  const ones = new Float32Array(m).fill(1);
  const b = t.map((value) => value - 1000);
  const full = lstsq(Matrix.wrap(Float32Array.of(...ones, ...t), m, 2), b);
  expect(full).toMatchObject({ x: Float32Array.of(-1000, 1), rank: 2, digits: 7 });
  expect(lstsq(Matrix.wrap(Float32Array.of(...ones, ...ones), m, 2), b).rank).toBe(1);
});

test.skipIf(!hasShared).each([
  ['longley', 13, (x: number[]) => [1, ...x]],
  ['filip', 7, ([x]: number[]) => Array.from({ length: 11 }, (_, k) => x ** k)],
])("matches NIST's %s to %i digits", (name, digits, rowOf) => {
  const read = (extension: string) => readFileSync(sharedPath('data', 'regression', `${name}.${extension}`), 'utf8');
  const { coefficients, residualSumOfSquares } = JSON.parse(read('json'));
  const rows = read('csv')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => line.split(',').map(Number));
  const { x, rank, residualNorm } = lstsq(
    rows.map((row) => rowOf(row.slice(1))),
    rows.map(([y]) => y),
  );
  expect(rank).toBe(coefficients.length);
  for (const [j, value] of x.entries()) expect(Math.abs(value / coefficients[j] - 1)).toBeLessThan(10 ** -digits);
  expect(Math.abs(residualNorm ** 2 / residualSumOfSquares - 1)).toBeLessThan(10 ** -digits);
});

test('bad input is named', () => {
  const wide = [
    [1, 2, 3],
    [4, 5, -Infinity],
  ];
  expectError(() => lstsq(wide, [1, 2]), 'ERR_NON_FINITE', /A\[1\]\[2\] holds -Infinity/);
  expectError(() => lstsq([[1], [2]], [1, Number.NaN]), 'ERR_NON_FINITE', /b\[1\] holds NaN/);
  expectError(() => lstsq([[1], [2]], [1]), 'ERR_INVALID_ARGUMENT', /must have 2 entries, as A is 2×1, but has 1/);
  expectError(() => lstsq([[1]], [1], { tolerance: -1 }), 'ERR_INVALID_ARGUMENT', /tolerance/);
  expectError(() => lstsq([[1e-300], [0]], [1e300, 0]), 'ERR_NON_FINITE', /overflows/);
});

test('the types follow the input', () => {
  const single = Matrix.wrap(Float32Array.of(1, 2), 2, 1);
  const vectorFit = lstsq(single, Float32Array.of(1, 2));
  expectTypeOf(vectorFit.x).toEqualTypeOf<Float32Array>();
  expectTypeOf(vectorFit.residualNorm).toEqualTypeOf<number>();
  expectTypeOf(lstsq(single, single).residualNorm).toEqualTypeOf<Float32Array>();
  expectTypeOf(lstsq(single, [{ re: 1, im: 1 }, 2]).x).toEqualTypeOf<ComplexVector<'complex128'>>();
  expect(lstsq(single, [1, 2]).singularValues).toBeInstanceOf(Float64Array);
});
