import { type Complex, logm, Matrix, matrixPower, multiDot, qr, signm, sqrtm, trace } from 'lapack-native';
import { describe, expect, expectTypeOf, test } from 'vitest';
import {
  Dense,
  diag,
  expectClose,
  fromRows,
  identity,
  multiply,
  randomMatrices,
  type Scalar,
} from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { D, precisions, Z } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { given, huge, plain, squares } from '../support.js';
import { around, bitsOf, disguise, entrywise, kinds, randomUnits, stiff, undisguise } from '../units.js';

const jordan = (n: number, lambda: Scalar): Dense => new Dense(n, n, (i, j) => (i === j ? lambda : +(j === i + 1)));

describe.each(precisions)('$dtype', (p) => {
  const random = randomMatrices(p, 41);
  const byRows = (a: Dense): Matrix => given(p, a.T).transpose();
  const power = (a: Dense, exponent: number): Dense => plain(matrixPower(byRows(a), exponent));
  const sign = (a: Dense): Dense => plain(signm(byRows(a)));
  const unitary = (n: number): Dense => plain(qr(given(p.complex ? Z : D, random.general(n))).q);
  const disguised = (t: Dense, q = unitary(t.rows)): Dense => multiply(q, t, q.H);

  test.each([0, 1, 5])('an integer power is a product, n = %i', (n) => {
    const a = around(p, random.general(n), 2);
    for (let k = 0, expected = identity(n); k <= 7; k++, expected = expected.times(a)) {
      expectClose(p, power(a, k), expected);
      expectClose(p, power(a, -k).times(expected), identity(n), power(a, -k).norm() * expected.norm());
    }
  });

  test.each([...squares(p), { name: 'blocked', a: random.general(35), rank: 35 }])(
    'fractional powers add up, $name',
    ({ a, rank }) => {
      const [x, y] = [power(a, 0.25), power(a, 0.75)];
      expectClose(p, x.times(y), a, 4 * x.norm() * y.norm());
      expectClose(p, x.times(x), plain(sqrtm(given(p, a))), 4 * x.norm() ** 2);
      if (rank < a.rows) {
        for (const negative of [-0.25, -1]) expectError(() => power(a, negative), 'ERR_SINGULAR', /negative power/);
      } else {
        const inverse = power(a, -0.25);
        expectClose(p, x.times(inverse), identity(a.rows), 4 * x.norm() * inverse.norm());
      }
    },
  );

  test.each([0.3, -0.9, 2.5, -1.75])('the power %d of a Jordan block is the binomial series', (exponent) => {
    const binomial = (k: number): number => (k === 0 ? 1 : (binomial(k - 1) * (exponent - k + 1)) / k);
    const expected = new Dense(5, 5, (i, j) => (j < i ? 0 : binomial(j - i) * 3 ** (exponent - j + i)));
    expectClose(p, power(jordan(5, 3), exponent), expected);
    const q = unitary(5);
    expectClose(p, power(disguised(jordan(5, 3), q), exponent), disguised(expected, q), 4 * expected.norm());
  });

  test('a power takes a negative eigenvalue from above the cut, and is otherwise real and Hermitian', () => {
    const q = unitary(3);
    const a = disguised(diag([-8, 27, 1]), q);
    expectClose(p, power(a.plus(a.H).scale(0.5), 1 / 3), disguised(diag([{ re: 1, im: Math.sqrt(3) }, 3, 1]), q));
    const cube = power(disguised(jordan(3, -1), q), 1 / 3);
    expectClose(p, multiply(cube, cube, cube), disguised(jordan(3, -1), q), cube.norm() ** 3);
    expect(matrixPower(given(p, random.dominant(6)), 0.3).dtype).toBe(p.dtype);
    const h = random.positiveDefinite(6);
    for (const x of [5, -2, 1.3, 2.5].map((exponent) => power(h, exponent))) expect(x.minus(x.H).norm()).toBe(0);
  });

  test('a zero eigenvalue has a fractional power unless it is defective', () => {
    const oblique = fromRows([
      [1, 0.5, -0.25],
      [0, 0, 0.5],
      [0, 0, 1],
    ]);
    for (const a of [oblique, disguised(oblique), disguised(diag([1, 0, 0, 1]))]) expectClose(p, power(a, 0.1), a);
    for (const a of [jordan(2, 0), disguised(jordan(4, 0))])
      expectError(() => power(a, 0.1), 'ERR_SINGULAR', /defective/);
  });

  test('an ill-conditioned zero eigenvalue is still zero, and a defective one is still refused', () => {
    for (const n of [2, 3, 6, 7]) {
      const rank = n >> 1;
      const t = new Dense(n, n, (i, j) => (i >= rank ? 0 : j < rank ? +(i === j) : 40 / (i + j)));
      for (const a of [disguised(t), disguised(t), disguised(t)]) expectClose(p, power(a, 0.1), a, a.norm() ** 2);
    }
    const nilpotent = fromRows([
      [6, -9],
      [4, -6],
    ]);
    for (const a of [nilpotent, disguised(jordan(2, 0)), disguised(jordan(2, 0))])
      expectError(() => power(a, 0.1), 'ERR_SINGULAR', /defective/);
  });

  test.runIf(p.complex)('real data of a complex type has its negative eigenvalues exactly on the cut', () => {
    const t = fromRows([
      [-1, 30, 1],
      [0, -2, 30],
      [0, 0, -3],
    ]);
    const real = randomMatrices(D, 53);
    for (let trial = 0; trial < 4; trial++) {
      const q = plain(qr(given(D, real.general(3))).q);
      const a = given(p, disguised(t, q));
      // Each result is a real matrix times the function of −1, whose imaginary part is positive.
      for (const x of [sqrtm(a), logm(a), matrixPower(a, 0.25)]) {
        expect(x.dtype).toBe(p.dtype);
        const { im } = trace(x) as Complex;
        expect(im).toBeGreaterThan(2.2);
      }
      expect((trace(sqrtm(a)) as Complex).im).toBeCloseTo(1 + Math.SQRT2 + Math.sqrt(3), 1);
    }
  });

  test('a power keeps the small entries of a stiff matrix, and refuses to overflow', () => {
    for (let seed = 1; seed <= 4; seed++) {
      const a = stiff(p, seed, 5);
      const [x, y] = [power(a, 0.375), power(a, 0.625)];
      expect(entrywise(x.times(y).minus(a), [[x, y]])).toBeLessThan(256 * p.eps);
    }
    for (const k of [2, 1.5]) expectError(() => power(diag([huge(p)]), k), 'ERR_NON_FINITE', /matrixPower overflows/);
  });

  test.each(squares(p))('the sign is an involution that commutes, $name', ({ a, rank }) => {
    if (rank < a.rows) return expectError(() => sign(a), 'ERR_SINGULAR', /imaginary axis/);
    const s = sign(a);
    expectClose(p, s.times(s), identity(a.rows), s.norm() ** 2);
    expectClose(p, s.times(a), a.times(s), s.norm() * a.norm());
  });

  test('each eigenvalue gets its own sign', () => {
    const q = unitary(4);
    const t = fromRows([
      [2, 0, 5, 0],
      [0, -1, 0, 0],
      [0, 0, -3, 0],
      [0, 0, 0, 1],
    ]);
    const expected = diag([1, -1, -1, 1]).map((z, i, j) => (i === 0 && j === 2 ? 2 : z));
    expect(sign(t).minus(expected).norm()).toBe(0);
    expectClose(p, sign(disguised(t, q)), disguised(expected, q), 4 * expected.norm());
    expectClose(p, sign(disguised(diag([3, -1, -2, 1]), q)), disguised(diag([1, -1, -1, 1]), q));
    expect(sign(random.dominant(4).scale(-1)).plus(identity(4)).norm()).toBe(0);
    expectClose(
      p,
      sign(
        fromRows([
          [2 ** 70, 1],
          [2, -4],
        ]),
      ).get(1, 1),
      -1,
    );
  });

  test('an eigenvalue on the imaginary axis is refused, however far rounding moves it', () => {
    const turn = fromRows([
      [0, 2, 0],
      [-2, 0, 0],
      [0, 0, 1],
    ]);
    const sensitive = fromRows([
      [0, 30, 0],
      [0, 1, 30],
      [0, 0, -1],
    ]);
    for (const t of [turn, sensitive, jordan(2, 0), jordan(3, 0), jordan(12, 0), jordan(24, 0)]) {
      for (const a of [t, disguised(t), disguised(t)]) expectError(() => sign(a), 'ERR_SINGULAR', /imaginary axis/);
    }
  });

  test.each(Object.entries(kinds(p, 43)))('no order and no units cost the sign digits: %s', (_, make) => {
    const units = seeded(47);
    for (const n of [2, 3, 6]) {
      const signs = diag(Array.from({ length: n }, (_, i) => (i % 2 === 0 ? 2 : -2)));
      const a = plain(given(p, around(p, make(n), 0).plus(signs)));
      for (const bits of [0, bitsOf(p)]) {
        const frame = randomUnits(units, n, bits);
        const s = undisguise(sign(disguise(a, frame)), frame);
        expectClose(p, s.times(s), identity(n));
        expectClose(p, s.times(a), a.times(s));
        expect(s.minus(signs.scale(0.5)).norm('M')).toBeLessThan(1);
      }
    }
  });
});

