import { dgetrf, dla_gerfsx_extended } from 'lapack-native/lapack';
import { describe, expect, test } from 'vitest';
import { cases } from '../../support/cases.js';
import { column, Dense, diag, randomMatrices } from '../../support/dense.js';
import { D, realOf } from '../../support/precisions.js';
import { fromFull, toFull, toVector } from '../../support/storage.js';
import { abs1, errorsOf, expectSkeel, expectSolved, KINDS } from './support.js';

const n = 6;
const nrhs = 2;

describe.each(KINDS)('$label', ({ p, kind, mirrored, options, call, factored, matrix, inverse, op }) => {
  const a = matrix(n);
  const b = randomMatrices(p, 2).general(n, nrhs);
  const weights = [1, 4, 0.5, 2, 8, 1];
  const c = toVector(realOf(p), weights);
  /** Right to three digits. */
  const rough = (option: string) => toFull(p, inverse(op(a, option)).times(b).scale(1.001));

  test('rfsx refines the scaled system, and gives the conditions of the unscaled one', () => {
    for (const option of options) {
      const scales = mirrored ? { equed: 'Y', s: c } : { equed: 'B', [option === 'N' ? 'c' : 'r']: c };
      const result = call('?rfsx')({ ...factored(a, option), ...scales, nrhs, b: toFull(p, b), x: rough(option) });
      const x = fromFull(p, result.x, n, nrhs);
      expectSolved(p, op(a, option), b, x, result);
      expectSkeel(result.rcond, op(a, option), inverse);
      expectSkeel(result.err_bnds_norm[2 * nrhs], op(a, option).times(diag(weights.map((w) => 1 / w))), inverse);
      const sizes = x.column(1).entries.map(({ re, im }) => Math.hypot(re, im));
      expectSkeel(result.err_bnds_comp[2 * nrhs + 1], op(a, option).times(diag(sizes)), inverse);
    }
  });

  test('rfsx starts from zero too, and needs more steps with the factors of another matrix', () => {
    const args = () => ({
      ...factored(a, options[0], a.scale(1.4)),
      equed: 'N',
      nrhs,
      b: toFull(p, b),
      x: toFull(p, b.scale(0)),
    });
    expect(call('?rfsx')(args()).info).toBe(n + 1);
    const result = call('?rfsx')({ ...args(), params: p.Array.of(1, 100) });
    expect(result.info).toBe(0);
    const { componentwise } = errorsOf(p, a, b.column(0), fromFull(p, result.x, n, 1));
    expect(componentwise).toBeLessThanOrEqual(Math.min(2 * p.eps, result.err_bnds_comp[nrhs]));
  });

  const [normKey, compKey] = kind === 'ge' ? ['errs_n', 'errs_c'] : ['err_bnds_norm', 'err_bnds_comp'];
  function extended(option: string, more: object) {
    const { trans, ...args } = factored(a, option);
    const usual = { prec_type: 'X', nrhs, colequ: false, b: toFull(p, b), y: rough(option), n_norms: 2, rcond: 0.01 };
    return call('la_?rfsx_extended')({ ...args, ...(!mirrored && { trans_type: trans }), ...usual, ...more });
  }

  test('rfsx_extended refines, and writes only the second column of each table', () => {
    for (const { option, colequ } of cases({ option: options, colequ: [false, true] })) {
      const result = extended(option, { colequ, c, [normKey]: new p.Array(3 * nrhs).fill(7) });
      const y = fromFull(p, result.y, n, nrhs);
      for (let j = 0; j < nrhs; j++) {
        const { componentwise } = errorsOf(p, op(a, option), b.column(j), y.column(j));
        expect(componentwise).toBeLessThanOrEqual(result[compKey][nrhs + j]);
        expect(Math.max(result[compKey][nrhs + j], result[normKey][nrhs + j])).toBeLessThan(3 * p.eps);
        expect([result[normKey][j], result[normKey][2 * nrhs + j]]).toEqual([7, 7]);
        expect(result.berr_out[j]).toBeLessThanOrEqual(2 * p.eps);
      }
    }
  });

  test('rfsx_extended without a step gives the backward error of what it was given', () => {
    const option = options[1];
    const result = extended(option, { ithresh: 0 });
    expect([result.y, result[normKey][nrhs]]).toEqual([rough(option), Infinity]);
    const y = fromFull(p, result.y, n, 1);
    const sizes = op(a, option).map(abs1).times(y.map(abs1)).plus(b.column(0).map(abs1));
    const errors = b
      .column(0)
      .minus(op(a, option).times(y))
      .map((r, i) => abs1(r) / sizes.get(i).re);
    expect(result.berr_out[0] / errors.norm('M')).toBeCloseTo(1, 5);
  });
});

