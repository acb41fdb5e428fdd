import { type EigOptions, eig, type Matrix, schur } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import {
  abs,
  blocks,
  complex,
  conj,
  Dense,
  diag,
  expectClose,
  fromRows,
  identity,
  multiply,
  randomMatrices,
  type Scalar,
  zeros,
} from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { D, type Precision, precisions } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { given, huge, plain } from '../support.js';
import { around, bitsOf, disguise, kinds, randomUnits, stiff } from '../units.js';

const distance = (x: Scalar, y: Scalar): number =>
  Math.hypot(complex(x).re - complex(y).re, complex(x).im - complex(y).im);

/** Each expected value has one of its own within `tolerance(value)`. */
function expectSpectrum(values: Iterable<Scalar>, expected: Scalar[], tolerance: (z: Scalar) => number): void {
  const left = [...values];
  expect(left).toHaveLength(expected.length);
  for (const z of expected) {
    left.sort((x, y) => distance(x, z) - distance(y, z));
    expect(distance(left.shift() as Scalar, z)).toBeLessThanOrEqual(tolerance(z));
  }
}

/** Checks the vectors on both sides against the matrices as given, and returns the values with and without them. */
function solved(p: Precision, a: Dense, b?: Dense, options: Pick<EigOptions, 'balance' | 'accuracy'> = {}) {
  const all = { ...options, b: b && given(p, b) };
  const { values, vectors, leftVectors } = eig(given(p, a), { ...all, left: true });
  const weight = b ?? identity(a.rows);
  for (const [j, lambda] of values.toArray().entries()) {
    const [x, y] = [vectors, leftVectors].map((v: Matrix) => plain(v).column(j));
    expectClose(p, diag([x.norm(), y.norm()]), identity(2));
    if (!Number.isFinite(lambda.re)) continue;
    const size = a.norm() + abs(lambda) * weight.norm();
    expectClose(p, a.times(x), weight.times(x).scale(lambda), size);
    expectClose(p, a.H.times(y), weight.H.times(y).scale(conj(lambda)), size);
  }
  return [values.toArray(), eig(given(p, a), { ...all, vectors: false }).values.toArray()];
}