test('eigenvalues that are nearer to the axis, but clear of it, do not hide one that is in doubt', () => {
  const oscillators = Array.from({ length: 12 }, (_, k) => [
    [-1e-10, k + 2],
    [-k - 2, -1e-10],
  ]);
  const q = qr(given(D, randomMatrices(D, 59).general(26))).q;
  const beside = (block: number[][]): Matrix => multiDot(q, Matrix.blockDiagonal([...oscillators, block]), q.T);
  const coupled = (lambda: number): number[][] => [
    [lambda, 1000],
    [0, -0.001],
  ];
  expect(trace(signm(beside(coupled(1))))).toBeCloseTo(-24, 6);
  expectError(() => signm(beside(coupled(0))), 'ERR_SINGULAR', /imaginary axis/);
});

test('an exponent is a finite number, and one that is plainly an integer keeps the type', () => {
  for (const bad of [Number.NaN, Infinity, '2', undefined]) {
    expectError(() => matrixPower([[2]], bad as number), 'ERR_INVALID_ARGUMENT', /p must be a finite real number/);
  }
  expectTypeOf(matrixPower([[2]], -3).get(0, 0)).toEqualTypeOf<number>();
  expect(
    matrixPower(
      [
        [0, 1],
        [1, 0],
      ],
      2 ** 80,
    ).toArray(),
  ).toEqual(Matrix.identity(2).toArray());
});
