import { dgemqr, dgeqr } from 'lapack-native/lapack';
import { describe, expect, test } from 'vitest';
import { onMkl } from '../../support/backend.js';
import {
  blocks,
  type Dense,
  expectClose,
  expectUnitary,
  identity,
  randomMatrices,
  zeros,
} from '../../support/dense.js';
import { D, precisions, routine, routines } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { fromFull, toFull } from '../../support/storage.js';
import { blockReflectors, expectMultiplies, inTwoBlocks, vectorsOf } from './householder.js';

describe.each(precisions)('QR with block reflectors, $letter', (p) => {
  const random = randomMatrices(p);

  test.each([
    ['geqrt', 7, 5, 2, { nb: 2 }],
    ['geqrt', 4, 6, 3, { nb: 3 }],
    ['geqrt2', 7, 5, 5, {}],
    ['geqrt3', 7, 5, 5, {}],
    ['getsqrhrt', 11, 4, 3, { mb1: 6, nb1: 2, nb2: 3 }],
  ])('%s and gemqrt, %i×%i', (family, m, n, nb, sizes) => {
    const [A, k] = [random.general(m, n), Math.min(m, n)];
    const { a, t } = routine(p, family)({ m, n, a: toFull(p, A), ...sizes });
    const F = fromFull(p, a, m, n);
    const Q = blockReflectors(vectorsOf(F), fromFull(p, t, nb, k));
    expectClose(p, Q.times(F.triangle('U')), A);
    expectMultiplies(p, Q, (args) => routine(p, 'gemqrt')({ ...args, k, nb, v: a, t }));
  });

  test.each([
    ['tpqrt', 3, { nb: 3 }],
    ['tpqrt2', 4, {}],
  ])('%s and tpmqrt', (family, nb, sizes) => {
    const [m, n, l] = [5, 4, 2];
    const [A, B] = [random.triangular(n, 'U'), random.banded(m, n, m - l, n)];
    const { a, b, t } = routine(p, family)({ m, n, l, a: toFull(p, A, { uplo: 'U' }), b: toFull(p, B), ...sizes });
    const Q = blockReflectors(blocks([[identity(n)], [fromFull(p, b, m, n)]]), fromFull(p, t, nb, n));
    expectClose(p, Q.times(blocks([[fromFull(p, a, n, n, { uplo: 'U' })], [zeros(m, n)]])), blocks([[A], [B]]));
    const tpmqrt = (args: object) => routine(p, 'tpmqrt')({ ...args, l, nb, v: b, t });
    expectMultiplies(p, Q, inTwoBlocks(p, n, true, tpmqrt));
  });

  test('orgtsqr_row', () => {
    const { geqrt, tpqrt, orgtsqr_row } = routines(p);
    const [m, n, mb, nb] = [7, 3, 5, 2];
    const A = random.general(m, n);
    const first = geqrt({ m: mb, n, nb, a: toFull(p, A.block(0, 0, mb, n)) });
    const second = tpqrt({ m: m - mb, n, l: 0, nb, a: first.a, lda: mb, b: toFull(p, A.block(mb, 0, m - mb, n)) });
    const F = blocks([[fromFull(p, first.a, mb, n)], [fromFull(p, second.b, m - mb, n)]]);
    const { a } = orgtsqr_row({ m, n, mb, nb, a: toFull(p, F), t: p.Array.of(...first.t, ...second.t) });
    expectUnitary(p, fromFull(p, a, m, n));
    expectClose(p, fromFull(p, a, m, n).times(F.block(0, 0, n, n).triangle('U')), A);
  });

  test.skipIf(onMkl()).each([
    ['qr', 7, 4],
    ['qr', 4, 7],
    ['lq', 4, 7],
    ['lq', 7, 4],
  ])('ge%s and its gem, %i×%i', (kind, m, n) => {
    const A = random.general(m, n);
    const { a, t } = routine(p, `ge${kind}`)({ m, n, a: toFull(p, A) });
    const apply = (args: object) => routine(p, `gem${kind}`)({ ...args, k: Math.min(m, n), a, lda: m, t });
    const order = kind === 'qr' ? m : n;
    const { c } = apply({ side: 'L', trans: 'N', m: order, n: order, c: toFull(p, identity(order)) });
    const [Q, F]: Dense[] = [fromFull(p, c, order, order), fromFull(p, a, m, n)];
    expectUnitary(p, Q);
    expectClose(p, kind === 'qr' ? Q.times(F.triangle('U')) : F.triangle('L').times(Q), A);
    expectMultiplies(p, Q, apply);
  });
});

describe.skipIf(onMkl())('geqr on a matrix that is tall enough for panels', () => {
  const [m, n] = [20_000, 8];
  const original = Float64Array.from({ length: m * n }, seeded(1));

  test('has room for them by default, and Qᵀ·A is R', () => {
    const { a, t } = dgeqr({ m, n, a: original.slice() });
    expect(t.length).toBeGreaterThanOrEqual(dgeqr({ m, n, a, tsize: -1 }).t[0]);
    const { c } = dgemqr({ side: 'L', trans: 'T', m, n, k: n, a, t, c: original.slice() });
    expectClose(D, fromFull(D, c, 2 * n, n, { ld: m }), fromFull(D, a, 2 * n, n, { ld: m, uplo: 'U' }));
  });

  test('a t that was cut short or altered is refused', () => {
    const { a, t } = dgeqr({ m, n, a: original.slice() });
    for (const wrong of [t.subarray(0, n + 5), t.with(1, n + 1), t.with(2, 0), t.with(2, Number.NaN), t.with(2, 1e9)]) {
      expect(() => dgemqr({ side: 'L', trans: 'T', m, n, k: n, a, t: wrong, c: original })).toThrow(
        expect.objectContaining({ argument: 't' }),
      );
    }
  });
});