describe.each(precisions)('$dtype', (p) => {
  const random = seeded(53);
  const { general } = randomMatrices(p, 59);
  const unitary = (n: number): Dense => plain(schur(given(p.complex ? precisions[3] : D, general(n))).z);

  test.each([{}, { accuracy: 'fast' }, { balance: false }, { accuracy: 'fast', balance: false }] as const)(
    'left and right vectors, with %o',
    (options) => {
      for (const n of [0, 1, 5])
        for (const b of [undefined, around(p, general(n), 2)]) solved(p, general(n), b, options);
    },
  );

  test.each(Object.entries(kinds(p, 61)))('no order and no units cost digits: %s', (_, make) => {
    for (const n of [2, 3, 4, 6]) {
      // Gershgorin's discs are apart, so the values are well conditioned and the driver is right without scaling.
      const a = plain(given(p, around(p, make(n), 0).plus(diag([0, 3, 6, 9, 12, 15].slice(0, n)))));
      for (const b of [undefined, around(p, make(n), 16)]) {
        const [expected] = solved(p.complex ? precisions[3] : D, a, b, { accuracy: 'fast', balance: false });
        for (const bits of [0, bitsOf(p)]) {
          const rows = randomUnits(random, n, bits);
          const cols = b ? randomUnits(random, n, bits) : rows;
          for (const values of solved(p, disguise(a, rows, cols), b && disguise(b, rows, cols))) {
            // The driver's values have their own errors, so this is the tolerance of expectClose.
            expectSpectrum(values, expected, () => 10 * Math.max(4, n) * p.eps * Math.max(...expected.map(abs)));
          }
        }
      }
    }
  });

  test('vectors beside a tiny entry have small residuals, also where eigenvalues nearly coincide', () => {
    for (let trial = 0; trial < 40; trial++) {
      const n = 2 + (trial % 4);
      const [row, col] = [random(), random()].map((x) => Math.floor(n * x));
      solved(
        p,
        new Dense(n, n, (i, j) => (i === row && j === col ? 2 ** -106 : Math.max(0, Math.floor(4 * random()) - 1))),
      );
    }
  });

  test('a Toeplitz chain has its exact values, however lopsided', () => {
    const n = 30;
    const expected = Array.from({ length: n }, (_, k) => 4 * Math.cos((Math.PI * (k + 1)) / (n + 1)));
    const a = new Dense(n, n, (i, j) => (j === i + 1 ? 4 : +(i === j + 1)));
    for (const b of [undefined, identity(n)]) {
      const { values } = eig(given(p, a), { b: b && given(p, b), vectors: false });
      expectSpectrum(values, expected, () => 32 * p.eps);
    }
  });

  test('a stiff matrix keeps each eigenvalue to its own size', () => {
    for (let seed = 1; seed <= 6; seed++) {
      // The determinant shows a relative error in any of them.
      const a = stiff(p, seed, 5);
      const expected = solved(p.complex ? precisions[3] : D, a)[0];
      expectClose(
        D,
        expected.reduce((sum, z) => sum + Math.log(abs(z)), 0),
        logDeterminant(a),
      );
      const units = randomUnits(random, 5, bitsOf(p) / 2);
      for (const values of solved(p, disguise(a, units))) expectSpectrum(values, expected, (z) => 8 * p.eps * abs(z));
    }
  });

  test('a nearly massless node has a finite frequency', () => {
    const springs = new Dense(3, 3, (i, j) => (i === j ? 2 : Math.abs(i - j) === 1 ? -1 : 0));
    for (const values of solved(p, springs, diag([1, 2 ** -70, 1]))) {
      expectSpectrum(values, [1, 2, 2 ** 71], (z) => 16 * p.eps * abs(z));
    }
  });

  test.each([huge(p), 1 / huge(p)])('bad units at the scale %d', (size) => {
    const a = fromRows([
      [2, 2 ** 20],
      [2 ** -20, 2],
    ]).scale(size);
    for (const values of solved(p, a)) expectSpectrum(values, [size, 3 * size], () => 8 * p.eps * size);
    for (const values of solved(p, a, identity(2).scale(size))) expectSpectrum(values, [1, 3], () => 8 * p.eps);
  });

  test('a singular pencil gives its true eigenvalues, and NaN for the rest', () => {
    const sum = (x: Dense, y: Dense): Dense =>
      blocks([
        [x, zeros(x.rows, y.cols)],
        [zeros(y.rows, x.cols), y],
      ]);
    for (let trial = 0; trial < 18; trial++) {
      // Kronecker's blocks of k×(k + 1) and (l + 1)×l, then 3 ± i, −1/2, 0 and infinity.
      const [k, l] = [trial % 3, Math.floor(trial / 3) % 3];
      const [a, b] = [1, 0].map((shift) =>
        [
          new Dense(k, k + 1, (i, j) => +(j === i + shift)),
          new Dense(l + 1, l, (i, j) => +(i === j + shift)),
          shift
            ? fromRows([
                [3, 1],
                [-1, 3],
              ])
            : identity(2),
          diag(shift ? [-1, 0, 1] : [2, 1, 0]),
        ].reduce(sum),
      );
      const n = a.rows;
      const [u, v] = trial % 4 === 0 ? [identity(n), identity(n)] : [unitary(n), unitary(n)];
      const [rows, cols] = [0, 1].map(() => randomUnits(random, n, trial < 9 ? 0 : bitsOf(p)));
      const [x, y] = [a, b].map((m) => given(p, disguise(multiply(u, m, v), rows, cols)));
      const values = eig(x, { b: y }).values.toArray();
      expect(values.filter(({ re }) => Number.isNaN(re))).toHaveLength(k + l + 1);
      expect(values.filter(({ re }) => re === Infinity)).toHaveLength(1);
      const finite = values.filter(({ re }) => Number.isFinite(re));
      expectSpectrum(finite, [{ re: 3, im: 1 }, { re: 3, im: -1 }, -0.5, 0], () => 512 * p.eps);
    }
  });

  test('the vectors of a singular pencil belong to its true eigenvalues', () => {
    const twins = (r: number): Dense =>
      fromRows([
        [1, 1, r],
        [1, 1, r],
        [r, r, 1],
      ]);
    for (const values of solved(p, twins(0.125), twins(0.25))) {
      expectSpectrum(
        values.filter(({ re }) => !Number.isNaN(re)),
        [0.9, 7 / 6],
        () => 64 * p.eps,
      );
    }
    expect(
      eig(given(p, zeros(2)), { b: given(p, zeros(2)) })
        .values.toArray()
        .map(({ re }) => re),
    ).toEqual([Number.NaN, Number.NaN]);
  });
});

