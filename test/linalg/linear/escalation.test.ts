import { BandMatrix, cholesky, inv, ldl, lu, Matrix, matmul, qr, slogdet, solve } from 'lapack-native';
import { describe, expect, it } from 'vitest';
import { DTYPES, isComplex, isSingle, widthOf } from '../../../lib/matrix/dtype.js';
import { vectorOf } from '../../../lib/matrix/input.js';
import { runScript } from '../../support/child.js';
import { expectError, expectRefusal } from '../../support/errors.js';
import { componentwiseError, exactSolution, normwiseError, refinedSolution } from '../../support/exact.js';
import {
  HARD_FAMILIES,
  hardSystem,
  isTrue,
  judgeEscalation,
  unimodular,
  WAYS,
} from '../../support/exact-escalation.js';
import { columnOf, randomSystem } from '../../support/exact-systems.js';
import { seeded } from '../../support/random.js';

const ESCALATE = { onIllConditioned: 'escalate' } as const;
const PROVE = { ...ESCALATE, accuracy: 'verified' } as const;

const square = (n: number, entry: (i: number, j: number) => number) =>
  Matrix.wrap(
    new Float64Array(n * n).map((_, k) => entry(k % n, Math.floor(k / n))),
    n,
    n,
  );
const binomial = (n: number, k: number): bigint => (k === 0 ? 1n : (binomial(n - 1, k - 1) * BigInt(n)) / BigInt(k));
const pascal = square(28, (i, j) => Number(binomial(i + j, j)));
const ones = (n: number) => new Float64Array(n).fill(1);

describe.each(DTYPES)('%s', (dtype) => {
  const most = isSingle(dtype) ? 7 : 15;

  it.each(HARD_FAMILIES)('gives every digit of %s systems, by every way in', (family) => {
    const random = seeded(1);
    const verdicts = Array.from({ length: 12 }, (_, k) => {
      const system = hardSystem(random, family, 2 + (k % (isComplex(dtype) ? 3 : 6)), dtype);
      const exact = exactSolution(system.a, system.b);
      return WAYS.map((way) => judgeEscalation(system, exact, way));
    }).flat();
    expect(verdicts.filter((verdict) => verdict === 'false' || verdict === 'refused')).toEqual([]);
    expect(verdicts).toContain(family === 'singular' ? 'singular' : 'true');
  });

  it('solves and proves at order 100 and a condition number beyond 1e60', () => {
    const { a, b, exact } = unimodular(seeded(2), 100, dtype, dtype === 'complex64' ? 3 : 4);
    // Single precision holds x only if b is tiny, and A large.
    const shift = isSingle(dtype) ? 110 : 0;
    a.data.set(a.data.map((part) => part * 2 ** shift));
    const { data } = vectorOf(b, 'b');
    data.set(data.map((part) => part * 2 ** -shift));
    exact.denominator <<= BigInt(2 * shift);
    expectError(() => solve(a, b), 'ERR_SINGULAR', /onIllConditioned: 'escalate'/);
    for (const options of [ESCALATE, PROVE]) {
      const result = solve(a, b, options);
      expect(result.digits).toBe(most);
      expect(result.rcond).toSatisfy((rcond: number) => rcond > 0 && rcond < 1e-60);
      expect(isTrue(result, exact)).toBe(true);
      expect(componentwiseError(result.x, exact)).toBeLessThan(10 ** -most);
    }
  });

  it('completes the digits that the default leaves short, in every column', () => {
    const random = seeded(3);
    const { a } = randomSystem(random, { n: 9, dtype, condition: isSingle(dtype) ? 1e4 : 1e10 });
    const b = Matrix.zeros(9, 300, { dtype });
    b.data.set(b.data.map((_, k) => (k < 9 * widthOf(dtype) ? 0 : random())));
    expect(solve(a, b).digits).toBeLessThan(most - 1);
    const { x, digits, errorBound } = solve(a, b, ESCALATE);
    expect(digits).toBe(most);
    for (const k of [0, 1, 299]) {
      expect(normwiseError(columnOf(x, k), exactSolution(a, columnOf(b, k)))).toBeLessThanOrEqual(errorBound);
    }
  });

  it('inverts to the last digit', () => {
    const { a } = unimodular(seeded(4), 12, dtype, isSingle(dtype) ? 6 : 100);
    expectError(() => inv(a), 'ERR_SINGULAR', /onIllConditioned: 'escalate'/);
    const inverse = inv(a, ESCALATE);
    const unit = columnOf(Matrix.identity(12, { dtype }), 5);
    expect(componentwiseError(columnOf(inverse, 5), exactSolution(a, unit))).toBeLessThan(10 ** -most);
    expect(lu(a).inv(ESCALATE)).toEqual(inverse);
  });

  it('refuses a large singular matrix', () => {
    const [n, width, random] = [150, widthOf(dtype), seeded(5)];
    const { a, b } = randomSystem(random, { n, dtype });
    for (let j = 0; j < n; j++) a.data.copyWithin(width * n * j, width * (n * j + 7), width * (n * j + 8));
    expectError(() => solve(a, b, ESCALATE), 'ERR_SINGULAR', /exactly singular/);
    expectError(() => inv(a, ESCALATE), 'ERR_SINGULAR', /exactly singular/);
    expectError(() => solve(a, b, PROVE), 'ERR_NOT_VERIFIED', /exactly singular/);
  });
});

