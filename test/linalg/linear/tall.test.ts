// Cholesky QR behind qr, svd and lstsq, and its hand-over to Householder's method.
import { lstsq, Matrix, matmul, qr, svd } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import { abs, type Dense, diag, expectClose, identity, randomMatrices } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { D, precisions } from '../../support/precisions.js';
import { seeded, uniform } from '../../support/random.js';
import { given, givenVector, huge, plain } from '../support.js';

describe.each(precisions)('$dtype', (p) => {
  const random = randomMatrices(p, 3);
  const [m, n] = [163, 13];
  const general = random.general(m, n);
  const nearLine = (spread: number): Dense =>
    general.map(({ re, im }, i) => ({ re: general.get(i).re + spread * re, im: general.get(i).im + spread * im }));
  const matrices = [
    { name: 'random', a: general },
    ...[1e-4, 1e-6, 3e-8, 1e-12].map((spread) => ({ name: `columns ${spread} apart`, a: nearLine(spread) })),
    { name: 'uneven columns', a: general.times(diag(Array.from({ length: n }, (_, j) => 9 ** -j))) },
    { name: 'a column of zeros', a: general.map((z, _, j) => (j === 4 ? 0 : z)) },
    { name: 'huge', a: general.scale(huge(p)) },
    { name: 'tiny', a: general.scale(1 / huge(p)) },
  ].map(({ name, a }) => ({ name, a: plain(given(p, a)) }));

  // These limits do not grow with the number of rows.
  const expectOrthonormal = (q: Dense) => expect(q.H.times(q).minus(identity(n)).norm('M')).toBeLessThan(40 * p.eps);

  test.each(matrices)('qr of $name', ({ a }) => {
    const factors = qr(given(p, a.T).transpose());
    const [q, r] = [plain(factors.q), plain(factors.r)];
    expectOrthonormal(q);
    expect(r.minus(r.triangle('U')).norm()).toBe(0);
    const residual = q.times(r).minus(a);
    for (let j = 0; j < n; j++) expect(residual.column(j).norm()).toBeLessThanOrEqual(40 * p.eps * a.column(j).norm());
  });

  test.each([matrices[0], matrices[2]])('svd of $name, and of its adjoint', ({ a }) => {
    const expected = svd(given(p, a), { vectors: 'full' }).s;
    for (const b of [a, a.H]) {
      const { u, s, vt } = svd(given(p, b));
      for (const vectors of [plain(u), plain(vt).H]) expectOrthonormal(vectors);
      expectClose(p, plain(u).times(diag(s).times(plain(vt))), b, b.norm() / 16);
      for (const values of [s, svd(given(p, b), { vectors: 'none' }).s]) expectClose(p, diag(values), diag(expected));
    }
  });

  test('R is the one that reflections give, and the object solves and updates', () => {
    const factors = qr(given(p, general));
    expectClose(p, plain(factors.r), plain(qr(given(p, general), { full: true }).r).block(0, 0, n, n));
    const [u, v] = [random.vector(m), random.vector(n)];
    expectClose(p, plain(factors.solve(given(p, general.times(v))).x), v);
    const { q, r } = factors.update(givenVector(p, u), givenVector(p, v));
    expectClose(p, plain(q).times(plain(r)), general.plus(u.times(v.H)));
  });
});

const large = (m: number, n: number) => Matrix.wrap(uniform(seeded(m), m * n), m, n);

test('blocks of rows on several threads add up', async () => {
  const a = large(30_011, 14);
  const { q, r } = await qr.async(a);
  expectClose(D, plain(matmul(q.transpose(), q)), identity(14));
  expect(matmul(q, r).data.every((value, k) => abs(value - a.data[k]) < 1e-14)).toBe(true);
});

test('with many columns the backend takes the blocks', () => {
  const a = large(1100, 520);
  a.data.set(
    a.data.subarray(0, 1100).map((value, i) => value + a.data[1100 + i] / 1024),
    1100,
  );
  const { x, digits } = lstsq(a, a.data.slice(1100, 2200));
  expect(digits).toBe(15);
  expect(x.every((value, j) => Math.abs(value - (j === 1 ? 1 : 0)) < 1e-15)).toBe(true);
});

test('an entry that is not finite is named', () => {
  const a = large(500, 5);
  a.set(321, 3, Number.NaN);
  expectError(() => qr(a), 'ERR_NON_FINITE', /A\[321\]\[3\]/);
});
