// Legal calls on which LAPACK 3.11, left to itself, gives a wrong answer, leaves its arrays or never returns.
import { describe, expect, test } from 'vitest';
import { column, diag, expectClose, identity, multiply, randomMatrices } from '../../support/dense.js';
import { expectRefusal } from '../../support/errors.js';
import { complexPrecisions, precisions, routine, routines } from '../../support/precisions.js';
import { expectEigenpairs, tridiagonal } from '../../support/spectra.js';
import { fromFull, halfBand, toBand, toFull } from '../../support/storage.js';

describe.each(precisions)('$letter', (p) => {
  const random = randomMatrices(p);
  const lapack = routines(p, 'hermitian');

  describe.each(['U', 'L'])('a band that is wider than the matrix, %s', (uplo) => {
    const kd = 6;
    const band = (a) => toBand(p, a, ...halfBand(uplo, kd));

    test.each(['sbev', 'sbevd', 'sbevx'].flatMap((name) => [name, `${name}_2stage`]))('%s scales it', (family) => {
      const tiny = p.single ? 2 ** -80 : 2 ** -600;
      for (const n of [1, 3]) {
        const a = random.hermitian(n);
        const { w } = lapack[family]({
          jobz: 'N',
          uplo,
          n,
          kd,
          ab: band(a.scale(tiny)),
          ...(family.includes('x') && { range: 'A' }),
        });
        const expected = lapack.syev({ jobz: 'N', uplo, n, a: toFull(p, a) }).w;
        expectClose(p, column(w).scale(1 / tiny), column(expected));
      }
    });

    test.each([1, 2, 3])('sbgv, pbstf and sbgst take one of order %i', (n) => {
      const [a, b] = [random.hermitian(n), random.positiveDefinite(n)];
      const pair = { uplo, n, ka: kd, kb: kd };
      const { w, z } = lapack.sbgv({ jobz: 'V', ...pair, ab: band(a), bb: band(b) });
      const vectors = fromFull(p, z, n, n);
      expectClose(p, multiply(vectors.H, b, vectors), identity(n));
      expectClose(p, multiply(vectors.H, a, vectors), diag(w));
      const bb = lapack.pbstf({ uplo, n, kd, ab: band(b) }).ab;
      const x = fromFull(p, lapack.sbgst({ vect: 'V', ...pair, ab: band(a), bb }).x, n, n);
      expectClose(p, multiply(x.H, b, x), identity(n));
    });
  });

  const given = (d: number[], e: number[]) => ({ n: d.length, d: p.Array.from(d), e: p.Array.of(...e, 0) });

  test.each(['stemr', 'stegr'])('%s counts the eigenvalues of a 2×2 matrix from the smallest', (family) => {
    const options = { jobz: 'V', range: 'I', ...(family === 'stemr' && { tryrac: false }) };
    for (const [k, value] of [-3, -1].entries()) {
      const { m, w, z } = routine(p, family)({ ...options, il: k + 1, iu: k + 1, ...given([-2, -2], [1]) });
      expect([m, w[0]]).toEqual([1, value]);
      expectEigenpairs(p, tridiagonal([-2, -2], [1]), [value], fromFull(p, z, 2, 1));
    }
    expect([...routine(p, family)({ ...options, il: 1, iu: 2, ...given([5, 3], [0]) }).isuppz]).toEqual([2, 2, 1, 1]);
  });

  test('stemr needs only as many columns as the interval has eigenvalues', () => {
    const [d, e] = [
      [1, 2, 3, 4, 5],
      [0.1, 0.1, 0.1, 0.1],
    ];
    const find = (nzc: number, vl: number, vu: number) =>
      lapack.stemr({ jobz: 'V', range: 'V', vl, vu, nzc, tryrac: true, ...given(d, e) });
    const { m, w, z } = find(2, 1.5, 3.5);
    expect([m, z.length]).toEqual([2, p.complex ? 20 : 10]);
    expectEigenpairs(p, tridiagonal(d, e), w.subarray(0, m), fromFull(p, z, 5, m));
    expectRefusal(() => find(2, 1.5, 4.5), 'nzc');
    expect(find(0, 2.25, 2.75)).toMatchObject({ info: 0, m: 0 });
  });
});

test.each(complexPrecisions)('$letter stedc leaves alone what lies between the columns of z', (p) => {
  const [n, ldz] = [30, 32];
  const z = toFull(p, identity(n), { ld: ldz });
  const between = () => z.filter((_, at) => (at >> 1) % ldz >= n);
  const before = between();
  const { d } = routines(p).stedc({ compz: 'V', n, d: new p.Array(n).fill(2), e: new p.Array(n).fill(-1), z, ldz });
  expect(between()).toEqual(before);
  expectEigenpairs(p, tridiagonal(Array(n).fill(2), Array(n).fill(-1)), d, fromFull(p, z, n, n, { ld: ldz }));
});
