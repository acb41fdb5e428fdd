import { describe, expect, test } from 'vitest';
import type { FloatArray } from '../../../lib/arrays.js';
import { onMkl } from '../../support/backend.js';
import { column, Dense, diag, expectClose, identity, multiply, randomMatrices } from '../../support/dense.js';
import { expectRefusal } from '../../support/errors.js';
import { precisions, routines } from '../../support/precisions.js';
import { bidiagonal, expectSingularTriplets, expectSorted, selections } from '../../support/spectra.js';
import { fromFull, toFull } from '../../support/storage.js';

describe.each(precisions)('$letter', (p) => {
  const random = randomMatrices(p);
  const { gesvd, gesdd, gesvdx, gesvj, gejsv, gesvdq } = routines(p);
  const given = (a: Dense) => ({ m: a.rows, n: a.cols, a: toFull(p, a) });
  const valuesOf = (a: Dense): FloatArray => gesvd({ jobu: 'N', jobvt: 'N', ...given(a) }).s;
  const expectValues = (a: Dense, s: FloatArray, expected = valuesOf(a)) =>
    expectClose(p, column(s), column(expected), a.norm());

  // A matrix about twice as long as it is wide takes another path.
  describe.each([
    [6, 5],
    [5, 6],
    [12, 5],
    [5, 12],
  ])('%i×%i', (m, n) => {
    const a = random.general(m, n);
    const k = Math.min(m, n);

    /** Checks a result whose vectors are where the letters say: 'O' puts them in a. */
    function expectSvd(result: Record<string, FloatArray>, jobu: string, jobvt: string): void {
      const u = fromFull(p, jobu === 'O' ? result.a : result.u, m, jobu === 'A' ? m : k);
      const vt =
        jobvt === 'O' ? fromFull(p, result.a, k, n, { ld: m }) : fromFull(p, result.vt, jobvt === 'A' ? n : k, n);
      expectSorted(result.s, 'descending');
      expectValues(a, result.s);
      expectSingularTriplets(p, a, u, result.s, vt);
    }

    test('gesvd', () => {
      for (const [jobu, jobvt] of ['AA', 'AS', 'SA', 'OS', 'SO'])
        expectSvd(gesvd({ jobu, jobvt, ...given(a) }), jobu, jobvt);
      expectRefusal(() => gesvd({ jobu: 'O', jobvt: 'O', ...given(a) }), 'jobvt');
    });

    test('gesdd', () => {
      for (const jobz of 'AS') expectSvd(gesdd({ jobz, ...given(a) }), jobz, jobz);
      expectSvd(gesdd({ jobz: 'O', ...given(a) }), m >= n ? 'O' : 'S', m >= n ? 'S' : 'O');
      expectValues(a, gesdd({ jobz: 'N', ...given(a) }).s);
    });

    test('gesvdx', () => {
      for (const [choice, expected] of selections(valuesOf(a))) {
        const { ns, s, u, vt } = gesvdx({ jobu: 'V', jobvt: 'V', ...choice, ...given(a), ldvt: k });
        expectValues(a, s.subarray(0, ns), expected);
        expectSingularTriplets(p, a, fromFull(p, u, m, ns), s.subarray(0, ns), fromFull(p, vt, ns, n, { ld: k }));
      }
    });
  });

  test('gesvdx stays within s when the singular values are all equal', () => {
    const padded = new p.Array(12).fill(7);
    const choice = { range: 'I', il: 2, iu: 2, s: padded.subarray(0, 4) };
    expect(gesvdx({ jobu: 'V', jobvt: 'V', ...choice, ...given(identity(4).scale(0)) }).info).toBe(0);
    expect([...padded.subarray(4)]).toEqual(Array(8).fill(7));
  });

  test.each([
    ['all ones', new Dense(7, 6, () => 1)],
    ['rank one and wide', new Dense(3, 7, (i, j) => (i + 1) * (j - 2))],
    ['split, with zeros', bidiagonal([2, 0, 1, 0, 2], [1, 0, 2, 1], 'U')],
  ])('gesvdx finds every run of the values of a matrix that is %s', (_, a) => {
    const [all, k] = [valuesOf(a), Math.min(a.rows, a.cols)];
    for (let il = 1; il <= k; il++) {
      for (const iu of [il, k]) {
        const { ns, s, u, vt } = gesvdx({ jobu: 'V', jobvt: 'V', range: 'I', il, iu, ...given(a) });
        expect(ns).toBe(iu - il + 1);
        expectValues(a, s.subarray(0, ns), all.subarray(il - 1, iu));
        expectSingularTriplets(p, a, fromFull(p, u, a.rows, ns), s.subarray(0, ns), fromFull(p, vt, ns, a.cols));
      }
    }
  });

  test('gesvdx scales the interval with a tiny matrix', () => {
    const tiny = p.single ? 2 ** -90 : 2 ** -700;
    const choice = { range: 'V', vl: 1.5 * tiny, vu: 3.5 * tiny };
    const { ns, s } = gesvdx({ jobu: 'N', jobvt: 'N', ...choice, ...given(diag([1, 2, 3, 4]).scale(tiny)) });
    expectClose(p, column(s.subarray(0, ns)).scale(1 / tiny), column([3, 2]));
  });

  test("gesvd and gesdd refuse a leading dimension that overflows LAPACK's sums", () => {
    const long = { m: 10, n: 2, lda: 2 ** 30, a: new p.Array(0) };
    const tooLarge = expect.objectContaining({ code: 'ERR_TOO_LARGE', argument: 'lda' });
    expect(() => gesvd({ jobu: 'S', jobvt: 'S', ...long })).toThrow(tooLarge);
    expect(() => gesdd({ jobz: 'O', ...long })).toThrow(tooLarge);
  });

  test('the leading dimension of a single column may be anything', () => {
    const [a, huge] = [random.general(10, 1), 2 ** 31 - 2];
    const options = { joba: 'E', jobp: 'P', jobr: 'T', jobu: 'U', jobv: 'R' };
    const first = gesvd({ jobu: 'S', jobvt: 'S', ...given(a), lda: huge });
    const second = gesvdq({ ...options, ...given(a), ldu: huge, ldv: huge });
    for (const { s, u, vt, v = vt } of [first, second]) {
      expectSingularTriplets(p, a, fromFull(p, u, 10, 1), s, fromFull(p, v, 1, 1));
    }
  });

  const [m, n] = [7, 5];
  const a = random.general(m, n);

  test('gesvj', () => {
    const result = gesvj({ joba: 'G', jobu: 'U', jobv: 'V', ...given(a) });
    const v = fromFull(p, result.v, n, n);
    expect([...result.stat.subarray(0, 3)]).toEqual([1, n, n]);
    expectSingularTriplets(p, a, fromFull(p, result.a, m, n), result.sva, v.H);

    const rows = identity(n + 1, n);
    const applied = gesvj({ joba: 'G', jobu: 'N', jobv: 'A', ...given(a), mv: n + 1, v: toFull(p, rows) });
    expectClose(p, fromFull(p, applied.v, n + 1, n), rows.times(v));
  });

  test('gesvj takes its tolerance from stat', () => {
    const sweeps = (tolerance: number): number =>
      gesvj({ joba: 'G', jobu: 'C', jobv: 'N', ...given(a), stat: p.Array.of(tolerance, 0, 0, 0, 0, 0) }).stat[3];
    expect(sweeps(0.5 / p.eps)).toBeLessThan(sweeps(4));
    expectRefusal(() => sweeps(1), 'stat');
  });

  const plain = { jobr: 'N', jobt: 'N', jobp: 'N' };

  test.each(['CUV', 'GFV', 'AUJ'])('gejsv %s', ([joba, jobu, jobv]) => {
    const { sva, u, v, stat, istat } = gejsv({ joba, jobu, jobv, ...plain, ...given(a) });
    expect([stat[0] / stat[1], ...istat]).toEqual([1, n, n, 0]);
    expectSingularTriplets(p, a, fromFull(p, u, m, jobu === 'F' ? m : n), sva, fromFull(p, v, n, n).H);
  });

  test('gejsv has room for the transpose although only U is wanted', () => {
    const graded = diag([1, 2 ** -4, 2 ** -8, 2 ** -12]).times(random.general(4));
    const { sva, u } = gejsv({ joba: 'C', jobu: 'U', jobv: 'N', ...plain, jobt: 'T', ...given(graded) });
    const left = fromFull(p, u, 4, 4);
    expectClose(p, multiply(left, diag(sva), diag(sva), left.H), graded.times(graded.H));
  });

  test.each(['HNNAA', 'EPTSV', 'APNRR', 'MPTUR'])('gesvdq %s', ([joba, jobp, jobr, jobu, jobv]) => {
    const { s, u, v, numrank } = gesvdq({ joba, jobp, jobr, jobu, jobv, ...given(a) });
    expect(numrank).toBe(n);
    expectSingularTriplets(p, a, fromFull(p, u, m, jobu === 'A' ? m : n), s, fromFull(p, v, n, n));
  });

  test('gesvdq with jobr T on a matrix of low rank, where LAPACK goes wrong', () => {
    const low = a.map((z, _, j) => (j < 2 ? z : 0));
    const { s, u, v, numrank } = gesvdq({ joba: 'H', jobp: 'N', jobr: 'T', jobu: 'S', jobv: 'A', ...given(low) });
    expect(numrank).toBe(2);
    expectSingularTriplets(p, low, fromFull(p, u, m, n), s, fromFull(p, v, n, n));
  });

  test.skipIf(onMkl())('gesvdq returns U in factored form', () => {
    const { s, u, v, tau, ipiv, ...qr } = gesvdq({
      joba: 'H',
      jobp: 'P',
      jobr: 'N',
      jobu: 'F',
      jobv: 'A',
      ...given(a),
    });
    const { c } = routines(p).ormqr({ side: 'L', trans: 'N', m, n, k: n, a: qr.a, tau, c: u });
    const order = Array.from({ length: m }, (_, i) => i);
    for (const [i, row] of ipiv.entries()) [order[i], order[row - 1]] = [order[row - 1], order[i]];
    const sorted = a.map((_, i, j) => a.get(order[i], j));
    expectSingularTriplets(p, sorted, fromFull(p, c, m, n), s, fromFull(p, v, n, n));
    expect([...qr.jpvt].sort()).toEqual([1, 2, 3, 4, 5]);
  });
});
