// The functions that are power series: the cosine, the sine and the derivative of the exponential.
import { cosm, expm, expmFrechet, type Matrix, sinm } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { blocks, Dense, diag, expectClose, fromRows, identity, randomMatrices, zeros } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { D, precisions, Z } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { given, huge, plain } from '../support.js';
import { around, bitsOf, disguise, kinds, randomUnits, series, undisguise } from '../units.js';

const factorial = (k: number): number => (k < 2 ? 1 : k * factorial(k - 1));

/** exp [A E; 0 A] has the derivative in its corner. */
const cornerOf = (exponential: (a: Dense) => Dense, a: Dense, e: Dense): Dense =>
  exponential(
    blocks([
      [a, e],
      [zeros(a.rows), a],
    ]),
  ).block(0, a.rows, a.rows, a.rows);

describe.each(precisions)('$dtype', (p) => {
  const random = randomMatrices(p, 53);
  const byRows = (a: Dense): Matrix => given(p, a.T).transpose();
  const rounded = (a: Dense): Dense => plain(given(p, a));
  const exponential = (a: Dense): Dense => plain(expm(given(Z, a)));
  const shapes = (n: number, size: number): Dense[] =>
    [random.general(n), random.general(n).triangle('L'), random.hermitian(n)].map((a) => rounded(a.scale(size)));

  // The sizes reach every degree, with and without doublings.
  const cases = [
    [0, 1],
    [1, 1],
    [2, 0],
    [5, 0.001],
    [5, 0.03],
    [5, 0.15],
    [5, 0.4],
    [5, 1],
    [5, 6],
  ];

  test.each(cases)("cosm and sinm obey Euler's formula, n = %i, size %d", (n, size) => {
    for (const a of shapes(n, size)) {
      const [c, s] = [cosm, sinm].map((f) => plain(f(byRows(a))));
      const scale = Math.max(1, a.norm()) * (c.norm() + s.norm());
      for (const i of [1, -1].map((im) => ({ re: 0, im })))
        expectClose(p, c.plus(s.scale(i)), exponential(a.scale(i)), scale);
    }
  });

  test.each(cases)('the derivative is the corner of a larger exponential, n = %i, size %d', (n, size) => {
    for (const a of shapes(n, size)) {
      const e = random.general(n);
      const { value, derivative } = expmFrechet(byRows(a), given(p, e));
      const scale = Math.max(1, a.norm()) * exponential(a).norm();
      expectClose(p, plain(value), exponential(a), scale);
      expectClose(p, plain(derivative), cornerOf(exponential, a, e), scale * e.norm());
    }
  });

  test('the derivative at a large nilpotent matrix has all its terms', () => {
    const a = new Dense(4, 4, (i, j) => (j === i + 1 ? 64 : 0));
    const e = new Dense(4, 4, (i, j) => +(i === 3 && j === 0));
    const expected = cornerOf((x) => series(x, (k) => 1 / factorial(k), 8), a, e);
    expectClose(p, plain(expmFrechet(given(p, a), given(p, e)).derivative), expected);
  });

  test('the derivative is linear over the whole range', () => {
    const [a, e] = [random.general(3), random.general(3)];
    const at = (size: number): Dense => plain(expmFrechet(given(p, a), given(p, e.scale(size))).derivative);
    for (const size of [huge(p), 1 / huge(p), 0]) expectClose(p, at(size), at(1).scale(size));
  });

  test('the sine of a tiny matrix is right for its own size, also beside a large one', () => {
    const tiny = rounded(random.general(3).scale(p.eps));
    for (const a of [tiny, tiny.scale(2 ** -60)]) expectClose(p, plain(sinm(given(p, a))), a);
    const both = blocks([
      [random.general(3).scale(8), zeros(3)],
      [zeros(3), tiny],
    ]);
    expectClose(p, plain(sinm(given(p, both))).block(3, 3, 3, 3), tiny);
  });

  test('a huge angle is exact in a triangle, and refused where rounding leaves nothing of it', () => {
    const angle = 2 ** 80;
    const sine = plain(
      sinm(
        given(
          p,
          fromRows([
            [angle, angle],
            [0, 0],
          ]),
        ),
      ),
    );
    expectClose(
      p,
      sine,
      fromRows([
        [1, 1],
        [0, 0],
      ]).scale(Math.sin(angle)),
    );
    expectError(() => cosm(given(p, random.hermitian(3).scale(angle))), 'ERR_NO_CONVERGENCE', /too large/);
    expectError(
      () =>
        cosm(
          given(
            p,
            fromRows([
              [0, 800],
              [-800, 0],
            ]),
          ),
        ),
      'ERR_NON_FINITE',
      /cosm overflows/,
    );
  });

  test('results for Hermitian matrices are exactly Hermitian', () => {
    const [a, e] = [random.hermitian(6), random.hermitian(6)].map((x) => given(p, x));
    for (const x of [cosm(a), sinm(a), expmFrechet(a, e).derivative].map(plain)) expect(x.minus(x.H).norm()).toBe(0);
  });

  test.each(Object.entries(kinds(p, 59)))('no order and no units cost digits: %s', (_, make) => {
    const frames = seeded(61);
    for (const n of [2, 5]) {
      const [a, e] = [around(p, make(n), 0), random.general(n)];
      const [c, s] = [0, 1].map((odd) => series(a, (k) => (k % 2 === odd ? (-1) ** (k >> 1) / factorial(k) : 0), 20));
      const derivative = cornerOf((x) => series(x, (k) => 1 / factorial(k), 20), a, e);
      for (const bits of [0, bitsOf(p)]) {
        const units = randomUnits(frames, n, bits);
        const [b, f] = [a, e].map((x) => given(p, disguise(x, units)));
        expectClose(p, undisguise(plain(cosm(b)), units), c);
        expectClose(p, undisguise(plain(sinm(b)), units), s);
        expectClose(p, undisguise(plain(expmFrechet(b, f).derivative), units), derivative);
      }
    }
  });
});

test('the direction has the shape of A, and the types are promoted', () => {
  expectError(() => expmFrechet([[1]], [[1, 2]]), 'ERR_INVALID_ARGUMENT', /E must be 1×1 as A is, but is 1×2/);
  const { derivative } = expmFrechet(given(D, identity(1)), [[{ re: 0, im: 1 }]]);
  expectClose(Z, plain(derivative), diag([{ re: 0, im: Math.E }]));
});
