import { describe, expect, test } from 'vitest';
import type { FloatArray } from '../../../lib/arrays.js';
import {
  blocks,
  Dense,
  expectClose,
  expectUnitary,
  identity,
  multiply,
  randomMatrices,
  zeros,
} from '../../support/dense.js';
import { precisions, type Routine, routine, routines } from '../../support/precisions.js';
import { fromFull, fromVector, toFull, toVector } from '../../support/storage.js';
import { randomUnitary } from '../nonsymmetric/spectra.js';

const m = 8;
const ALL = { jobu1: 'Y', jobu2: 'Y', jobv1t: 'Y' };

// Each of q, p, m − p and m − q is the least in turn, and then 0.
const cuts = [
  { top: 4, q: 3 },
  { top: 3, q: 4 },
  { top: 5, q: 4 },
  { top: 4, q: 5 },
  { top: 0, q: 3 },
  { top: 8, q: 3 },
  { top: 3, q: 0 },
  { top: 3, q: 8 },
];

const blockDiagonal = (a: Dense, b: Dense): Dense =>
  blocks([
    [a, zeros(a.rows, b.cols)],
    [zeros(b.rows, a.cols), b],
  ]);

/** The middle factor, for a cut after row `top` and column q. */
function sigma(top: number, q: number, theta: FloatArray): Dense {
  const r = theta.length;
  const [k11, k12, k21, k22] = [q, m - q, q, m - q].map((cols, at) => Math.min(at < 2 ? top : m - top, cols) - r);
  const entries = new Map<string, number>();
  const put = (count: number, row: number, col: number, value: (i: number) => number): void => {
    for (let i = 0; i < count; i++) entries.set(`${row + i},${col + i}`, value(i));
  };
  put(k11, 0, 0, () => 1);
  put(r, k11, k11, (i) => Math.cos(theta[i]));
  put(r, k11, q + k22, (i) => -Math.sin(theta[i]));
  put(k12, k11 + r, q + k22 + r, () => -1);
  put(k22, top, q, () => 1);
  put(r, top + k22, k11, (i) => Math.sin(theta[i]));
  put(r, top + k22, q + k22, (i) => Math.cos(theta[i]));
  put(k21, top + k22 + r, k11 + r, () => 1);
  return new Dense(m, m, (i, j) => entries.get(`${i},${j}`) ?? 0);
}

