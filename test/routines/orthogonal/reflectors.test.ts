import { describe, expect, test } from 'vitest';
import { cases } from '../../support/cases.js';
import { blocks, column, type Dense, expectClose, identity, multiply, randomMatrices } from '../../support/dense.js';
import { precisions, routines } from '../../support/precisions.js';
import { fromFull, fromVector, toFull, toVector } from '../../support/storage.js';
import { expectMultiplies, inTwoBlocks, reflectors, reversed, vectorsOf } from './householder.js';

describe.each(precisions)('Householder reflectors, $letter', (p) => {
  const random = randomMatrices(p);

  test('larfg', () => {
    const [alpha, X] = [random.scalar(), random.vector(3)];
    const { alpha: beta, x, tau } = routines(p).larfg({ n: 4, alpha, x: toVector(p, X, 2), incx: 2 });
    const H = reflectors(blocks([[column([1])], [fromVector(p, x, 3, 2)]]), column([tau]));
    expectClose(p, H.H.times(column([alpha, ...X.entries])), column([beta, 0, 0, 0]));
  });

  test.each([4, 12])('larfx of order %i', (order) => {
    const [V, tau] = [random.vector(order), random.scalar()];
    expectMultiplies(p, reflectors(V, column([tau])), ({ trans, ...args }) => {
      const [factor] = column([tau]).op(trans).entries;
      return routines(p).larfx({ ...args, v: toVector(p, V), tau: p.complex ? factor : factor.re });
    });
  });

  test('larfx takes a long zero vector for the identity', () => {
    const args = { side: 'R', m: 1, n: 11, v: new p.Array(22), c: new p.Array(22).fill(1) };
    expect(routines(p).larfx({ ...args, tau: 1 }).c).toEqual(new p.Array(22).fill(1));
  });

  describe.each(cases({ direct: 'FB', storev: 'CR' }))('$direct, $storev', ({ direct, storev }) => {
    const k = 3;
    const directed = (x: Dense) => (direct === 'F' ? x : reversed(x));
    const stored = (V: Dense) => toFull(p, storev === 'C' ? V : V.H);

    test('larft, larfb', () => {
      const [n, { larft, larfb }] = [6, routines(p)];
      const [forward, Tau] = [vectorsOf(random.general(n, k)), random.vector(k)];
      const [V, H] = [directed(forward), directed(reflectors(forward, Tau))];
      const { t } = larft({ direct, storev, n, k, v: stored(V), tau: toVector(p, directed(Tau)) });
      const T = fromFull(p, t, k, k, { uplo: direct === 'F' ? 'U' : 'L' });
      expectClose(p, identity(n).minus(multiply(V, T, V.H)), H);
      expectMultiplies(p, H, (args) => larfb({ ...args, direct, storev, k, v: stored(V), t }));
    });

    test.each([2, 5])('tprfb with %i rows in V', (rows) => {
      const l = 2;
      const [V, T] = [random.banded(rows, k, rows - l, k), random.general(k).triangle('U')];
      const W = blocks([[identity(k)], [V]]);
      const H = directed(identity(k + rows).minus(multiply(W, T, W.H)));
      const tprfb = (args: object) =>
        routines(p).tprfb({ ...args, direct, storev, l, v: stored(directed(V)), t: toFull(p, directed(T)) });
      expectMultiplies(p, H, inTwoBlocks(p, k, direct === 'F', tprfb));
    });
  });
});
