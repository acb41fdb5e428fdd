import { runInNewContext } from 'node:vm';
import { LapackError } from 'lapack-native';
import { daxpy, ddot, dgemm, drotmg, zdotc, zscal } from 'lapack-native/blas';
import {
  dgesdd,
  dgesv,
  dgesvd,
  dgetrf,
  dgetrs,
  dlange,
  dpotrf,
  dsyev,
  dsyevd,
  dsytrs,
  zgesv,
} from 'lapack-native/lapack';
import { describe, expect, test } from 'vitest';
import { refusal } from '../support/errors.js';
import { f64 } from './support.js';

const good = () => ({ n: 2, a: f64(4, 1, 1, 3), b: f64(5, 4) });

describe('a bad argument is named, and changes no array', () => {
  test.each([
    ['n', undefined, /is missing/],
    ['n', -1, /-1/],
    ['n', 1.5, /1\.5/],
    ['n', '2', /integer/],
    ['n', Number.NaN, /NaN/],
    ['n', 2n, /integer/],
    ['lda', 1, /2/],
    ['lda', null, /null/],
    ['ldA', 2, /Did you mean lda/],
    ['lwork', 8, /Workspace is allocated/],
    ['layout', 'rows', /'row'/],
    ['a', undefined, /is missing/],
    ['a', [4, 1, 1, 3], /Float64Array/],
    ['a', new Float32Array(4), /Float64Array.*Float32Array/],
    ['a', new DataView(new ArrayBuffer(32)), /Float64Array/],
    ['a', f64(4, 1, 1), /at least 4.*has 3/],
    ['a', Object.create(Float64Array.prototype), /Float64Array/],
    ['a', new Proxy(f64(4, 1, 1, 3), {}), /Float64Array/],
    ['a', Object.defineProperty(f64(1), 'length', { value: 4 }), /has 1/],
    ['ipiv', new Uint32Array(2), /Int32Array/],
    ['ipiv', new Int32Array(1), /at least 2/],
  ])('%s, case %#', async (key, value, message) => {
    const args = good();
    const expected = { code: 'ERR_INVALID_ARGUMENT', routine: 'dgesv', argument: key };
    const error = refusal(() => dgesv({ ...args, [key]: value }));
    expect(error).toBeInstanceOf(LapackError);
    expect(error).toMatchObject(expected);
    expect(error.message).toMatch(message);
    await expect(dgesv.async({ ...args, [key]: value })).rejects.toMatchObject(expected);
    expect(args).toEqual(good());
  });

  test.each([undefined, null, 2, 'n'])('%s in place of the object', (args) => {
    expect(refusal(() => dgesv(args)).message).toMatch(/takes one object/);
  });

  test.each(['X', '', 'Lower', 1, undefined])('the option %s', (uplo) => {
    expect(refusal(() => dpotrf({ uplo, n: 1, a: f64(1) }))).toMatchObject({ argument: 'uplo' });
  });

  test('a complex array needs two numbers to an element', () => {
    expect(refusal(() => zgesv(good())).message).toMatch(/at least 8.*two numbers/);
  });

  test('nrhs is not guessed where b has room for two columns', () => {
    expect(refusal(() => dgesv({ ...good(), b: new Float64Array(4) })).argument).toBe('nrhs');
    expect(dgesv({ ...good(), b: f64(5, 4, 9) }).b).toEqual(f64(1, 1, 9));
    expect(dgesv({ ...good(), nrhs: 1, b: f64(5, 4, 9, 9) }).b).toEqual(f64(1, 1, 9, 9));
  });

  test.each([[[0, 2]], [[1, 3]], [[-1, 2]], [[2 ** 31 - 1, 2]]])('the pivots %j', (pivots) => {
    expect(refusal(() => dgetrs({ ...good(), trans: 'N', ipiv: Int32Array.from(pivots) })).argument).toBe('ipiv');
  });

  test.each([
    ['U', [-1, 2]],
    ['L', [1, -2]],
  ])('half a 2×2 pivot block, in triangle %s', (uplo, pivots) => {
    expect(refusal(() => dsytrs({ ...good(), uplo, ipiv: Int32Array.from(pivots) })).argument).toBe('ipiv');
  });
});

