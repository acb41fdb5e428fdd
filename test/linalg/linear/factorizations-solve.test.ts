// `solve` of the factorization objects, against exact arithmetic and against the function `solve`.
import { cholesky, type FactorSolve, LapackError, ldl, lu, Matrix, qr, solve } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { column, Dense, expectClose, randomMatrices } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { type Exact, exactSolution, normwiseError, refinedSolution, toNumbers } from '../../support/exact.js';
import { randomSystem } from '../../support/exact-systems.js';
import { C, D, precisions, S, Z } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { given, givenVector, huge, plain } from '../support.js';

type Factor = (a: Matrix) => { solve: FactorSolve };
const pivoted: Factor = (a) => qr(a, { pivot: true });
const METHODS = [
  { name: 'lu', method: 'lu', factor: lu as Factor, kinds: ['general', 'sparse', 'triangular'] },
  { name: 'cholesky', method: 'cholesky', factor: cholesky as Factor, kinds: ['definite'] },
  { name: 'ldl', method: 'ldl', factor: ldl as Factor, kinds: ['indefinite', 'symmetric'] },
  { name: 'qr', method: 'qr', factor: qr as Factor, kinds: ['general', 'sparse'] },
  { name: 'pivoted qr', method: 'qr', factor: pivoted, kinds: ['general'] },
] as const;

function unlessRefused<R>(action: () => R): R | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof LapackError && /SINGULAR|POSITIVE/.test(error.code)) return undefined;
    throw error;
  }
}

describe.each(METHODS)('$name', ({ method, factor, kinds }) => {
  describe.each(precisions)('$dtype', (p) => {
    const { positiveDefinite, general } = randomMatrices(p, 6);
    const most = p.single ? 7 : 15;

    test('the bound is never false, and as good as that of solve', () => {
      const random = seeded(21);
      for (let trial = 0; trial < (p.complex ? 20 : 50); trial++) {
        const condition = p.eps ** (-1.15 * random());
        const recipe = { n: 1 + (trial % 7), condition, scaling: trial % 2 === 0 ? 0 : most };
        const { a, b } = randomSystem(random, { ...recipe, dtype: p.dtype, kind: kinds[trial % kinds.length] });
        const result = unlessRefused(() => factor(a).solve(b));
        const exact = exactSolution(a, b);
        if (result) expect(exact && normwiseError(result.x, exact), `trial ${trial}`).toBeLessThan(result.errorBound);
        if (condition * p.eps > 1e-3) continue;
        expect(result?.digits, `trial ${trial}`).toBeGreaterThanOrEqual(solve(a, b).digits - 1);
      }
    });

    test.each([0, 1, 40])('order %i, at each accuracy, for any number of columns and any size', (n) => {
      for (const size of n === 1 ? [1, huge(p), 2 ** -12 / huge(p)] : [1]) {
        const a = plain(given(p, positiveDefinite(n).scale(size)));
        const factors = factor(given(p, a));
        for (const [accuracy, count] of [
          ['fast', 6],
          ['auto', 0],
          ['auto', 2],
          ['auto', 6],
          ['extra', 6],
        ] as const) {
          const b = plain(given(p, general(n, count).scale(size)));
          const result = factors.solve(given(p, b), { accuracy });
          expectClose(p, a.times(plain(result.x)), b);
          expect(Object.keys(result)).toEqual(Object.keys(solve(given(p, a), given(p, b), { accuracy })));
          expect([result.method, result.x.dtype]).toEqual([method, p.dtype]);
          if (accuracy === 'extra') expect(Reflect.get(result, 'errorBound')).toBeLessThan(4.5 * p.eps);
        }
      }
    });

    test.skipIf(method === 'cholesky')('a singular matrix is factored, and its solve throws', () => {
      const f = general(6, 4).map(({ re, im }) => ({ re: Math.round(9 * re), im: Math.round(9 * im) }));
      const b = givenVector(p, general(6, 1));
      expectError(() => factor(given(p, f.times(f.H))).solve(b), 'ERR_SINGULAR', /lstsq/);
      const { solve } = factor(
        given(
          p,
          positiveDefinite(6).map((z, i, j) => (i === 5 || j === 5 ? 0 : z)),
        ),
      );
      for (const options of [{ accuracy: 'fast' }, { onIllConditioned: 'return' }] as const) {
        expectError(() => solve(b, options), 'ERR_SINGULAR', /pivot 6 is exactly zero/);
      }
    });
  });

  test.each([
    [S, D, D],
    [S, C, C],
    [D, C, Z],
    [C, D, Z],
    [Z, S, Z],
  ])('b may have another type (%#)', (p, other, both) => {
    const { a } = randomSystem(seeded(2), { n: 8, dtype: p.dtype, kind: kinds[0], condition: 1e3 });
    const b = givenVector(other, randomMatrices(other).vector(8));
    const exact = exactSolution(a, b) as Exact;
    const { x, errorBound } = factor(a).solve(b);
    expect(normwiseError(x, exact)).toBeLessThan(errorBound);
    expect(errorBound).toBeLessThan(8 * both.eps);
    expect(normwiseError(factor(a).solve(b, { accuracy: 'fast' }).x, exact)).toBeLessThan(1e4 * both.eps);
  });

  test.each([0, 3])('jobs that start at once share the factors, with scaling 10^±%i', async (scaling) => {
    const { a, b } = randomSystem(seeded(3), { n: 30, kind: kinds[0], scaling });
    const { solve } = factor(a);
    expect(await Promise.all(Array.from({ length: 8 }, () => solve.async(b)))).toEqual(Array(8).fill(solve(b)));
  });

  test("accuracy: 'verified' encloses the exact solution", async () => {
    const { a, b } = randomSystem(seeded(7), { n: 8, kind: kinds[0], condition: 1e8 });
    const { solve } = factor(a);
    const result = solve(b as Float64Array, { accuracy: 'verified' });
    const [lower, upper] = [result.lower, result.upper].map((bound) => [...bound] as number[]);
    const exact = toNumbers(exactSolution(a, b) as Exact);
    expect(exact.every((value, i) => lower[i] <= value && value <= upper[i])).toBe(true);
    expect([result.method, result.digits >= 14]).toEqual([method, true]);
    expect(await solve.async(b, { accuracy: 'verified' })).toEqual(result);
  });

  test('solve.async reads b at once, rejects, and can be aborted', async () => {
    const { solve } = factor(given(D, randomMatrices(D).positiveDefinite(3)));
    const b = Float64Array.of(1, 2, 3);
    const controller = new AbortController();
    const [aborted, pending] = [solve.async(b, { signal: controller.signal }), solve.async(b)];
    b.fill(0);
    controller.abort('enough');
    await expect(aborted).rejects.toBe('enough');
    expect(await pending).toEqual(solve([1, 2, 3]));
    await expect(solve.async([1])).rejects.toThrow(/must have 3 entries/);
  });
});