describe('the controls of rfsx_extended', () => {
  function refine(a: Dense, b: Dense, more: object, near = a) {
    const order = a.rows;
    const { a: af, ipiv } = dgetrf({ m: order, n: order, a: toFull(D, near) });
    const system = { n: order, a: toFull(D, a), af, ipiv, b: toFull(D, b), y: new Float64Array(order) };
    const usual = { prec_type: 'E', trans_type: 'N', colequ: false, n_norms: 2, rcond: 1 } as const;
    const result = dla_gerfsx_extended({ ...system, ...usual, ...more });
    return { ...result, ...errorsOf(D, a, b, column(result.y)) };
  }
  const hilbert = new Dense(9, 9, (i, j) => 1 / (i + j + 1));
  const ones = new Dense(9, 1, () => 1);

  test('prec_type and trans_type take letters and codes', () => {
    for (const prec_type of ['X', 'e', 214]) expect(refine(hilbert, ones, { prec_type }).normwise).toBeLessThan(D.eps);
    for (const prec_type of ['S', 'D', 'I', 211, 212, 213]) {
      const { normwise, berr_out } = refine(hilbert, ones, { prec_type, trans_type: 112 });
      expect(normwise).toBeGreaterThan(1e-10);
      expect(berr_out[0]).toBeLessThan(4 * D.eps);
    }
    expect(() => refine(hilbert, ones, { prec_type: 215 })).toThrow(/prec_type/);
  });

  // With the factors of 4·A, each step leaves ¾ of the error.
  const [a, b] = [diag([1, 1]), column([1, 1 / 3])];

  test('ithresh counts the steps, and rthresh says which of them are progress', () => {
    const slow = refine(a, b, { ithresh: 5, rthresh: 0.9 }, a.scale(4));
    expect(slow.normwise).toBeCloseTo(0.75 ** 5, 12);
    expect(slow.errs_n[1]).toBeGreaterThan(slow.normwise);
    expect(refine(a, b, { ithresh: 200 }, a.scale(4)).normwise).toBeGreaterThan(0.1);
    expect(refine(a, b, { ithresh: 200, rthresh: 0.9 }, a.scale(4)).normwise).toBeLessThan(8 * D.eps);
  });

  test('ignore_cwise stops when the norm has converged, and dz_ub says when components count', () => {
    const [graded, near] = [column([1, 1e-20]), diag([1, 1.01])];
    expect(refine(a, graded, {}, near).componentwise).toBeLessThan(D.eps);
    expect(refine(a, graded, { ignore_cwise: true, rcond: undefined }, near).componentwise).toBeGreaterThan(1e-5);
    expect(refine(a, graded, { dz_ub: 1e-3 }, near).errs_c[1]).toBe(Infinity);
    // Column scaling makes the small component count in the norm.
    const weighed = refine(a, graded, { ignore_cwise: true, colequ: true, c: Float64Array.of(1, 1e20) }, near);
    expect(weighed.componentwise).toBeLessThan(D.eps);
  });

  test('n_norms says which tables are written, and they may have two columns or three, in either layout', () => {
    const tables = () => ({ errs_n: new Float64Array(2), errs_c: new Float64Array(2) });
    for (const n_norms of [0, 1, 2]) {
      const { errs_n, errs_c } = refine(a, b, { n_norms, ...tables() });
      expect([errs_n[1] > 0, errs_c[1] > 0]).toEqual([n_norms > 0, n_norms > 1]);
    }
    const one = Float64Array.of(1);
    const system = { n: 1, nrhs: 2, a: one, af: one, ipiv: Int32Array.of(1), b: Float64Array.of(1, 2) };
    const controls = { prec_type: 214, trans_type: 111, colequ: false, n_norms: 2, rcond: 1, layout: 'row' } as const;
    const result = dla_gerfsx_extended({ ...system, ...controls, y: new Float64Array(2), errs_c: new Float64Array(4) });
    expect([...result.errs_n, ...result.errs_c].map(Math.sign)).toEqual([0, 1, 0, 0, 1, 0, 0, 1, 0, 1]);
  });
});
