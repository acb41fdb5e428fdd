import { expm, logm, Matrix, schur, sqrtm } from 'lapack-native';
import { describe, expect, test } from 'vitest';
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
import { D, precisions } from '../../support/precisions.js';
import { given, huge, plain, squares } from '../support.js';
import { series } from '../units.js';

const factorial = (k: number): number => (k < 2 ? 1 : k * factorial(k - 1));
const jordan = (n: number, lambda: Scalar): Dense => new Dense(n, n, (i, j) => (i === j ? lambda : +(j === i + 1)));
const rotation = (angle: number): Dense =>
  fromRows([
    [Math.cos(angle), -Math.sin(angle)],
    [Math.sin(angle), Math.cos(angle)],
  ]);

describe.each(precisions)('$dtype', (p) => {
  const random = randomMatrices(p, 17);
  const of = (f: (a: Matrix) => Matrix, a: Dense): Dense => plain(f(given(p, a)));
  const rounded = (a: Dense): Dense => plain(given(p, a));
  const unitary = (n: number): Dense => plain(schur(given(p.complex ? precisions[3] : D, random.general(n))).z);
  const disguised = (t: Dense): Dense => {
    const q = unitary(t.rows);
    return rounded(multiply(q, t, q.H));
  };

  // The sizes reach every Padé degree, and order 34 the norm estimator.
  test.each([
    [0, 1],
    [1, 1],
    [6, 0],
    [6, 0.004],
    [6, 0.08],
    [6, 0.3],
    [6, 0.7],
    [6, 3],
    [34, 0.5],
  ])('expm agrees with its series, n = %i, size %d', (n, size) => {
    const general = random.general(n);
    for (const shaped of n > 6
      ? [general]
      : [general, general.triangle('U'), general.triangle('L'), random.hermitian(n)]) {
      const a = rounded(shaped.scale(size));
      const quarter = series(a.scale(0.25), (k) => 1 / factorial(k), 26);
      const half = quarter.times(quarter);
      const expected = half.times(half);
      // The relative condition number of the exponential is at least ‖A‖, for the series as for expm.
      expectClose(p, of(expm, a), expected, Math.max(1, a.norm()) * expected.norm());
    }
  });

  test.each([1e-7, 1e-3, 0.01, 0.03, 0.06, 0.12])('logm agrees with its series at distance %d from I', (size) => {
    const a = rounded(identity(5).plus(random.general(5).triangle('U').scale(size)));
    expectClose(
      p,
      of(logm, a),
      series(a.minus(identity(5)), (k) => k && (-1) ** (k + 1) / k, 40),
    );
  });

  test.each([...squares(p), { name: 'blocked', a: random.general(41), rank: 41 }])(
    'sqrtm and logm invert, $name',
    ({ a, rank }) => {
      const x = of(sqrtm, a);
      expectClose(p, x.times(x), a, x.norm() ** 2);
      if (rank < a.rows) return expectError(() => logm(given(p, a)), 'ERR_SINGULAR');
      const log = logm(given(p, a));
      expectClose(p, plain(expm(log)), a, a.norm() * Math.max(1, plain(log).norm()));
    },
  );

  test('the principal branch is taken, and is real where it can be', () => {
    const x = rounded(random.general(7).scale(0.3).plus(identity(7).scale(2)));
    const [root, log] = [sqrtm(given(p, x.times(x))), logm(expm(given(p, x)))];
    expect([root.dtype, log.dtype]).toEqual([p.dtype, p.dtype]);
    expectClose(p, plain(root), x);
    expectClose(p, plain(log), x);
    expectClose(
      p,
      of(logm, rotation(3)),
      fromRows([
        [0, -3],
        [3, 0],
      ]),
    );
    expectClose(p, of(sqrtm, rotation(3)), rotation(1.5), 20);
  });

  test('negative eigenvalues take the value from above the cut', () => {
    const q = unitary(4);
    const [a, root, log] = [
      [-4, -4, -1, 9],
      [{ re: 0, im: 2 }, { re: 0, im: 2 }, { re: 0, im: 1 }, 3],
      [4, 4, 1, 9].map((x) => ({ re: Math.log(x), im: x === 9 ? 0 : Math.PI })),
    ].map((values) => multiply(q, diag(values), q.H));
    const hermitian = a.plus(a.H).scale(0.5);
    expectClose(p, of(sqrtm, hermitian), root);
    expectClose(p, of(logm, hermitian), log);
    expectClose(p, of(sqrtm, diag([{ re: -4, im: -0 }])), diag([{ re: 0, im: 2 }]));
  });

  test.each([
    [2, 2],
    [4, 2],
    [2, -1],
    [3, -1],
    [4, -2],
  ])('a Jordan block of order %i at %d, disguised', (n, lambda) => {
    for (let trial = 0; trial < 5; trial++) {
      const a = disguised(jordan(n, lambda));
      const x = of(sqrtm, a);
      // The Schur method's bound is in ‖X‖²: Higham, Functions of Matrices, section 6.2.
      expectClose(p, x.times(x), a, x.norm() ** 2);
      expectClose(p, plain(expm(logm(given(p, a)))), a, 4 * a.norm());
    }
  });

  test('a projector is its own square root', () => {
    const oblique = fromRows([
      [0, 1, 1],
      [0, 1, 1],
      [0, 0, 0],
    ]);
    const orthogonal = new Dense(4, 4, () => 0.25);
    for (const a of [oblique, orthogonal, disguised(oblique), disguised(diag([1, 0, 0, 1, 0]))]) {
      expect(sqrtm(given(p, a)).dtype).toBe(p.dtype);
      expectClose(p, of(sqrtm, a), a);
    }
  });

  test('a defective zero eigenvalue has no root, and a singular matrix no logarithm', () => {
    for (const a of [
      jordan(2, 0),
      jordan(3, 0).T,
      fromRows([
        [2, 4],
        [-1, -2],
      ]),
      disguised(jordan(4, 0)),
    ]) {
      expectError(() => sqrtm(given(p, a)), 'ERR_SINGULAR', /no square root/);
    }
    for (const a of [disguised(jordan(2, 0)), new Dense(3, 3, (i, j) => 3 * i + j + 1), diag([1, 0])]) {
      expectError(() => logm(given(p, a)), 'ERR_SINGULAR', /singular/);
    }
  });

  test('a badly scaled matrix loses no entry', () => {
    const a = random.dominant(5).scale(0.25);
    const step = p.single ? 2 ** 8 : 2 ** 60;
    const graded = (x: Dense, sign: number): Dense =>
      multiply(
        diag([0, 1, 2, 3, 4].map((k) => step ** (sign * k))),
        x,
        diag([0, 1, 2, 3, 4].map((k) => step ** (-sign * k))),
      );
    for (const f of [expm, logm, sqrtm]) {
      expectClose(p, graded(of(f, graded(a, 1)), -1), of(f, a));
    }
  });

  test.each([1, 2])('an eigenvalue that is small only by scaling is not taken for 0, lower entry %d', (below) => {
    // To first order in 1/big, the eigenvalues are big and 4.
    const big = 2 ** (p.single ? 40 : 80);
    const a = fromRows([
      [big, 1],
      [below, 4],
    ]);
    expectClose(p, sqrtm(given(p, a)).get(1, 1), 2);
    expectClose(p, logm(given(p, a)).get(1, 1), Math.log(4));
  });

  test('a diagonal that spans the range is exact', () => {
    const values = [huge(p), 1 / huge(p), 1];
    expect(
      of(sqrtm, diag(values))
        .diagonal()
        .map(({ re }) => re),
    ).toEqual(values.map(Math.sqrt));
    expectClose(p, of(logm, diag(values)), diag(values.map(Math.log)));
  });

  test('expm underflows quietly and refuses to overflow', () => {
    const a = random.positiveDefinite(4);
    expect(of(expm, a.scale(-huge(p))).norm()).toBe(0);
    expectError(() => expm(given(p, a.scale(1e3))), 'ERR_NON_FINITE', /overflows/);
  });

  test('results for a Hermitian matrix are exactly Hermitian', () => {
    const a = random.positiveDefinite(6);
    for (const f of [expm, logm, sqrtm]) expect(of(f, a).minus(of(f, a).H).norm()).toBe(0);
  });
});

