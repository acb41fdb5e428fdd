// The results that NAG prints for its LAPACK examples, to the digits that it prints.
import { readFileSync } from 'node:fs';
import { dgbbrd, dgecon, dgetrf, dlange, dsytrd } from 'lapack-native/lapack';
import { describe, expect, it } from 'vitest';
import { type Dense, fromRows } from '../../support/dense.js';
import { D, named, type Precision, Z } from '../../support/precisions.js';
import { hasShared, sharedPath } from '../../support/shared.js';
import { fromFull, halfBand, toBand, toFull, toVector } from '../../support/storage.js';
import type { Args } from './systems.js';

const example = (name: string): Args =>
  JSON.parse(readFileSync(sharedPath('data', 'published-examples.json'), 'utf8')).examples[name];

const matrix = (rows: (number | number[])[][]): Dense =>
  fromRows(rows.map((row) => row.map((z) => (typeof z === 'number' ? z : { re: z[0], im: z[1] }))));
const doubles = (a: Dense): Float64Array => toFull(D, a) as Float64Array;
const digits = (value: number, count: number): number => Number(value.toPrecision(count));
const decimals = (values: Float64Array, count: number): number[] => [...values].map((x) => Number(x.toFixed(count)));

const tridiagonal = (p: Precision, a: Dense): Args => ({
  d: toVector(D, a.diagonal()),
  e: toVector(p, a.diagonal(-1)),
});

const drivers: Record<string, (a: Dense, given: Args) => Args> = {
  dgbsvx: (a, { kl, ku }) => ({ fact: 'E', trans: 'N', kl, ku, ab: toBand(D, a, kl, ku) }),
  zposvx: (a, { uplo }) => ({ fact: 'E', uplo, a: toFull(Z, a, { uplo }) }),
  zpbsvx: (a, { uplo, kd }) => ({ fact: 'E', uplo, kd, ab: toBand(Z, a, ...halfBand(uplo, kd)) }),
  dptsvx: (a) => ({ fact: 'N', ...tridiagonal(D, a) }),
  zptsvx: (a) => ({ fact: 'N', ...tridiagonal(Z, a) }),
};

describe.skipIf(!hasShared)('published examples', () => {
  it.each(Object.keys(drivers))('%s', (name) => {
    const p = name.startsWith('z') ? Z : D;
    const { n, nrhs, a, b, printed, ...given } = example(name);
    const result = named(name)({ n, nrhs, b: toFull(p, matrix(b)), ...drivers[name](matrix(a), given) });
    expect(result.info).toBe(0);
    expect(fromFull(p, result.x, n, nrhs).minus(matrix(printed.x)).norm('M')).toBeLessThan(5e-5);
    expect(digits(result.rcond, 2)).toBe(printed.rcond);
    expect(result.equed).toBe(printed.equed);
    expect(result.rpvgrw && digits(result.rpvgrw, 2)).toBe(printed.rpvgrw);
    // These two depend on the machine, so only their size can agree.
    for (let j = 0; j < nrhs; j++) {
      expect(Math.abs(Math.log2(result.ferr[j] / printed.ferr[j]))).toBeLessThan(1);
      expect(result.berr[j]).toBeLessThan(4 * p.eps);
    }
  });

  it('dgecon', () => {
    const { n, norm, a: rows, printed } = example('dgecon');
    const a = doubles(matrix(rows));
    const anorm = dlange({ norm, m: n, n, a });
    dgetrf({ m: n, n, a });
    expect(digits(1 / dgecon({ norm, n, a, anorm }).rcond, 3)).toBe(printed.cond);
  });

  it('dsytrd', () => {
    const { n, uplo, a, printed } = example('dsytrd');
    const { d, e } = dsytrd({ uplo, n, a: doubles(matrix(a)) });
    expect({ d: decimals(d, 5), absE: decimals(e.map(Math.abs), 5) }).toEqual(printed);
  });

  it('dgbbrd', () => {
    const { m, n, kl, ku, ncc, a, printed } = example('dgbbrd');
    const { d, e } = dgbbrd({ vect: 'N', m, n, ncc, kl, ku, ab: toBand(D, matrix(a), kl, ku) as Float64Array });
    expect({ absD: decimals(d.map(Math.abs), 4), absE: decimals(e.map(Math.abs), 4) }).toEqual(printed);
  });
});
