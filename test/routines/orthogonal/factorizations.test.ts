import { describe, expect, test } from 'vitest';
import { cases } from '../../support/cases.js';
import { abs, type Dense, expectClose, identity, multiply, randomMatrices } from '../../support/dense.js';
import { precisions, routine, routines } from '../../support/precisions.js';
import { fromFull, fromVector, toFull } from '../../support/storage.js';
import { expectMultiplies, reflectors, unpack } from './householder.js';

const shapes = [
  [6, 4],
  [4, 6],
];

describe.each(precisions)('orthogonal factorizations, $letter', (p) => {
  const random = randomMatrices(p);

  function factor(family: string, A: Dense, args = {}) {
    const { a, tau, info, jpvt } = routine(p, family)({ m: A.rows, n: A.cols, a: toFull(p, A), ...args });
    expect(info).toBe(0);
    return { F: fromFull(p, a, A.rows, A.cols), Tau: fromVector(p, tau), tau, jpvt };
  }

  test.each([
    ['geqrf', 'qr'],
    ['geqrfp', 'qr'],
    ['geqr2', 'qr'],
    ['gelqf', 'lq'],
    ['gelq2', 'lq'],
    ['geqlf', 'ql'],
    ['gerqf', 'rq'],
  ] as const)('%s', (family, kind) => {
    for (const [m, n] of shapes) {
      const A = random.general(m, n);
      const { F, Tau } = factor(family, A);
      const { q, triangle } = unpack[kind](F, Tau);
      expectClose(p, kind[0] === 'q' ? q.times(triangle) : triangle.times(q), A);
      if (family === 'geqrfp') expect(F.diagonal().every((z) => z.re > 0)).toBe(true);
    }
  });

  test.each(['geqp3', 'geqpf'])('%s', (family) => {
    for (const [m, n] of shapes) {
      const A = random.general(m, n);
      const { F, Tau, jpvt } = factor(family, A);
      const permuted = A.map((_, i, j) => A.get(i, jpvt[j] - 1));
      expectClose(p, unpack.qr(F, Tau).q.times(F.triangle('U')), permuted);
      const sizes = F.diagonal().map(abs);
      expect(sizes).toEqual(sizes.toSorted((x, y) => y - x));
      expect(factor(family, A, { jpvt: Int32Array.of(0, 0, 1, 0, 0, 0) }).jpvt[0]).toBe(3);
    }
  });

  test.each(['qr', 'lq', 'ql', 'rq'] as const)('org%s and its orm', (kind) => {
    const [order, count, k] = [6, 4, 3];
    // The first or last `size` columns or rows, as this kind keeps them.
    const part = (x: Dense, size: number) =>
      ({
        qr: () => x.block(0, 0, order, size),
        lq: () => x.block(0, 0, size, order),
        ql: () => x.block(0, x.cols - size, order, size),
        rq: () => x.block(x.rows - size, 0, size, order),
      })[kind]();
    const { F, Tau, tau } = factor(`ge${kind}f`, part(random.general(order), k));
    const { q } = unpack[kind](F, Tau);

    const [top, left] = [kind === 'rq' ? count - k : 0, kind === 'ql' ? count - k : 0];
    const inF = (i: number, j: number) => i >= 0 && j >= 0 && i < F.rows && j < F.cols;
    const room = part(q, count).map((_, i, j) => (inF(i - top, j - left) ? F.get(i - top, j - left) : 9));
    const { a } = routine(p, `org${kind}`)({ m: room.rows, n: room.cols, k, a: toFull(p, room), tau });
    expectClose(p, fromFull(p, a, room.rows, room.cols), part(q, count));

    expectMultiplies(p, q, (args) => routine(p, `orm${kind}`)({ ...args, k, a: toFull(p, F), tau }));
  });

  test('tzrzf, ormrz', () => {
    const [m, n] = [4, 7];
    const A = random.general(m, n).triangle('U');
    const { F, Tau, tau } = factor('tzrzf', A);
    const V = identity(m, n).map((z, i, j) => (j < m ? z : F.get(i, j))).T;
    const Z = reflectors(V, Tau);
    const R = F.triangle('U').map((z, _, j) => (j < m ? z : 0));
    expectClose(p, R.times(Z), A);
    expectMultiplies(p, Z, (args) => routine(p, 'ormrz')({ ...args, k: m, l: n - m, a: toFull(p, F), tau }));
  });

  test('ggqrf, ggrqf', () => {
    const { ggqrf, ggrqf } = routines(p);
    const read = (kind: 'qr' | 'rq', data: Float64Array, tau: Float64Array, like: Dense) =>
      unpack[kind](fromFull(p, data, like.rows, like.cols), fromVector(p, tau));
    for (const { shared, m } of cases({ shared: [2, 6], m: [3, 5] })) {
      const [A, B] = [random.general(shared, m), random.general(shared, 4)];
      const byRows = ggqrf({ n: shared, m, p: 4, a: toFull(p, A), b: toFull(p, B) });
      const [qr, tz] = [read('qr', byRows.a, byRows.taua, A), read('rq', byRows.b, byRows.taub, B)];
      expectClose(p, qr.q.times(qr.triangle), A);
      expectClose(p, multiply(qr.q, tz.triangle, tz.q), B);

      const byColumns = ggrqf({ m, p: 4, n: shared, a: toFull(p, A.T), b: toFull(p, B.T) });
      const [rq, zt] = [read('rq', byColumns.a, byColumns.taua, A.T), read('qr', byColumns.b, byColumns.taub, B.T)];
      expectClose(p, rq.triangle.times(rq.q), A.T);
      expectClose(p, multiply(zt.q, zt.triangle, rq.q), B.T);
    }
  });
});