/** log|det A| by elimination without exchanges, which is accurate where the diagonal dominates. */
function logDeterminant(a: Dense): number {
  if (a.rows === 0) return 0;
  const [n, pivot] = [a.rows - 1, a.get(0, 0)];
  const update = a
    .block(1, 0, n, 1)
    .times(a.block(0, 1, 1, n))
    .scale(conj(pivot))
    .scale(abs(pivot) ** -2);
  return Math.log(abs(pivot)) + logDeterminant(a.block(1, 1, n, n).minus(update));
}

test('a Hessenberg matrix, which the least norm suits badly, keeps its values in any units', () => {
  const n = 70;
  const h = randomMatrices(D, 67).general(n).band(1, n);
  const expected = eig(given(D, h), { accuracy: 'fast', balance: false, vectors: false }).values.toArray();
  const a = given(D, disguise(h, randomUnits(seeded(71), n, 40)));
  expectSpectrum(eig(a, { vectors: false }).values, expected, () => 1e-9);
});

test('vectors that no scaling gives are found by inverse iteration', () => {
  // Clement's matrix, made lopsided. Its values are the odd integers, and its vectors span hundreds of bits.
  const n = 40;
  const a = new Dense(n, n, (i, j) => (j === i + 1 ? 64 * j : i === j + 1 ? (n - i) / 64 : 0));
  const expected = Array.from({ length: n }, (_, k) => 2 * k - n + 1);
  for (const values of solved(D, a)) expectSpectrum(values, expected, () => 4 * n * D.eps);
});

test('a real matrix keeps real values real and pairs conjugate, also in the background', async () => {
  const a = given(D, disguise(randomMatrices(D, 73).general(7), randomUnits(seeded(79), 7, 60)));
  const { values, vectors } = await eig.async(a);
  expect(values).toEqual(eig(a).values);
  const [lambda, x] = [values.toArray(), plain(vectors)];
  for (let j = 0; j < 7; j++) {
    const twin = j + Math.sign(lambda[j].im);
    expect(distance(lambda[twin], conj(lambda[j]))).toBe(0);
    expect(x.column(twin).minus(x.column(j).map(conj)).norm()).toBe(0);
  }
});

test('options', () => {
  expect(eig([[2]])).not.toHaveProperty('leftVectors');
  expect(eig([[2]], { vectors: false, left: true })).toMatchObject({ vectors: undefined, leftVectors: { rows: 1 } });
  expectError(() => eig([[2]], { left: 1 as never }), 'ERR_INVALID_ARGUMENT', /^left must be false or true/);
  expectError(() => eig([[2]], { balance: 'no' as never }), 'ERR_INVALID_ARGUMENT', /^balance must be true or false/);
  expectError(() => eig([[2]], { accuracy: 'best' as never }), 'ERR_INVALID_ARGUMENT', /^accuracy must be/);
});
