import { ddisna, dstein, dstemr } from 'lapack-native/lapack';
import { describe, expect, test } from 'vitest';
import type { FloatArray } from '../../../lib/arrays.js';
import { column, Dense, expectClose, multiply } from '../../support/dense.js';
import { expectRefusal } from '../../support/errors.js';
import { precisions, realOf, realPrecisions, routine, routines } from '../../support/precisions.js';
import { expectEigenpairs, selections, tridiagonal } from '../../support/spectra.js';
import { fromFull, toFull } from '../../support/storage.js';

// The second difference, whose eigenvalues are known. Beyond order 25, divide and conquer does divide.
const n = 28;
const t = tridiagonal(Array(n).fill(2), Array(n - 1).fill(-1));
const exact = Float64Array.from({ length: n }, (_, k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / (n + 1)));

describe.each(precisions)('$letter', (p) => {
  const real = realOf(p);
  const matrix = (spare = 0) => ({ n, d: new p.Array(n).fill(2), e: new p.Array(n - 1 + spare).fill(-1) });
  const expectValues = (w: FloatArray, expected: FloatArray) => expectClose(p, column(w), column(expected), t.norm());

  test.each(['steqr', 'stedc', 'pteqr'])('%s', (family) => {
    const phase = p.complex ? { re: 0, im: 1 } : -1;
    const q = new Dense(n, n, (i, j) => (i === (j + 3) % n ? phase : 0));
    for (const compz of 'NIV') {
      const { d, z, info } = routine(p, family)({ compz, ...matrix(), ...(compz === 'V' && { z: toFull(p, q) }) });
      expect(info).toBe(0);
      expectValues(d, family === 'pteqr' ? exact.slice().reverse() : exact);
      if (compz !== 'N') expectEigenpairs(p, compz === 'V' ? multiply(q, t, q.H) : t, d, fromFull(p, z, n, n));
    }
  });

  test.each(['stemr', 'stegr', ...(p.complex ? [] : ['stevr', 'stevx'])])('%s', (family) => {
    for (const [choice, expected] of selections(exact)) {
      for (const jobz of 'NV') {
        const given = { ...matrix(family.startsWith('stev') ? 0 : 1), ...(family === 'stemr' && { tryrac: true }) };
        const { m, w, z, info } = routine(p, family)({ jobz, ...choice, ...given });
        expect(info).toBe(0);
        expectValues(w.subarray(0, m), expected);
        if (jobz === 'V') expectEigenpairs(p, t, w.subarray(0, m), fromFull(p, z, n, m));
      }
    }
  });

  test('stebz and stein, on a matrix that splits', () => {
    const [d, e] = [p.Array.of(5, 6, 7, 1, 2), p.Array.of(1, 0.5, 0, 0.25)];
    const { m, nsplit, w, iblock, isplit } = routine(
      real,
      'stebz',
    )({ range: 'I', order: 'B', n: 5, il: 2, iu: 4, d, e });
    expect([m, nsplit, ...iblock.subarray(0, m), ...isplit.subarray(0, 2)]).toEqual([3, 2, 1, 1, 2, 3, 5]);
    const { z, ifail } = routine(p, 'stein')({ n: 5, d, e, m, w, iblock, isplit });
    expect([...ifail]).toEqual([0, 0, 0]);
    expectEigenpairs(p, tridiagonal(d, e), w.subarray(0, m), fromFull(p, z, 5, m));
  });

  if (p.complex) return;

  test.each(['stev', 'stevd'])('%s', (family) => {
    const { d, z } = routine(p, family)({ jobz: 'V', ...matrix() });
    expectValues(d, exact);
    expectEigenpairs(p, t, d, fromFull(p, z, n, n));
  });

  test('sterf', () => expectValues(routine(p, 'sterf')(matrix()).d, exact));

  test('stebz', () => {
    for (const [choice, expected] of selections(exact)) {
      const { m, w } = routine(p, 'stebz')({ order: 'E', ...choice, ...matrix() });
      expectValues(w.subarray(0, m), expected);
    }
  });
});

test.each(realPrecisions)('$letter disna gives the gaps, and for the longer side the gap to zero', (p) => {
  const { disna } = routines(p);
  const d = p.Array.of(9, 5, 1);
  expect([...disna({ job: 'E', m: 3, d: p.Array.of(-4, 1, 3) }).sep]).toEqual([5, 2, 2]);
  expect([...disna({ job: 'L', m: 4, n: 3, d }).sep]).toEqual([4, 4, 1]);
  expect([...disna({ job: 'R', m: 4, n: 3, d }).sep]).toEqual([4, 4, 4]);
});

test('stemr reports supports and relative accuracy, and ignores the spare element of e', () => {
  const solve = (d: number[], e: number[]) =>
    dstemr({
      jobz: 'V',
      range: 'A',
      n: 3,
      d: Float64Array.from(d),
      e: Float64Array.of(...e, Number.NaN),
      tryrac: true,
    });
  const dominant = solve([9, 1, 5], [0.5, 0]);
  expect([dominant.tryrac, ...dominant.isuppz]).toEqual([true, 1, 2, 3, 3, 1, 2]);
  expect(solve([1, 1, 1], [2, 2]).tryrac).toBe(false);
});

describe('refusals', () => {
  const stein = (w: number[], iblock: number[], isplit: number[]) => () =>
    dstein({
      n: 3,
      m: 2,
      d: Float64Array.of(1, 2, 3),
      e: Float64Array.of(0, 0),
      w: Float64Array.from(w),
      iblock: Int32Array.from(iblock),
      isplit: Int32Array.from(isplit),
    });

  test.each([
    ['iblock', [1, 2], [0, 1], [1, 2, 3]],
    ['iblock', [1, 2], [1, 4], [1, 2, 3]],
    ['iblock', [1, 2], [2, 1], [1, 2, 3]],
    ['isplit', [1, 2], [1, 2], [2, 2, 3]],
    ['isplit', [1, 2], [1, 2], [0, 2, 3]],
    ['isplit', [1, 2], [1, 2], [1, 4, 0]],
    ['w', [2, 1], [1, 1], [3, 0, 0]],
  ])('stein: %s in w = %j, iblock = %j, isplit = %j', (argument, w, iblock, isplit) => {
    expectRefusal(stein(w, iblock, isplit), argument);
  });

  test('disna: values out of order, NaN, or a negative singular value', () => {
    expectRefusal(() => ddisna({ job: 'E', m: 3, d: Float64Array.of(1, 3, 2) }), 'd');
    expectRefusal(() => ddisna({ job: 'L', m: 1, n: 1, d: Float64Array.of(Number.NaN) }), 'd');
    expectRefusal(() => ddisna({ job: 'L', m: 2, n: 2, d: Float64Array.of(1, -1) }), 'd');
  });
});
