// The five kinds of matrix behind one face, so that each test serves them all.
import { ComplexVector, Matrix } from 'lapack-native';
import { expect } from 'vitest';
import type { FloatArray, Layout } from '../../../lib/arrays.js';
import { type Dense, identity, randomMatrices } from '../../support/dense.js';
import { componentwiseError, exactSolution, normwiseError } from '../../support/exact.js';
import { named, type Precision } from '../../support/precisions.js';
import { fromFull, toBand, toFull } from '../../support/storage.js';
import { DRIVERS } from './experiment.js';

export const [KL, KU] = [2, 1];

export const KINDS = DRIVERS.map(({ p, kind }) => {
  const mirrored = kind !== 'ge' && kind !== 'gb';
  const [matrixKey, factorKey] = kind === 'gb' ? ['ab', 'afb'] : ['a', 'af'];
  const call = (name: string) => named(p.letter + name.replace('?', kind));

  /** A as the routines take it, with NaN wherever there is no entry. `option` is `uplo` or `trans`. */
  function store(a: Dense, option: string, layout: Layout = 'col'): Record<string, unknown> {
    const n = a.rows;
    if (kind !== 'gb') {
      const uplo = mirrored ? option : undefined;
      return { [mirrored ? 'uplo' : 'trans']: option, n, a: toFull(p, a, { uplo, layout, ld: n + 2 }), lda: n + 2 };
    }
    const ab = toFull(p, fromFull(p, toBand(p, a, KL, KU), KL + KU + 1, n), { layout });
    return { trans: option, n, kl: KL, ku: KU, ab };
  }

  /** The same with the factors of `near`, from the backend. */
  function factored(a: Dense, option: string, near = a): Record<string, unknown> {
    const n = a.rows;
    const af = kind === 'gb' ? toBand(p, near, KL, KL + KU) : toFull(p, near, { uplo: mirrored ? option : undefined });
    const shape = mirrored ? { uplo: option } : { m: n, ...(kind === 'gb' && { kl: KL, ku: KU }) };
    const { ipiv } = call('?trf')({ n, ...shape, [matrixKey]: af });
    return { ...store(a, option), [factorKey]: af, ...(ipiv && { ipiv }) };
  }

  /** A random matrix of this kind, on which pivoting has work to do. */
  function matrix(n: number, seed = 1): Dense {
    const random = randomMatrices(p, seed);
    if (kind === 'po') return random.positiveDefinite(n);
    if (mirrored) return kind === 'he' ? random.hermitian(n) : random.symmetric(n);
    return kind === 'gb' ? random.banded(n, n, KL, KU) : random.general(n);
  }

  /** A⁻¹ from the backend's LU, in double precision. */
  function inverse(a: Dense): Dense {
    const wide = DRIVERS.find((other) => other.p.letter === 'z')?.p as Precision;
    const n = a.rows;
    return fromFull(wide, named('zgesv')({ n, nrhs: n, a: toFull(wide, a), b: toFull(wide, identity(n)) }).b, n, n);
  }

  const options = mirrored ? ['U', 'L'] : ['N', 'T', 'C'];
  const op = (a: Dense, option: string): Dense => (mirrored ? a : a.op(option));
  const label = p.letter + kind;
  return { label, p, kind, mirrored, matrixKey, factorKey, options, call, store, factored, matrix, inverse, op };
});

/** The true errors of x as a solution of A·x = b. */
export function errorsOf(p: Precision, a: Dense, b: Dense, x: Dense): { normwise: number; componentwise: number } {
  const vector = (v: Dense) => (p.complex ? ComplexVector.wrap(toFull(p, v)) : toFull(p, v));
  const exact = exactSolution(Matrix.wrap(toFull(p, a), a.rows, a.rows, { dtype: p.dtype }), vector(b));
  if (!exact) throw new Error('The matrix is singular.');
  return { normwise: normwiseError(vector(x), exact), componentwise: componentwiseError(vector(x), exact) };
}

interface Report {
  info: number;
  berr: FloatArray;
  err_bnds_norm: FloatArray;
  err_bnds_comp: FloatArray;
}

/** Row j of a table of bounds. */
export const rowOf = (table: FloatArray, j: number, nrhs: number, layout: Layout = 'col'): number[] =>
  [0, 1, 2].map((k) => table[layout === 'row' ? 3 * j + k : j + k * nrhs]);

/** Expects every column of X to be right to its last digit, and the report to say so. */
export function expectSolved(p: Precision, a: Dense, b: Dense, x: Dense, report: Report, layout?: Layout): void {
  expect(report.info).toBe(0);
  for (let j = 0; j < b.cols; j++) {
    expect(errorsOf(p, a, b.column(j), x.column(j)).componentwise).toBeLessThanOrEqual(2 * p.eps);
    expect(report.berr[j]).toBeLessThanOrEqual(2 * p.eps);
    for (const table of [report.err_bnds_norm, report.err_bnds_comp]) {
      expect(rowOf(table, j, b.cols, layout).slice(0, 2)).toEqual([1, 10 * p.eps]);
    }
  }
}

export const abs1 = ({ re, im }: { re: number; im: number }): number => Math.abs(re) + Math.abs(im);

/** Expects an estimate of 1 / ‖|Z⁻¹|·|Z|‖∞ that is never too low, and at most 3 times too high. */
export function expectSkeel(estimate: number, z: Dense, inverse: (a: Dense) => Dense): void {
  const condition = inverse(z)
    .map(({ re, im }) => Math.hypot(re, im))
    .times(z.map(abs1))
    .norm('I');
  expect(estimate * condition).toBeGreaterThan(0.99);
  expect(estimate * condition).toBeLessThan(3);
}
