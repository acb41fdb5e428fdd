// Arguments with which LAPACK would stop the process or leave its arrays, and odd ones that it must still be given.
import { describe, expect, it } from 'vitest';
import { Dense, identity, randomMatrices } from '../../support/dense.js';
import { expectRefusal } from '../../support/errors.js';
import { D, routines } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { toBand, toFull, toPacked } from '../../support/storage.js';
import { type Args, beside, expectSolves, factor, kl, n, solution, systems } from './systems.js';

const doubles = (kinds: string) => systems(kinds).filter(({ p }) => p === D);
const ones = (length: number): Float64Array => new Float64Array(length).fill(1);

describe('pivots', () => {
  const solve = (name: string, uplo: string, ipiv: number[]): Args =>
    routines(D)[name]({ uplo, n: 4, a: ones(16), ipiv: Int32Array.from(ipiv), b: ones(4) });

  it.each([
    ['zero', 'L', [1, 0, 3, 4]],
    ['past the last row', 'L', [5, 2, 3, 4]],
    ['a block past the last row', 'L', [-5, -5, 3, 4]],
    ['half a block at the end', 'L', [1, 2, 3, -4]],
    ['half a block at the start', 'U', [-1, 2, 3, 4]],
    ['a block and a half', 'U', [-1, -1, -1, 4]],
    ['from the lower triangle', 'U', [3, 2, 3, 4]],
    ['from the upper triangle', 'L', [1, 2, 1, 4]],
    ['the integer that has no opposite', 'L', [-(2 ** 31), -(2 ** 31), 3, 4]],
  ])('are refused: %s', (_, uplo, ipiv) => {
    for (const name of ['sytrs', 'sytrs_rook']) expectRefusal(() => solve(name, uplo, ipiv), 'ipiv');
  });

  it('of rook pivoting are refused by the Bunch-Kaufman solver', () => {
    expect(solve('sytrs_rook', 'L', [-3, -4, 3, 4]).info).toBe(0);
    expectRefusal(() => solve('sytrs', 'L', [-3, -4, 3, 4]), 'ipiv');
  });

  it.each(doubles('gb gt'))('of $name are refused outside the band', (s) => {
    for (const row of [1, 3 + (s.kind === 'gb' ? kl : 1)]) {
      const factors = factor(s);
      factors.ipiv[1] = row;
      expectRefusal(() => s.call('trs', { trans: 'N', ...factors, b: ones(n) }), 'ipiv');
    }
  });

  it.each(['U', 'L'])('of blocked factorizations are accepted, with uplo %s', (uplo) => {
    const order = 70;
    const random = randomMatrices(D);
    const [a, b] = [random.symmetric(order), random.vector(order)];
    for (const [trf, trs] of [
      ['', ''],
      ['_rook', '_rook'],
      ['_rk', '_3'],
      ['_aa', '_aa'],
      ['_aa_2stage', '_aa_2stage'],
    ]) {
      const { info, ...factors } = routines(D)[`sytrf${trf}`]({ uplo, n: order, a: toFull(D, a, { uplo }) });
      expectSolves(D, a, routines(D)[`sytrs${trs}`]({ uplo, n: order, ...factors, b: toFull(D, b) }).b, b);
    }
  });

  it.each(systems('ge gb gt sy sp'))('of $name are accepted whatever was factored', (s) => {
    const random = seeded(5);
    const [tiny, huge] = s.p.single ? [1e-44, 3e38] : [1e-320, 1e308];
    const odd = [0, 0, 1, -3, tiny, huge, Infinity, NaN];
    const variants =
      s.kind === 'sy'
        ? [
            ['', ''],
            ['_rook', '_rook'],
            ['_rk', '_3'],
            ['_aa', '_aa'],
          ]
        : [['', '']];
    for (let trial = 0; trial < 24; trial++) {
      const a = new Dense(n, n, () => odd[Math.floor(random() * (1 + (trial % odd.length)))]);
      for (const [trf, trs] of variants) {
        const { info, ...factors } = s.call(`trf${trf}`, {
          ...(/ge|gb/.test(s.kind) && { m: n }),
          ...s.storeToFactor(a),
        });
        const b = toFull(s.p, solution(s.p).column(0));
        expect(s.call(`trs${trs}`, { ...s.transposes[0], ...factors, b }).info).toBeGreaterThanOrEqual(0);
      }
    }
  });
});

it.each(systems('sp'))('$name stays inside its arrays when a NaN is given or arises', (s) => {
  const tiny = s.p.single ? 1e-44 : 1e-320;
  const subnormal = new Dense(3, 3, (i, j) => (i === j || i + j === (s.shape.uplo === 'U' ? 3 : 1) ? tiny : 0));
  for (const a of [new Dense(3, 3, () => NaN), subnormal.map((z, i, j) => (i + j === 2 ? tiny : z))]) {
    const b = (): Args => ({ b: toFull(s.p, identity(3, 1)) });
    for (const [verb, rest] of Object.entries({ trf: {}, sv: b(), svx: { fact: 'N', ...b() } })) {
      const fenced = new Int32Array(5).fill(99);
      s.call(verb, { n: 3, ap: toPacked(s.p, a, s.shape.uplo), ipiv: fenced.subarray(1, 4), ...rest });
      expect([fenced[0], fenced[4]]).toEqual([99, 99]);
    }
  }
});

it.each(doubles('sy'))('$name refuses a bandwidth that tb has no room for', (s) => {
  const { a, tb, ipiv, ipiv2 } = s.call('trf_aa_2stage', { ...s.store(s.a), ltb: 7 * n });
  for (const width of [0, -1, 1.5, 3, NaN]) {
    tb[0] = width;
    expectRefusal(() => s.call('trs_aa_2stage', { a, tb, ltb: 7 * n, ipiv, ipiv2, b: ones(n) }), 'tb');
  }
});

it.each(doubles('ge gb po pp pb'))('$name refuses a scale factor that is not positive, if it is used', (s) => {
  const given = { fact: 'F', ...s.transposes[0], ...s.store(s.a), ...beside(factor(s)), b: ones(n) };
  for (const [name, equed] of Object.entries(s.kind.startsWith('g') ? { r: 'R', c: 'C' } : { s: 'Y' })) {
    const factors = { [name]: ones(n).fill(0, 3, 4) };
    expectRefusal(() => s.call('svx', { ...given, ...factors, equed }), name);
    expect(s.call('svx', { ...given, ...factors, equed: 'N' }).info).toBe(0);
  }
});

it('refuses a negative norm, and passes a NaN on', () => {
  const estimate = (anorm: number): Args =>
    routines(D).pbcon({ uplo: 'U', n: 2, kd: 0, ab: toBand(D, identity(2), 0, 0), anorm });
  expectRefusal(() => estimate(-1), 'anorm');
  expect(estimate(NaN).rcond).toBeNaN();
});