test('expm does not overscale a large off-diagonal entry', () => {
  for (const b of [1e3, 1e8, 1e200]) {
    const x = expm([
      [1, b],
      [0, -1],
    ]);
    expectClose(D, diag([x.get(0, 0), x.get(1, 1), x.get(0, 1) / b]), diag([Math.E, 1 / Math.E, Math.sinh(1)]));
  }
  expect(
    expm([
      [-1.7e308, 1e308],
      [1e308, -1.7e308],
    ]).data,
  ).toEqual(new Float64Array(4));
  expect(expm(Matrix.zeros(3)).toArray()).toEqual(Matrix.identity(3).toArray());
});

test("logm keeps the diagonal of Al-Mohy and Higham's example, and expm undoes it", () => {
  const lambda = [3.2346e-1, 3.0089e-1, 3.221e-1, 3.0744e-1];
  const a = new Dense(4, 4, (i, j) => (i === j ? lambda[i] : i < j ? 3e4 : 0));
  const log = logm(given(D, a));
  expectClose(D, diag(plain(log).diagonal()), diag(lambda.map(Math.log)));
  expect(plain(expm(log)).minus(a).norm() / a.norm()).toBeLessThan(1e-4);
});

test('the logarithm of a half turn is real', () => {
  const log = logm(given(D, rotation(Math.PI)));
  expect(log.dtype).toBe('float64');
  expectClose(
    D,
    plain(log),
    fromRows([
      [0, -Math.PI],
      [Math.PI, 0],
    ]),
  );
});
