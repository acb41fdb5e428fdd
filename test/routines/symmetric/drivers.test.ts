import { dsyevr, ssyevx } from 'lapack-native/lapack';
import { describe, expect, test } from 'vitest';
import type { FloatArray } from '../../../lib/arrays.js';
import { column, type Dense, diag, expectClose, identity, multiply, randomMatrices } from '../../support/dense.js';
import { expectRefusal } from '../../support/errors.js';
import { type Precision, precisions, routine } from '../../support/precisions.js';
import { expectEigenpairs, expectSorted, selections } from '../../support/spectra.js';
import { fromFull, halfBand, toBand, toFull, toPacked } from '../../support/storage.js';

const [n, ka, kb] = [6, 3, 2];

/** The arguments that give a driver its matrix, or its pair, in the storage that its name begins with. */
function stored(p: Precision, family: string, uplo: string, a: Dense, b?: Dense): Record<string, unknown> {
  if (family.startsWith('sp')) return { uplo, n, ap: toPacked(p, a, uplo), ...(b && { bp: toPacked(p, b, uplo) }) };
  if (family.startsWith('sy')) {
    const second = b && { b: toFull(p, b, { uplo, ld: n + 2 }), ldb: n + 2 };
    return { uplo, n, a: toFull(p, a, { uplo, ld: n + 1 }), lda: n + 1, ...second };
  }
  const ab = toBand(p, a, ...halfBand(uplo, ka));
  return b ? { uplo, n, ka, kb, ab, bb: toBand(p, b, ...halfBand(uplo, kb)) } : { uplo, n, kd: ka, ab };
}

const vectorsOf = (p: Precision, { a, z }: { a: FloatArray; z?: FloatArray }, count: number): Dense =>
  z ? fromFull(p, z, n, count) : fromFull(p, a, n, count, { ld: n + 1 });

/** The selections that a driver offers: those whose name ends in r or x have a range. */
const choices = (family: string, all: FloatArray) =>
  /v[rx]/.test(family) ? selections(all) : [[{}, all] as [object, FloatArray]];

describe.each(precisions)('$letter', (p) => {
  const random = randomMatrices(p);
  const [a, b] = [random.hermitian(n, ka), random.positiveDefinite(n, kb)];

  /** Runs a driver in every way that it offers. Its values must be those of `simple`, and its vectors pass `check`. */
  function exercise(family: string, simple: string, extra: object, check: (w: FloatArray, z: Dense) => void): void {
    const second = family.includes('gv') ? b : undefined;
    const run = (name: string, uplo: string, options: object) =>
      routine(p, name, 'hermitian')({ ...stored(p, name, uplo, a, second), ...options });
    const all: FloatArray = run(simple, 'L', { jobz: 'N', ...(second && { itype: 1 }), ...extra }).w;
    for (const uplo of 'UL') {
      for (const [choice, expected] of choices(family, all)) {
        for (const jobz of family.endsWith('2stage') ? 'N' : 'NV') {
          const result = run(family, uplo, { jobz, ...choice, ...extra });
          const w = result.w.subarray(0, result.m ?? n);
          expect(result.info).toBe(0);
          expectSorted(w, 'ascending');
          expectClose(p, column(w), column(expected), column(all).norm());
          if (jobz === 'V') check(w, vectorsOf(p, result, w.length));
        }
      }
    }
  }

  const standard = ['syev', 'syevd', 'syevr', 'syevx', 'sbev', 'sbevd', 'sbevx'];
  test.each([...standard, ...standard.map((name) => `${name}_2stage`), 'spev', 'spevd', 'spevx'])('%s', (family) => {
    exercise(family, 'syev', {}, (w, z) => expectEigenpairs(p, a, w, z));
  });

  function expectPencil(itype: number, w: FloatArray, z: Dense): void {
    const left = multiply(...[[a], [a, b], [b, a]][itype - 1], z);
    const right = multiply(itype === 1 ? b : identity(n), z, diag(w));
    expectClose(p, left, right, a.norm() * b.norm() * z.norm());
    if (itype !== 3) expectClose(p, multiply(z.H, b, z), identity(w.length));
    else if (w.length === n) expectClose(p, z.times(z.H), b);
  }

  test.each(['sygv', 'sygvd', 'sygvx', 'sygv_2stage', 'spgv', 'spgvd', 'spgvx'])('%s', (family) => {
    for (const itype of [1, 2, 3]) exercise(family, 'sygv', { itype }, (w, z) => expectPencil(itype, w, z));
  });

  test.each(['sbgv', 'sbgvd', 'sbgvx'])('%s', (family) => {
    exercise(family, 'sygv', {}, (w, z) => expectPencil(1, w, z));
  });

  test('a B that is not positive definite is reported after n', () => {
    const pair = stored(p, 'sygvd', 'U', a, diag([1, 1, -1, 1, 1, 1]));
    expect(routine(p, 'sygvd', 'hermitian')({ itype: 1, jobz: 'V', ...pair }).info).toBe(n + 3);
  });

  test('sbgvd solves a 1×1 pair, for which its own query asks too little', () => {
    const [ab, bb] = [6, 4].map((x) => toFull(p, diag([x])));
    const { w, z } = routine(p, 'sbgvd', 'hermitian')({ jobz: 'V', uplo: 'U', n: 1, ka: 0, kb: 0, ab, bb });
    expect([w[0], z[0]]).toEqual([1.5, 0.5]);
  });
});

describe('refusals', () => {
  test('an empty interval, also one that is empty only in single precision', () => {
    const problem = { jobz: 'N', range: 'V', uplo: 'U', n: 2 } as const;
    expectRefusal(() => dsyevr({ ...problem, a: new Float64Array(4), vl: 1, vu: 1 }), 'vu');
    expectRefusal(() => ssyevx({ ...problem, a: new Float32Array(4), vl: 1, vu: 1 + 2 ** -30 }), 'vu');
  });
});
