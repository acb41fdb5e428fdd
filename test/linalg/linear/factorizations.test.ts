// The factors of lu, cholesky, ldl and qr, and the objects that hold them.
import { inspect } from 'node:util';
import { type ComplexVector, cholesky, ldl, lu, Matrix, qr } from 'lapack-native';
import { describe, expect, expectTypeOf, test } from 'vitest';
import { abs, Dense, expectClose, expectUnitary, multiply, randomMatrices } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { D, precisions } from '../../support/precisions.js';
import { given, huge, plain, specimens, squares } from '../support.js';

const rowsIn = (a: Dense, p: Int32Array): Dense => a.map((_, i, j) => a.get(p[i], j));
const expectPermutation = (p: Int32Array) => expect(p.toSorted()).toEqual(p.map((_, k) => k));
const expectSame = (a: Dense, b: Dense) => expect(a.minus(b).norm()).toBe(0);

describe.each(precisions)('$dtype', (p) => {
  const random = randomMatrices(p, 4);
  const larger = [
    { name: 'large tall', a: random.general(50, 37) },
    { name: 'large wide', a: random.general(35, 41) },
    { name: 'nearly overflowing', a: random.general(3).scale(2 ** (p.single ? 125 : 1021)) },
  ];

  test.each([...specimens(p), ...larger])('lu of $name', ({ a }) => {
    for (const input of [given(p, a), given(p, a.T).transpose()]) {
      const factors = lu(input);
      const [l, u] = [plain(factors.l), plain(factors.u)];
      expect([factors.l.dtype, factors.p.length, l.cols]).toEqual([p.dtype, a.rows, Math.min(a.rows, a.cols)]);
      expectPermutation(factors.p);
      expectSame(l, l.triangle('L', 'U'));
      expectSame(u, u.triangle('U'));
      expect(l.norm('M')).toBeLessThan(p.complex ? 1.415 : 1.001);
      expectClose(p, l.times(u), rowsIn(a, factors.p));
    }
  });

  test.each([...specimens(p), ...larger])('qr of $name', ({ a }) => {
    for (const options of [{}, { full: true }, { pivot: true }, { pivot: true, full: true }]) {
      const factors = qr(given(p, a), options);
      const [q, r] = [plain(factors.q), plain(factors.r)];
      expect([factors.q.dtype, q.cols]).toEqual([p.dtype, options.full ? a.rows : Math.min(a.rows, a.cols)]);
      expectPermutation(factors.p);
      expectUnitary(p, q);
      expectSame(r, r.triangle('U'));
      expectClose(p, q.times(r), rowsIn(a.T, factors.p).T);
      const sizes = r.diagonal().map(abs);
      if (options.pivot) expect(sizes.every((size, k) => k === 0 || size <= 1.001 * sizes[k - 1])).toBe(true);
      else expect(factors.p).toEqual(factors.p.toSorted());
    }
  });

  test.each([...squares(p), { name: 'large', a: random.general(70) }])('ldl of $name', ({ a: half }) => {
    for (const trans of ['C', 'T']) {
      // A small diagonal forces blocks of order 2.
      const a = plain(given(p, half.plus(half.op(trans)))).map((z, i, j) => (i === j && i % 3 > 0 ? 0 : z));
      const factors = ldl(given(p, a));
      const [l, d] = [plain(factors.l), plain(factors.d)];
      expectPermutation(factors.p);
      expectSame(l, l.triangle('L', 'U'));
      expectSame(d, d.band(1, 1).op(trans));
      expect(d.diagonal(1).some((z, k, all) => k > 0 && abs(z) > 0 && abs(all[k - 1]) > 0)).toBe(false);
      expectClose(p, multiply(l, d, l.op(trans)), rowsIn(rowsIn(a, factors.p).T, factors.p).T);
    }
  });

  test.each([0, 1, 2, 9, 70])('cholesky of order %i', (n) => {
    for (const size of [1, huge(p), 2 ** -12 / huge(p)]) {
      const a = plain(given(p, random.positiveDefinite(n).scale(size)));
      const l = plain(cholesky(given(p, a.T).transpose()).l);
      expectSame(l, l.triangle('L'));
      expect(l.diagonal().every(({ re, im }) => re > 0 && im === 0)).toBe(true);
      expectClose(p, l.times(l.H), a);
    }
  });

  test('cholesky names the first minor that is not positive definite', () => {
    for (const [n, minor] of [
      [1, 1],
      [5, 3],
      [70, 66],
    ]) {
      const a = random.positiveDefinite(n).map((z, i, j) => (i === j && i === minor - 1 ? 0 : z));
      expect(() => cholesky(given(p, a))).toThrow(
        expect.objectContaining({ code: 'ERR_NOT_POSITIVE_DEFINITE', minor }),
      );
    }
  });

  test.each([cholesky, ldl])('%o allows rounding errors in the symmetry, and no more', (factor) => {
    const a = random.positiveDefinite(40);
    const skewed = (by: number, corner = a.get(0, 0).re) =>
      given(
        p,
        a.map((z, i, j) => (i === 35 && j === 2 ? { ...z, re: z.re + by } : z)),
      ).set(0, 0, corner);
    expect(factor(skewed(8 * p.eps)).l.rows).toBe(40);
    expect(factor(skewed(8 * p.eps, 1e30)).l.rows).toBe(40);
    expectError(() => factor(skewed(0.01)), 'ERR_NOT_SYMMETRIC', /A\[35\]\[2\] differs from .*A\[2\]\[35\] by 0.0100/);
    expectError(() => factor(skewed(0.5, 1e30)), 'ERR_NOT_SYMMETRIC', /A\[35\]\[2\] differs from .* by 0.500/);
  });

  test.runIf(p.complex)('only ldl takes a complex symmetric matrix', () => {
    const a = random.symmetric(6).map((z, i, j) => (i > j ? { ...z, re: z.re * (1 + 2 * p.eps) } : z));
    const { l, d, p: order } = ldl(given(p, a));
    expectClose(p, multiply(plain(l), plain(d), plain(l).T), rowsIn(rowsIn(a, order).T, order).T);
    expectError(() => cholesky(given(p, random.symmetric(6))), 'ERR_NOT_SYMMETRIC', /Hermitian/);
  });
});