it("finds the integer inverse of Pascal's matrix exactly, from any factors", () => {
  const first = Float64Array.from({ length: 28 }, (_, i) => (-1) ** i * Number(binomial(28, i + 1)));
  const unit = first.map((_, i) => Number(i === 0));
  expect(solve(pascal, unit, PROVE)).toMatchObject({ x: first, lower: first, upper: first, errorBound: 0 });
  expect(columnOf(inv(pascal, ESCALATE), 0)).toEqual(first);
  for (const factors of [lu(pascal), ldl(pascal), cholesky(pascal)]) {
    expect(factors.solve(unit, ESCALATE).x).toEqual(first);
    expectError(() => factors.solve(unit), 'ERR_SINGULAR');
  }
});

it('refines an inverse that the default takes straight from the factors', () => {
  const a = square(110, seeded(6));
  const exact = refinedSolution(a, columnOf(Matrix.identity(110), 3));
  expect(normwiseError(columnOf(inv(a), 3), exact)).toBeGreaterThan(1e-15);
  expect(normwiseError(columnOf(inv(a, ESCALATE), 3), exact)).toBeLessThan(1e-15);
});

it('takes a band, and a pivot that only rounding made zero', () => {
  const diagonals = Array.from({ length: 17 }, (_, k) => [
    k - 8,
    ones(400 - Math.abs(k - 8)).fill((-1) ** k * Number(binomial(16, k))),
  ]);
  const band = BandMatrix.fromDiagonals(Object.fromEntries(diagonals));
  const x = ones(400).map((_, i) => (i % 7) - 3);
  expectError(() => solve(band, matmul(band, x)), 'ERR_SINGULAR');
  expect(solve(band, matmul(band, x), ESCALATE)).toMatchObject({ x, digits: 15, method: 'banded' });
  const a = [
    [3, 1],
    [1, 1 / 3],
  ];
  expect(isTrue(solve(a, [1, 0], ESCALATE), exactSolution(a, [1, 0]))).toBe(true);
  expect(solve(a, [1, 0], { ...ESCALATE, accuracy: 'fast' }).x).toEqual(solve(a, [1, 0], ESCALATE).x);
});

