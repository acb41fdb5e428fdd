import { describe, expect, test } from 'vitest';
import { column, diag, expectClose, expectUnitary, identity, multiply, randomMatrices } from '../../support/dense.js';
import { precisions, routines } from '../../support/precisions.js';
import { bidiagonal, expectSingularTriplets, expectSorted, selections } from '../../support/spectra.js';
import { fromFull, toBand, toFull } from '../../support/storage.js';

describe.each(precisions)('$letter', (p) => {
  const random = randomMatrices(p);
  const { gebrd, orgbr, ormbr, gbbrd, bdsqr } = routines(p);

  describe.each([
    [6, 4],
    [4, 6],
  ])('%i×%i', (m, n) => {
    const k = Math.min(m, n);

    test('gebrd, orgbr and ormbr', () => {
      const matrix = random.general(m, n);
      const { a, d, e, tauq, taup } = gebrd({ m, n, a: toFull(p, matrix) });
      const form = (vect: string, rows: number, cols: number, original: number, tau: unknown) =>
        fromFull(p, orgbr({ vect, m: rows, n: cols, k: original, a: a.slice(), lda: m, tau }).a, rows, cols, { ld: m });
      const [q, pt] = [form('Q', m, k, n, tauq), form('P', k, n, m, taup)];
      const uplo = m >= n ? 'U' : 'L';
      expectUnitary(p, q);
      expectUnitary(p, pt);
      expectClose(p, multiply(q, bidiagonal(d, e, uplo), pt), matrix);

      const c = toFull(p, bidiagonal(d, e, uplo, m, n));
      ormbr({ vect: 'Q', side: 'L', trans: 'N', m, n, k: n, a, lda: m, tau: tauq, c });
      ormbr({ vect: 'P', side: 'R', trans: p.adjoint, m, n, k: m, a, lda: m, tau: taup, c });
      expectClose(p, fromFull(p, c, m, n), matrix);
    });

    test('gbbrd', () => {
      const [kl, ku, ncc] = [2, 1, 3];
      const [a, c] = [random.banded(m, n, kl, ku), random.general(m, ncc)];
      const result = gbbrd({ vect: 'B', m, n, ncc, kl, ku, ab: toBand(p, a, kl, ku), c: toFull(p, c) });
      const [q, pt] = [fromFull(p, result.q, m, m), fromFull(p, result.pt, n, n)];
      expectUnitary(p, q);
      expectUnitary(p, pt);
      expectClose(p, multiply(q, bidiagonal(result.d, result.e, 'U', m, n), pt), a);
      expectClose(p, fromFull(p, result.c, m, ncc), q.H.times(c));
    });
  });

  describe.each(['U', 'L'])('%s', (uplo) => {
    function problem(n: number) {
      const [d, e] = [n, n - 1].map((length) => new p.Array(length).map(random.real));
      const given = () => ({ uplo, n, d: d.slice(), e: e.slice() });
      return { given, b: bidiagonal(d, e, uplo), values: bdsqr({ ...given(), ncvt: 0, nru: 0 }).d };
    }

    test('bdsqr', () => {
      const [n, ncvt, nru, ncc] = [5, 6, 7, 2];
      const { given, b, values } = problem(n);
      const [left, right, c] = [identity(nru, n), random.general(n, ncvt), random.general(n, ncc)];
      const result = bdsqr({ ...given(), ncvt, nru, ncc, vt: toFull(p, right), u: toFull(p, left), c: toFull(p, c) });
      const q = fromFull(p, result.u, n, n, { ld: nru });
      expectSorted(result.d, 'descending');
      expectClose(p, column(result.d), column(values));
      expectUnitary(p, q);
      expectClose(p, multiply(q, diag(result.d), fromFull(p, result.vt, n, ncvt)), b.times(right));
      expectClose(p, fromFull(p, result.c, n, ncc), q.H.times(c));
    });

    if (p.complex) return;
    const { bdsdc, bdsvdx } = routines(p);

    // Beyond order 25, divide and conquer does divide.
    test.each([5, 28])('bdsdc of order %i', (n) => {
      const { given, b, values } = problem(n);
      const { d, u, vt } = bdsdc({ compq: 'I', ...given() });
      expectSingularTriplets(p, b, fromFull(p, u, n, n), d, fromFull(p, vt, n, n));
      for (const compq of 'NP') expectClose(p, column(bdsdc({ compq, ...given() }).d), column(values));
      const { q, iq } = bdsdc({ compq: 'P', ...given() });
      expect([q.subarray(0, n), iq[n - 1]]).toEqual([given().d, uplo === 'U' ? 1 : 0]);
    });

    test('bdsvdx finds the tiny values of a graded matrix to high relative accuracy', () => {
      const [d, e] = [4, 3].map((length) => p.Array.from({ length }, (_, i) => (2 + random.real()) * 2 ** (-14 * i)));
      const { s } = bdsvdx({ uplo, jobz: 'N', range: 'A', n: 4, d, e });
      const product = (values: number[]) => values.reduce((x, y) => x * y, 1);
      expectClose(p, product([...s]), product([...d]));
    });

    test('bdsvdx', () => {
      const n = 6;
      const { given, b, values } = problem(n);
      for (const [choice, expected] of selections(values)) {
        const { ns, s, z } = bdsvdx({ jobz: 'V', ...choice, ...given() });
        const vectors = fromFull(p, z, 2 * n, ns);
        expectClose(p, column(s.subarray(0, ns)), column(expected), b.norm());
        expectSingularTriplets(p, b, vectors.block(0, 0, n, ns), s.subarray(0, ns), vectors.block(n, 0, n, ns).H);
      }
    });
  });
});