describe.each(precisions)('$letter', (p) => {
  const { bbcsd, orbdb, orbdb5, orbdb6, orcsd, orcsd2by1, orglq, orgqr } = routines(p);
  const x = multiply(...[1, 2, 3].map((seed) => randomUnitary(p, m, seed)));

  const cut = (top: number, q: number, trans = 'N') => ({
    x11: toFull(p, x.block(0, 0, top, q).op(trans)),
    x12: toFull(p, x.block(0, q, top, m - q).op(trans)),
    x21: toFull(p, x.block(top, 0, m - top, q).op(trans)),
    x22: toFull(p, x.block(top, q, m - top, m - q).op(trans)),
  });

  function factor(data: FloatArray, order: number, trans = 'N'): Dense {
    const u = fromFull(p, data, order, order).op(trans);
    expectUnitary(p, u);
    return u;
  }

  function product(result: ReturnType<Routine>, top: number, q: number, trans = 'N'): Dense {
    const u = blockDiagonal(factor(result.u1, top, trans), factor(result.u2, m - top, trans));
    const vt = blockDiagonal(factor(result.v1t, q, trans), factor(result.v2t, m - q, trans));
    return multiply(u, sigma(top, q, result.theta), vt);
  }

  test.each(cuts)('orcsd decomposes a matrix cut at ($top, $q)', ({ top, q }) => {
    for (const trans of ['N', 'T']) {
      const result = orcsd({ ...ALL, jobv2t: 'Y', trans, signs: 'D', m, p: top, q, ...cut(top, q, trans) });
      expect(result.info).toBe(0);
      expectClose(p, product(result, top, q, trans), x);
    }
  });

  test.each(cuts)('orcsd2by1 decomposes its first columns, cut at ($top, $q)', ({ top, q }) => {
    const { x11, x21 } = cut(top, q);
    const result = orcsd2by1({ ...ALL, m, p: top, q, x11, x21 });
    const whole = product({ ...result, v2t: toFull(p, identity(m - q)) }, top, q);
    expectClose(p, whole.block(0, 0, m, q), x.block(0, 0, m, q));
  });

  test('orbdb and bbcsd decompose it in two steps', () => {
    const q = m / 2;
    const shape = { trans: 'N', m, p: q, q };
    const reduced = orbdb({ ...shape, signs: 'D', ...cut(q, q) });
    const square = { m: q, n: q, k: q };
    const inner = toFull(p, fromFull(p, reduced.x11, q, q).block(0, 1, q - 1, q - 1));
    orglq({ m: q - 1, n: q - 1, k: q - 1, a: inner, tau: reduced.tauq1 });
    const factors = {
      v1t: toFull(p, blockDiagonal(identity(1), fromFull(p, inner, q - 1, q - 1))),
      v2t: orglq({ ...square, a: reduced.x12, tau: reduced.tauq2 }).a,
      u1: orgqr({ ...square, a: reduced.x11, tau: reduced.taup1 }).a,
      u2: orgqr({ ...square, a: reduced.x21, tau: reduced.taup2 }).a,
    };
    const result = bbcsd({ ...shape, ...ALL, jobv2t: 'Y', theta: reduced.theta, phi: reduced.phi, ...factors });
    expectClose(p, product(result, q, q), x);
  });

  describe('orthogonalizing against Q', () => {
    const [m1, m2, n] = [5, 3, 2];
    const basis = x.block(0, 0, m, n);

    function project(call: Routine, v: Dense, q = basis): Dense {
      const [x1, x2] = [toVector(p, v.block(0, 0, m1, 1), 2), toVector(p, v.block(m1, 0, m2, 1), 3)];
      const [q1, q2] = [toFull(p, q.block(0, 0, m1, n)), toFull(p, q.block(m1, 0, m2, n))];
      expect(call({ m1, m2, n, x1, incx1: 2, x2, incx2: 3, q1, q2 }).info).toBe(0);
      expect(x1[p.complex ? 2 : 1], 'between the elements').toBeNaN();
      return blocks([[fromVector(p, x1, m1, 2)], [fromVector(p, x2, m2, 3)]]);
    }

    test.each(['orbdb5', 'orbdb6'])('%s projects a vector of any length', (family) => {
      for (const length of [1, 2 ** -70, 2 ** 70]) {
        const v = randomMatrices(p).vector(m).scale(length);
        expectClose(p, project(routine(p, family), v), v.minus(multiply(basis, basis.H, v)));
      }
    });

    test('what is left of a vector near its range is orthogonal to working precision', () => {
      const across = x.column(m - 1);
      for (const share of [2 ** -6, 2 ** -12]) {
        const left = project(orbdb6, basis.column(0).plus(across.scale(share)));
        expectClose(p, left, across.scale(share), 1);
        expectClose(p, basis.H.times(left), zeros(n, 1), share / 10);
      }
    });

    test('an empty block, or an empty Q, is allowed', () => {
      const [none, v, q] = [new p.Array(0), x.column(0).plus(x.column(5)), toFull(p, basis)];
      const top = orbdb6({ m1: m, m2: 0, n, x1: toFull(p, v), x2: none, q1: q, q2: none }).x1;
      const bottom = orbdb6({ m1: 0, m2: m, n, x1: none, x2: toFull(p, v), q1: none, q2: q }).x2;
      for (const left of [top, bottom]) expectClose(p, fromFull(p, left, m, 1), x.column(5));
      expect(orbdb6({ m1: m, m2: 0, n: 0, x1: toFull(p, v), x2: none, q1: none, q2: none }).x1).toEqual(toFull(p, v));
    });

    test('of a vector in its range, orbdb6 leaves nothing and orbdb5 finds another', () => {
      const axes = identity(m, n);
      expect(project(orbdb6, axes.column(1), axes).norm()).toBe(0);
      const other = project(orbdb5, axes.column(1), axes);
      expectClose(p, other.norm(), 1);
      expect(axes.H.times(other).norm()).toBe(0);
    });
  });
});