describe('what 32 bits cannot index is too large', () => {
  test.each([
    ['a size', () => dgetrf({ m: 2 ** 31, n: 1, a: f64(1) })],
    ['a product of sizes', () => dgetrf({ m: 2 ** 16, n: 2 ** 16, a: f64(1) })],
    ['a leading dimension', () => dgetrf({ m: 1, n: 3, a: f64(1), lda: 2 ** 31 - 1 })],
    ['an increment', () => ddot({ n: 5, x: f64(1), incx: 2 ** 30, y: new Float64Array(5) })],
  ])('%s', (_, call) => {
    expect(refusal(call).code).toBe('ERR_TOO_LARGE');
  });
});

describe('NaN and Inf', () => {
  test.each([Number.NaN, Number.POSITIVE_INFINITY])('%s is refused where a loop depends on the data', (value) => {
    const a = () => f64(1, 2, 3, 4, value, 6, 7, 8, 9);
    expect(refusal(() => dgesdd({ jobz: 'A', m: 3, n: 3, a: a() }))).toMatchObject({
      code: 'ERR_NON_FINITE',
      argument: 'a',
    });
    expect(refusal(() => dsyevd({ jobz: 'V', uplo: 'U', n: 3, a: a() })).code).toBe('ERR_NON_FINITE');
    expect(refusal(() => drotmg({ d1: value, d2: 1, b1: 1, b2: 1 })).code).toBe('ERR_NON_FINITE');
  });

  test('are allowed in what is not read', () => {
    const a = f64(2, Number.NaN, Number.NaN, 0, 3);
    expect(dsyev({ jobz: 'N', uplo: 'U', n: 2, a, lda: 3 }).w).toEqual(f64(2, 3));
  });

  test('follow IEEE arithmetic elsewhere', () => {
    expect(ddot({ n: 1, x: f64(Number.NaN), y: f64(1) })).toBeNaN();
  });
});

describe('a good call', () => {
  test('overwrites in place, and returns every output', () => {
    const args = good();
    const result = dgesv(args);
    expect(Object.keys(result).sort()).toEqual(['a', 'b', 'info', 'ipiv']);
    expect(result.a).toBe(args.a);
    expect(result).toEqual({ a: f64(4, 0.25, 1, 2.75), b: f64(1, 1), ipiv: Int32Array.of(1, 2), info: 0 });
  });

  test('returns a positive info', () => {
    expect(dgetrf({ m: 2, n: 2, a: f64(1, 2, 2, 4) }).info).toBe(2);
  });

  test('takes letters in either case, and returns a value itself', () => {
    expect(['i', 'I', '1', 'o'].map((norm) => dlange({ norm, m: 1, n: 2, a: f64(3, -4) }))).toEqual([7, 7, 4, 4]);
  });

  test('takes a complex scalar as an object or a number', () => {
    expect(zscal({ n: 1, alpha: { re: 0, im: 1 }, x: f64(1, 2) }).x).toEqual(f64(-2, 1));
    expect(zscal({ n: 1, alpha: 2, x: f64(1, 2) }).x).toEqual(f64(2, 4));
    expect(zdotc({ n: 1, x: f64(1, 2), y: f64(3, 4) })).toEqual({ re: 11, im: -2 });
  });

  test('may leave out what the options leave unread', () => {
    expect(dgesvd({ jobu: 'N', jobvt: 'N', m: 2, n: 1, a: f64(3, 4) }).s).toEqual(f64(5));
    const product = { transa: 'N', transb: 'N', m: 1, n: 1, k: 2, alpha: 1, a: f64(1, 2), b: f64(3, 4) };
    expect(dgemm({ ...product, beta: 0 }).c).toEqual(f64(11));
    expect(refusal(() => dgemm({ ...product, beta: 1 })).argument).toBe('c');
  });

  test('takes views, negative increments and the arrays of another realm', () => {
    const y = f64(0, 10, 20, 0);
    daxpy({ n: 2, alpha: 1, x: runInNewContext('Float64Array.of(1, 2)'), incx: -1, y: y.subarray(1, 3) });
    expect(y).toEqual(f64(0, 12, 21, 0));
  });

  test('is not disturbed by a getter that makes another call', () => {
    const alpha = {
      get re() {
        return dlange({ norm: 'M', m: 3, n: 1, a: f64(1, -2, 0) });
      },
      im: 0,
    };
    expect(zscal({ n: 2, alpha, x: f64(1, 2, 3, 4) }).x).toEqual(f64(2, 4, 6, 8));
  });
});
