// Factors and inverses, multiplied out.
import { describe, expect, it } from 'vitest';
import type { FloatArray } from '../../../lib/arrays.js';
import { type Dense, expectClose, identity, multiply, randomMatrices } from '../../support/dense.js';
import { precisions, routine, routines } from '../../support/precisions.js';
import { fromBand, fromFull, fromPacked, fromVector, toBand, toFull } from '../../support/storage.js';
import { type Args, expectSolves, factor, isTriangular, kl, ku, n, nrhs, type System, systems } from './systems.js';

function exchangeRows(a: Dense, k: number, l: number): Dense {
  return a.map((_, i, j) => a.get(i === k ? l : i === l ? k : i, j));
}

const exchangeBoth = (a: Dense, k: number, l: number): Dense => exchangeRows(exchangeRows(a, k, l).T, k, l).T;

/** The whole matrix of which `half` is a triangle. */
function mirror(half: Dense, trans: string): Dense {
  return half.plus(half.op(trans).map((z, i, j) => (i === j ? 0 : z)));
}

const adjointOf = (s: System): string => (s.kind.startsWith('p') || s.name.includes('Hermitian') ? 'C' : 'T');
const fromCholesky = (f: Dense, uplo: string): Dense => (uplo === 'U' ? f.H.times(f) : f.times(f.H));

function expectInverse(s: System, { a, ap, info }: Args): void {
  const { uplo } = s.shape;
  const stored = ap ? fromPacked(s.p, ap, n, uplo) : fromFull(s.p, a, n, n, { uplo });
  const inverse = uplo && !isTriangular(s) ? mirror(stored, adjointOf(s)) : stored;
  expect(info).toBe(0);
  expectClose(s.p, inverse.times(s.a), identity(n), s.a.norm() * inverse.norm());
}

describe.each(precisions)('$letter', (p) => {
  const random = randomMatrices(p);
  const shapes = [
    [6, 4],
    [4, 6],
  ];

  it.each(['getrf', 'getrf2', 'getf2'])('%s gives P·L·U', (name) => {
    for (const [rows, cols] of shapes) {
      const a = random.general(rows, cols);
      const result = routine(p, name)({ m: rows, n: cols, a: toFull(p, a) });
      const lu = fromFull(p, result.a, rows, cols);
      const permuted = [...result.ipiv].reduce((b, row, k) => exchangeRows(b, k, row - 1), a);
      expectClose(
        p,
        lu
          .block(0, 0, rows, 4)
          .triangle('L', 'U')
          .times(lu.block(0, 0, 4, cols).triangle('U')),
        permuted,
      );
    }
  });

  it('gbtrf gives the U and the pivots of getrf', () => {
    const { gbtrf, getrf } = routines(p);
    for (const [rows, cols] of shapes) {
      const a = random.banded(rows, cols, kl, ku);
      const band = gbtrf({ m: rows, n: cols, kl, ku, ab: toBand(p, a, kl, kl + ku) });
      const full = getrf({ m: rows, n: cols, a: toFull(p, a) });
      expect(band.ipiv).toEqual(full.ipiv);
      const u = fromBand(p, band.ab, rows, cols, kl, kl + ku).triangle('U');
      expectClose(p, u, fromFull(p, full.a, rows, cols).triangle('U'));
    }
  });

  describe.each(['U', 'L'])('uplo %s', (uplo) => {
    it.each(['potrf', 'potrf2'])('%s gives the Cholesky factor', (name) => {
      const a = random.positiveDefinite(n);
      const result = routine(p, name)({ uplo, n, a: toFull(p, a, { uplo }) });
      expectClose(p, fromCholesky(fromFull(p, result.a, n, n, { uplo }), uplo), a);
    });

    it('pstrf finds the rank, and a factor of that rank', () => {
      const g = random.general(n, 3).map((z) => ({ re: Math.round(8 * z.re), im: Math.round(8 * z.im) }));
      const a = g.times(g.H);
      const { a: f, piv, rank, info } = routines(p).pstrf({ uplo, n, a: toFull(p, a, { uplo }), tol: 0.01 });
      expect([rank, info]).toEqual([3, 1]);
      const leading = fromFull(p, f, n, n, { uplo }).map((z, i, j) => (Math.min(i, j) < rank ? z : 0));
      const permuted = a.map((_, i, j) => a.get(piv[i] - 1, piv[j] - 1));
      expectClose(p, fromCholesky(leading, uplo), permuted);
      expect(routines(p).pstrf({ uplo, n, a: toFull(p, random.positiveDefinite(n)) }).rank).toBe(n);
    });

    it('lauum multiplies a triangle by its adjoint', () => {
      const t = random.hermitian(n).triangle(uplo);
      const { a } = routines(p).lauum({ uplo, n, a: toFull(p, t, { uplo }) });
      expectClose(p, fromFull(p, a, n, n, { uplo }), fromCholesky(t.H, uplo).triangle(uplo));
    });

    it.each(['N', p.adjoint])('the RFP routines factor, solve and invert, with transr %s', (transr) => {
      const { pftrf, pftrs, pftri, tftri, trttf, tfttr } = routines(p);
      for (const order of [n, n + 1]) {
        const shape = { transr, uplo, n: order };
        const load = (arf: FloatArray): Dense => fromFull(p, tfttr({ ...shape, arf }).a, order, order, { uplo });
        const [a, b] = [random.positiveDefinite(order), random.general(order, nrhs)];
        const f = pftrf({ ...shape, a: trttf({ ...shape, a: toFull(p, a) }).arf }).a;
        expectClose(p, fromCholesky(load(f), uplo), a);
        expectSolves(p, a, pftrs({ ...shape, nrhs, a: f, b: toFull(p, b) }).b, b);
        expectClose(p, load(tftri({ ...shape, diag: 'N', a: f.slice() }).a).times(load(f)), identity(order));
        expectClose(p, mirror(load(pftri({ ...shape, a: f }).a), 'C').times(a), identity(order));
      }
    });
  });
});

