import { describe, expect, test } from 'vitest';
import { onMkl } from '../../support/backend.js';
import { cases } from '../../support/cases.js';
import { column, type Dense, expectClose, identity } from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { type Precision, precisions, realOf, routine, routines } from '../../support/precisions.js';
import { fromBand, fromFull, fromPacked, toVector } from '../../support/storage.js';

const seed = () => Int32Array.of(1, 2, 3, 5);

/** The traces of a matrix's powers fix its eigenvalues, of which those not listed are 0. */
function expectSpectrum(p: Precision, a: Dense, values: number[]): void {
  let power = identity(a.rows);
  for (let k = 1; k <= values.length; k++) {
    power = power.times(a);
    const powers = values.map((value) => value ** k);
    const trace = power.diagonal().reduce((sum, z) => sum + z.re, 0);
    expectClose(
      p,
      trace,
      powers.reduce((x, y) => x + y),
      k * column(powers).norm('1'),
    );
  }
}

const expectSingularValues = (p: Precision, a: Dense, values: number[]) =>
  expectSpectrum(
    p,
    a.H.times(a),
    values.map((value) => value ** 2),
  );

function expectBandwidths(p: Precision, a: Dense, kl: number, ku: number): void {
  expectClose(p, a, a.band(kl, ku), 0);
  for (const k of [-kl, ku]) expect(column(a.diagonal(k)).norm()).toBeGreaterThan(0);
}

describe.each(precisions)('random vectors and matrices, $letter', (p) => {
  const values = [2, 1.5, 1, 0.75, 0.5];
  const d = () => toVector(realOf(p), values);

  test('larnv', () => {
    const { larnv } = routines(p);
    const moments = [
      [1 / 2, 1 / 3],
      [0, 1 / 3],
      [0, 1],
      [0, 1 / 4],
      [0, 1 / 2],
    ];
    moments.slice(0, p.complex ? 5 : 3).forEach(([mean, meanSquare], k) => {
      const x: number[] = Array.from(larnv({ idist: k + 1, iseed: seed(), n: 5000 }).x);
      expect(x.reduce((sum, y) => sum + y, 0) / x.length).toBeCloseTo(mean, 1);
      expect(x.reduce((sum, y) => sum + y * y, 0) / x.length).toBeCloseTo(meanSquare, 1);
    });
    const iseed = seed();
    const halves = [1, 2].flatMap(() => Array.from(larnv({ idist: 1, iseed, n: 2 }).x));
    expect(halves).toEqual(Array.from(larnv({ idist: 1, iseed: seed(), n: 4 }).x));
    for (const wrong of [Int32Array.of(1, 2, 3, 4), Int32Array.of(4096, 2, 3, 5), Int32Array.of(1, -2, 3, 5)]) {
      expect(() => larnv({ idist: 1, iseed: wrong, n: 1 })).toThrow(expect.objectContaining({ argument: 'iseed' }));
    }
  });

  test.skipIf(onMkl())('lagge', () => {
    const A = fromFull(p, routines(p).lagge({ m: 5, n: 7, kl: 1, ku: 2, d: d(), iseed: seed() }).a, 5, 7);
    expectBandwidths(p, A, 1, 2);
    expectSingularValues(p, A, values);
  });

  test.each(['symmetric', 'hermitian'] as const)('lagsy, %s', (symmetry) => {
    const A = fromFull(p, routine(p, 'lagsy', symmetry)({ n: 5, k: 2, d: d(), iseed: seed() }).a, 5, 5);
    expectBandwidths(p, A, 2, 2);
    expectClose(p, A, symmetry === 'hermitian' ? A.H : A.T);
    if (symmetry === 'hermitian') expectSpectrum(p, A, values);
    else expectSingularValues(p, A, values);
  });

  test.skipIf(onMkl())('latms makes a graded general matrix, and leaves the padding alone', () => {
    const [m, n, lda] = [4, 6, 7];
    const a = new p.Array(2 * lda * n).fill(9);
    const args = { m, n, iseed: seed(), sym: 'N', mode: -3, cond: 8, dmax: 2, kl: 1, ku: 2, pack: 'N', a, lda };
    expectClose(p, column(routines(p).latms(args).d), column([0.25, 0.5, 1, 2]));
    expectBandwidths(p, fromFull(p, a, m, n, { ld: lda }), 1, 2);
    expectSingularValues(p, fromFull(p, a, m, n, { ld: lda }), [0.25, 0.5, 1, 2]);
    expect(a.filter((x) => x === 9).length).toBe(a.length - m * n * (p.complex ? 2 : 1));
  });

  test.skipIf(onMkl())('latms stores a Hermitian matrix in every way', () => {
    const n = 5;
    for (const { pack, k } of cases({ pack: 'NULCRBQZ', k: [1, 3] })) {
      const { a } = routines(p).latms({ m: n, n, iseed: seed(), sym: 'P', mode: 0, d: d(), kl: k, ku: k, pack });
      const uplo = 'UCQ'.includes(pack) ? 'U' : 'L';
      const stored = 'CR'.includes(pack)
        ? fromPacked(p, a, n, uplo)
        : 'BQZ'.includes(pack)
          ? fromBand(p, a, n, n, pack === 'Q' ? 0 : k, pack === 'B' ? 0 : k)
          : fromFull(p, a, n, n);
      const half = stored.triangle(uplo);
      const A = half.plus(half.H).minus(half.band(0, 0));
      expectBandwidths(p, A, k, k);
      expectSpectrum(p, A, values);
    }
  });
});

test.runIf(onMkl())('the routines that are unsafe in MKL are withheld', () => {
  const call = () =>
    routines(precisions[1]).lagge({
      m: 1,
      n: 3,
      kl: 0,
      ku: 0,
      d: Float64Array.of(1),
      iseed: Int32Array.of(1, 1, 1, 1),
    });
  expectError(call, 'ERR_UNSUPPORTED');
});