test.each([S, D])('lu turns to QR after pivot growth in $dtype', (p) => {
  const n = 200;
  const { vector } = randomMatrices(p);
  const last = vector(n);
  const a = given(p, new Dense(n, n, (i, j) => (j === n - 1 ? last.get(i) : i === j ? 1 : i > j ? -1 : 0)));
  const b = givenVector(p, vector(n));
  const factors = lu(a);
  const { x, errorBound, method } = factors.solve(b);
  expect(normwiseError(x, refinedSolution(a, b))).toBeLessThan(errorBound);
  expect([method, errorBound < 16 * p.eps]).toEqual(['qr', true]);
});

test('ldl turns to QR after pivot growth', () => {
  const { real, vector } = randomMatrices(D);
  const w = new Dense(60, 60, (i, j) => (j === 59 ? real() : i === j ? 1 : i > j ? -0.99 : 0));
  const interleaved = (i: number, j: number) => (i % 2 === 1 ? w : w.T).get(i >> 1, j >> 1);
  const a = given(D, new Dense(120, 120, (i, j) => (i % 2 === j % 2 ? 0 : interleaved(i, j))));
  const b = givenVector(D, vector(120));
  const { x, errorBound, method, digits } = ldl(a).solve(b);
  expect(normwiseError(x, refinedSolution(a, b))).toBeLessThan(errorBound);
  expect([method, digits]).toEqual(['qr', 15]);
});

test('a system that equilibration cannot even out is solved', () => {
  const a = [
    [1, 1e20, 0],
    [0, 1, 1e20],
    [0, 0, 1],
  ];
  for (const factor of [lu, qr]) {
    const { x, digits } = factor(a).solve([1, 1, 1]);
    expect(normwiseError(x, exactSolution(a, [1, 1, 1]) as Exact)).toBeLessThan(1e-15);
    expect(digits).toBe(15);
  }
});

test.each([cholesky, ldl])('%o solves the system as stored, with both of its triangles', (factor) => {
  const { a, b } = randomSystem(seeded(4), { n: 8, kind: 'definite', condition: 1e10 });
  a.set(1, 5, (a.get(1, 5) as number) + 1e-15);
  const { x, errorBound } = factor(a).solve(b);
  expect(normwiseError(x, exactSolution(a, b) as Exact)).toBeLessThan(Math.min(errorBound, 1e-15));
});

describe('qr of a matrix that is not square', () => {
  const { general } = randomMatrices(Z);

  test.each([
    [0, 2],
    [2, 0],
    [45, 36],
    [36, 45],
  ])('solves a %i×%i system at each accuracy', (m, n) => {
    const [a, b] = [general(m, n), general(m, 7)];
    for (const pivot of [false, true]) {
      const { solve } = qr(given(Z, a), { pivot });
      for (const accuracy of ['fast', 'auto'] as const) {
        const x = plain(solve(given(Z, b), { accuracy }).x);
        expectClose(Z, a.H.times(a.times(x)), a.H.times(b), a.norm() ** 2 * x.norm());
      }
    }
  });

  test('takes a wider b, and refuses a matrix without full rank', () => {
    const single = Matrix.from(
      [
        [1, 1],
        [1, 2],
        [1, 3],
      ],
      { dtype: 'float32' },
    );
    expectClose(D, column(qr(single, { pivot: true }).solve([1, 2, 2]).x), column([2 / 3, 1 / 2]));
    const dependent = Matrix.from([
      [1, 2, 3],
      [4, 5, 6],
      [7, 8, 9],
      [2, 3, 4],
    ]);
    expectError(() => qr(dependent).solve([1, 2, 3, 5]), 'ERR_SINGULAR', /lstsq/);
    expectError(() => qr(dependent.transpose()).solve([1, 2, 4]), 'ERR_SINGULAR', /lstsq/);
    expectError(() => qr(single).solve([1, 2, 2], { accuracy: 'verified' }), 'ERR_INVALID_ARGUMENT', /square/);
    expectError(() => qr([[1e-300], [0]]).solve([1e300, 0]), 'ERR_SINGULAR', /overflows/);
  });
});