describe('inverses', () => {
  it.each(systems('ge po pp sy sp tr tp'))('$name', (s) => expectInverse(s, s.call('tri', factor(s))));

  it.each(systems('sy'))('$name in blocks', (s) => {
    expectInverse(s, s.call('tri2', factor(s)));
    for (const size of [{}, { nb: 1 }, { nb: 3 }]) expectInverse(s, s.call('tri2x', { ...factor(s), ...size }));
    expectInverse(s, s.call('tri_3', factor(s, '_rk')));
  });
});

describe.each(systems('sy'))('$name', (s) => {
  const { p, shape } = s;
  const triangle = (a: FloatArray): Dense => fromFull(p, a, n, n, shape);

  /** U·D·Uᵀ or L·D·Lᵀ, from a true triangular factor and the off-diagonal of D. */
  function product({ a, e }: Args): Dense {
    const [unit, off] = [triangle(a).triangle(shape.uplo, 'U'), fromVector(p, e)];
    const side = shape.uplo === 'U' ? 1 : -1;
    const half = triangle(a).map((z, i, j) => (i === j ? z : j - i === side ? off.get(j) : 0));
    return multiply(unit, mirror(half, adjointOf(s)), unit.op(adjointOf(s)));
  }

  /** A after each row k, in the order of elimination, has been exchanged with `partner(k)`. */
  function permuted(partner: (k: number) => number): Dense {
    const order = Array.from({ length: n }, (_, k) => (shape.uplo === 'U' ? n - 1 - k : k));
    return order.reduce((a, k) => exchangeBoth(a, k, partner(k)), s.a);
  }

  it('trf_rk gives the factors that it describes', () => {
    const factors = factor(s, '_rk');
    const expected = permuted((k) => Math.abs(factors.ipiv[k]) - 1);
    expectClose(p, product(factors), expected);
  });

  it('swapr exchanges two rows and columns', () => {
    const { a } = s.call('swapr', { ...s.store(s.a), i1: 2, i2: 5 });
    expectClose(p, triangle(a), exchangeBoth(s.a, 1, 4).triangle(shape.uplo), 0);
  });

  // LAPACKE has no Hermitian twin.
  if (adjointOf(s) !== 'T') return;
  it('conv gives a triangular factor, and reverts', () => {
    const { a, ipiv } = factor(s);
    const converted = s.call('conv', { way: 'C', a: a.slice(), ipiv });
    // Of a 2×2 block, the row that comes first in the order of elimination stays where it is.
    let stays = false;
    const expected = permuted((k) => {
      stays = ipiv[k] < 0 && !stays;
      return stays ? k : Math.abs(ipiv[k]) - 1;
    });
    expectClose(p, product(converted), expected);
    expect(s.call('conv', { way: 'R', a: converted.a, e: converted.e, ipiv }).a).toEqual(a);
  });
});