test('lu divides by a pivot whose reciprocal overflows', () => {
  const tiny = 2 ** -1060;
  const a = new Dense(
    3,
    3,
    (i, j) =>
      [
        [2 * tiny, 1, 0],
        [tiny, 0, 1],
        [0, 1, 1],
      ][i][j],
  );
  const { l, u, p } = lu(given(D, a));
  expectSame(plain(l).times(plain(u)), rowsIn(a, p));
});

describe.each([
  ['lu', lu, ['l', 'u', 'p']],
  ['cholesky', cholesky, ['l']],
  ['ldl', ldl, ['l', 'd', 'p']],
  ['qr', qr, ['q', 'r', 'p']],
] as const)('the object of %s', (_, factor, keys) => {
  const matrix = () => given(D, randomMatrices(D).positiveDefinite(3));

  test('prints, spreads and serialises with its factors', () => {
    const factors = factor(matrix());
    expect(Object.keys({ ...factors })).toEqual([...keys, 'solve']);
    expect(Object.keys(JSON.parse(JSON.stringify(factors)))).toEqual(keys);
    expect(inspect(factors)).toContain(`${keys[0]}: Matrix 3×3 float64`);
    expect(Reflect.get(factors, keys[0])).toBe(Reflect.get(factors, keys[0]));
  });

  test('solves as before when A and the factors have been changed', () => {
    const a = matrix();
    const { solve, ...factors } = factor(a);
    a.data.fill(Number.NaN);
    for (const part of Object.values(factors)) (part instanceof Matrix ? part.data : part).fill(-1);
    for (const accuracy of ['fast', 'auto'] as const) {
      expect(solve([1, 2, 3], { accuracy })).toEqual(factor(matrix()).solve([1, 2, 3], { accuracy }));
    }
  });
});

test('a factor that overflows throws when it is read, and the rest of the object works', () => {
  const factors = lu([
    [1e308, 1e308],
    [-1e308, 1e308],
  ]);
  expectError(() => factors.u, 'ERR_NON_FINITE', /overflows/);
  expect(inspect(factors)).toMatch(/l: Matrix.*overflows/s);
  expect(factors.solve([1e308, 0]).x).toEqual(Float64Array.of(0.5, 0.5));
});

test('bad shapes and options are named', () => {
  expectError(() => cholesky([[1, 2]]), 'ERR_INVALID_ARGUMENT', /must be square, but is 1×2/);
  expectError(() => ldl([[1, 2]]), 'ERR_INVALID_ARGUMENT', /must be square/);
  expectError(() => lu([[1, 2]]).solve([1]), 'ERR_INVALID_ARGUMENT', /lstsq/);
  expectError(() => qr([[1]], { pivot: 1 as never }), 'ERR_INVALID_ARGUMENT', /pivot must be false or true/);
  expectError(
    () => lu([[1]]).solve([1], { structure: 'qr' } as never),
    'ERR_INVALID_ARGUMENT',
    /no option 'structure'/,
  );
  expectError(() => lu([[1]]).solve([1, 2]), 'ERR_INVALID_ARGUMENT', /must have 1 entries/);
  expectError(() => qr([[1]]).solve([Infinity]), 'ERR_NON_FINITE', /b\[0\] holds Infinity/);
});

test('the types follow the input', () => {
  const { l, solve } = lu(Matrix.identity(1, { dtype: 'float32' }));
  expectTypeOf(l).toEqualTypeOf<Matrix<'float32'>>();
  expectTypeOf(solve(Float32Array.of(1)).x).toEqualTypeOf<Float32Array>();
  expectTypeOf(solve([[1]]).x).toEqualTypeOf<Matrix<'float64'>>();
  expectTypeOf(solve([{ re: 1, im: 0 }]).x).toEqualTypeOf<ComplexVector<'complex128'>>();
  expectTypeOf(solve([1], { accuracy: 'fast' })).not.toHaveProperty('digits');
});