describe('a matrix with entries far below the rest', () => {
  const n = 130;

  it('is cut, and its enclosure covers what was cut', () => {
    const a = square(n, (i, j) => (i < 28 && j < 28 ? pascal.get(i, j) : Number(i === j)));
    a.set(0, n - 1, 2 ** -400);
    const { x, lower, upper, digits } = solve(a, ones(n).fill(0, 0, 28), PROVE);
    expect([digits, x[n - 1]]).toEqual([15, 1]);
    expect(solve(a, ones(n).fill(0, 0, 28), ESCALATE).x).toEqual(x);
    expect(lower[0]).toBeLessThanOrEqual(-28 * 2 ** -400);
    expect(upper[0]).toBeGreaterThanOrEqual(-28 * 2 ** -400);
  });

  it.each([0, 2 ** -230])('is taken whole if they matter, beside %d', (first) => {
    // No scaling helps: the leading block has the determinant first − 2⁻²⁶⁰, and its other terms are 1 and −1.
    const block = [
      [first, 1, 1],
      [1, 2 ** -260, 1],
      [1, -1, 0],
    ];
    const a = square(n, (i, j) => block[i]?.[j] ?? Number(i === j));
    const { logAbs, errorBound } = slogdet(a, { accuracy: 'verified' });
    expect(Math.abs(logAbs - Math.log(Math.abs(first - 2 ** -260)))).toBeLessThanOrEqual(errorBound);
  });
});

it('keeps the ordinary solution, or names the limit, where the work would be too much', () => {
  const n = 20_000;
  const difference = (end: number) => {
    const main = ones(n).map((_, i) => (i % (n - 1) === 0 ? end : 2));
    return BandMatrix.fromDiagonals({ [-1]: ones(n - 1).fill(-1), 0: main, 1: ones(n - 1).fill(-1) });
  };
  expect(solve(difference(2), ones(n), ESCALATE).digits).toBe(15);
  expectError(() => solve(difference(1), ones(n), ESCALATE), 'ERR_SINGULAR', /limit on the work/);
});

it('refuses bad input as any solve does', () => {
  expectRefusal(() => qr([[1], [2]]).solve([1, 2], ESCALATE), 'onIllConditioned');
  expectRefusal(() => inv(pascal, { onIllConditioned: 'return' as never }), 'onIllConditioned');
  expectRefusal(() => solve([[Number.NaN]], [1], ESCALATE), 'A', 'ERR_NON_FINITE');
  expectError(
    () =>
      solve(
        pascal,
        ones(28).map((_, i) => 1e305 * (i % 2)),
        ESCALATE,
      ),
    'ERR_SINGULAR',
    /overflows/,
  );
  expect(solve(Matrix.zeros(0, 0), [], ESCALATE).x).toHaveLength(0);
  expect(solve(pascal, Matrix.zeros(28, 0), ESCALATE).x.cols).toBe(0);
});

it('shares the preconditioner of a factorization between jobs', async () => {
  const { a, b, exact } = unimodular(seeded(7), 60, 'float64', 3);
  const factors = lu(a);
  const jobs = [solve.async(a, b, ESCALATE), ...[1, 2, 3].map(() => factors.solve.async(b, ESCALATE))];
  a.data.fill(0);
  for (const result of await Promise.all(jobs)) expect(result.digits === 15 && isTrue(result, exact)).toBe(true);
});

it('stops working when it is aborted', async () => {
  // This would take minutes, and the process cannot end before its jobs have.
  const script = `
    import { Matrix, slogdet, solve } from 'lapack-native';
    const n = 600, a = Matrix.zeros(n, n), b = new Float64Array(n).fill(1);
    a.data.set(a.data.map((_, k) => 400 * Math.min(k % n, Math.floor(k / n)) + (k % (n + 1) === 0 ? 1 : -20)));
    const signal = AbortSignal.timeout(300);
    const jobs = [solve.async(a, b, { onIllConditioned: 'escalate', signal }), slogdet.async(a, { accuracy: 'verified', signal })];
    console.log((await Promise.allSettled(jobs)).map(({ reason }) => reason?.name).join());`;
  expect(await runScript(script, { timeout: 20_000 })).toMatchObject({
    status: 0,
    stdout: 'TimeoutError,TimeoutError\n',
  });
});
