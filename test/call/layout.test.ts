// Every case is the system A·x = b with x = (1, 2, 3), written out as the two standards lay it down.
import { dgbmv, dspmv } from 'lapack-native/blas';
import { dgbsv, dgesv, dpbsv, dppsv, zgesv } from 'lapack-native/lapack';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/errors.js';
import { f64 } from './support.js';

const _ = Number.NaN;
const rounded = (values) => Array.from(values, (value) => Math.round(value * 1e12) / 1e12 + 0);

describe.each(['sync', 'async'])('row-major, %s', (form) => {
  const call = async (routine, args) => (form === 'sync' ? routine : routine.async)({ ...args, layout: 'row' });

  test('a padded matrix with two right-hand sides', async () => {
    const a = f64(4, 1, 0, _, 2, 5, 1, _, 0, 3, 6);
    const { b } = await call(dgesv, { n: 3, nrhs: 2, a, lda: 4, b: f64(6, -6, 15, -15, 24, -24) });
    expect(rounded(b)).toEqual([1, -1, 2, -2, 3, -3]);
    expect([...a.subarray(0, 8)]).toEqual([4, 1, 0, _, 0.5, 4.5, 1, _]);
  });

  test('a complex matrix is transposed, not conjugated', async () => {
    const { b } = await call(zgesv, { n: 2, a: f64(1, 0, 0, 1, 0, 0, 1, 0), b: f64(1, 2, 2, 0) });
    expect(rounded(b)).toEqual([1, 0, 2, 0]);
  });

  test('LAPACK has a diagonal of a band in each row', async () => {
    const ab = f64(0, 0, 0, 0, 1, 1, 4, 5, 6, 2, 3, 0);
    expect(rounded((await call(dgbsv, { n: 3, kl: 1, ku: 1, ab, b: f64(6, 15, 24) })).b)).toEqual([1, 2, 3]);
    const upper = { uplo: 'U', n: 3, kd: 1, ab: f64(_, 1, 2, 4, 5, 6), b: f64(6, 17, 22) };
    expect(rounded((await call(dpbsv, upper)).b)).toEqual([1, 2, 3]);
  });

  test('BLAS has a row of a band in each row', async () => {
    const a = f64(_, 4, 1, 2, 5, 1, 3, 6, _);
    const { y } = await call(dgbmv, { transa: 'N', m: 3, n: 3, kl: 1, ku: 1, alpha: 1, a, x: f64(1, 2, 3), beta: 0 });
    expect(y).toEqual(f64(6, 15, 24));
  });

  test.each([
    ['U', [4, 1, 0, 5, 2, 6]],
    ['L', [4, 1, 5, 0, 2, 6]],
  ])('the packed triangle %s', async (uplo, rows) => {
    const { y } = await call(dspmv, { uplo, n: 3, alpha: 1, ap: f64(...rows), x: f64(1, 2, 3), beta: 0 });
    expect(y).toEqual(f64(6, 17, 22));
    expect(rounded((await call(dppsv, { uplo, n: 3, ap: f64(...rows), b: y })).b)).toEqual([1, 2, 3]);
  });
});

test('a leading dimension is held against the length of a row', () => {
  const args = { layout: 'row', n: 4, kl: 0, ku: 0, ab: new Float64Array(16), ldab: 3, b: new Float64Array(4) };
  expect(refusal(() => dgbsv(args)).argument).toBe('ldab');
});
