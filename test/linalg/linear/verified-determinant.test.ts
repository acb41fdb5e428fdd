import { BandMatrix, type Complex, det, Matrix, slogdet } from 'lapack-native';
import { describe, expect, expectTypeOf, it } from 'vitest';
import { DTYPES, isComplex, widthOf } from '../../../lib/matrix/dtype.js';
import { expectError } from '../../support/errors.js';
import { judgeDeterminant } from '../../support/exact-determinant.js';
import { growing, HARD_FAMILIES, hardSystem, unimodular } from '../../support/exact-escalation.js';
import { seeded } from '../../support/random.js';

const VERIFIED = { accuracy: 'verified' } as const;

const grid = (n: number, entry: (i: number, j: number) => number) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));
const pascal = (i: number, j: number): number => (j === 0 ? 1 : (pascal(i, j - 1) * (i + j)) / j);

describe.each(DTYPES)('%s', (dtype) => {
  const whole = (re: number) => (isComplex(dtype) ? { re, im: 0 } : re);

  it.each(HARD_FAMILIES)('agrees with exact arithmetic on %s matrices', (family) => {
    const random = seeded(1);
    const verdicts = Array.from({ length: 21 }, (_, k) =>
      judgeDeterminant(hardSystem(random, family, 2 + (k % 7), dtype).a),
    );
    expect(verdicts.filter((verdict) => verdict === 'false' || verdict === 'refused')).toEqual([]);
    expect(verdicts).toContain(family === 'singular' ? 'singular' : 'true');
  });

  it('finds a determinant of 1 at a condition number beyond 1e40', () => {
    expect(det(unimodular(seeded(2), 60, dtype, 4).a, VERIFIED)).toEqual(whole(1));
  });

  it('is not stopped by pivot growth', () => {
    const { a } = growing(seeded(3), 150, dtype);
    const [proved, plain] = [slogdet(a, VERIFIED), slogdet(a)];
    expect(proved.logAbs).toBeCloseTo(plain.logAbs, 2);
    expect(proved.errorBound).toBeLessThan(1e-12);
  });

  it('proves 0 for a repeated row, whose null vector has thousands of bits', () => {
    const [n, width, random] = [50, widthOf(dtype), seeded(4)];
    const a = Matrix.zeros(n, n, { dtype });
    a.data.set(a.data.map(random));
    for (let j = 0; j < n; j++) a.data.copyWithin(width * n * j, width * (n * j + 7), width * (n * j + 8));
    expect(slogdet(a, VERIFIED)).toEqual({ sign: whole(0), logAbs: -Infinity, errorBound: 0 });
  });
});

it("gives 1 for Pascal's matrix", () => {
  expect(det(grid(24, pascal), VERIFIED)).toBe(1);
  expect(slogdet(grid(24, pascal), VERIFIED)).toMatchObject({ sign: 1, logAbs: 0 });
});

it('does not take a multiple of its primes for zero', () => {
  const primes = Array.from({ length: 3000 }, (_, k) => 2 ** 19 - k).filter(
    (p) => p % 4 === 3 && Array.from({ length: 730 }, (_, d) => d + 2).every((d) => p % d !== 0),
  );
  // With its rows summed from the top, the determinant is still the product of the diagonal.
  const mixed = (diagonal: number[]) =>
    Matrix.from(grid(diagonal.length, (i, j) => diagonal.slice(0, Math.min(i, j) + 1).reduce((s, d) => s + d)));
  expect(slogdet(mixed(primes), VERIFIED).logAbs).toBeCloseTo(
    primes.reduce((sum, p) => sum + Math.log(p), 0),
    9,
  );
  // A chain makes the first 40 liftings succeed.
  for (const p of primes.filter((q) => q < 2 ** 19 - 1000).slice(0, 2)) {
    const chain = grid(42, (i, j) => (i === j ? p : j === i + 1 ? 1 : 0));
    [chain[0], chain[41]] = [chain[41], chain[0]];
    expect(slogdet(chain, VERIFIED)).toMatchObject({ sign: -1, logAbs: expect.closeTo(42 * Math.log(p), 10) });
  }
});

it('takes any storage, and the smallest orders', () => {
  const [main, side] = [new Float64Array(40).fill(2), new Float64Array(39).fill(-1)];
  expect(det(BandMatrix.fromDiagonals({ [-1]: side, 0: main, 1: side }), VERIFIED)).toBe(41);
  const long = BandMatrix.fromDiagonals({ 0: new Float64Array(50_001).fill(-2), 1: new Float64Array(50_000).fill(9) });
  expect(slogdet(long, VERIFIED)).toMatchObject({ sign: -1, logAbs: expect.closeTo(50_001 * Math.LN2, 9) });
  expect(det(Matrix.wrap(Float64Array.of(1, 2, 3, 4), 2, 2, { layout: 'row' }), VERIFIED)).toBe(-2);
  expect(det(Matrix.zeros(0, 0), VERIFIED)).toBe(1);
  expect(det(Matrix.zeros(3, 3), VERIFIED)).toBe(0);
  expect(det([[5e-324]], VERIFIED)).toBe(5e-324);
});

it('names the cause of each refusal', () => {
  const scaled = (size: number) => grid(2, (i, j) => size * (1 + i * j));
  expectError(() => det(scaled(1e200), VERIFIED), 'ERR_NOT_VERIFIED', /about 1e400 .* slogdet/);
  expectError(() => det(scaled(1e-160), VERIFIED), 'ERR_NOT_VERIFIED', /about 1e-320 .* slogdet/);
  expectError(() => det(scaled(Number.NaN), VERIFIED), 'ERR_NON_FINITE', /A\[0\]\[0\]/);
  expectError(() => det([[1]], { accuracy: 'extra' as never }), 'ERR_INVALID_ARGUMENT', /'auto' or 'verified'/);
  const ones = (length: number) => new Float64Array(length).fill(1);
  const long = BandMatrix.fromDiagonals({ [-1]: ones(49_999), 0: ones(50_000), 1: ones(49_999) });
  expectError(() => slogdet(long, VERIFIED), 'ERR_NOT_VERIFIED', /50000×50000 matrix exceeds the limit on the work/);
});

it('works in the background on the matrix as it was, and types its results', async () => {
  const a = Matrix.from(grid(20, pascal), { dtype: 'complex128' });
  const pending = [det.async(a, VERIFIED), slogdet.async(a, VERIFIED)] as const;
  a.data.fill(0);
  const [value, log] = await Promise.all(pending);
  expect([value, log.sign]).toEqual([
    { re: 1, im: 0 },
    { re: 1, im: 0 },
  ]);
  expectTypeOf(value).toEqualTypeOf<Complex>();
  expectTypeOf(log.errorBound).toBeNumber();
  expectTypeOf(slogdet(a)).not.toHaveProperty('errorBound');
});
