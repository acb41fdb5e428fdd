import { describe, expect, test } from 'vitest';
import { expectClose, fromRows, randomMatrices } from '../../support/dense.js';
import { expectRefusal } from '../../support/errors.js';
import { precisions, realOf, routines } from '../../support/precisions.js';
import { fromFull, toFull, toVector } from '../../support/storage.js';
import {
  expectEigenvectors,
  expectReduced,
  expectSameSet,
  KNOWN,
  knownProblem,
  marks,
  ofValues,
  schurBand,
  spectrum,
  unbalanced,
} from './spectra.js';

describe.each(precisions)('$letter', (p) => {
  const { gebak, gebal, geev, gehrd, hsein, hseqr, orghr, ormhr } = routines(p);
  const n = KNOWN.length;
  const whole = { n, ilo: 1, ihi: n };
  const { a } = knownProblem(p, true);
  const reduce = () => gehrd({ ...whole, a: toFull(p, a) });

  test('gebak undoes gebal on eigenvectors', () => {
    const m = unbalanced(p, 1);
    const { a: balanced, ilo, ihi, scale } = gebal({ job: 'B', n: 6, a: toFull(p, m) });
    expect([ilo, ihi]).toEqual([2, 5]);
    expect(new Set(scale.slice(1, 5)).size).toBeGreaterThan(1);
    const result = geev({ jobvl: 'V', jobvr: 'V', n: 6, a: balanced });
    gebak({ job: 'B', side: 'L', n: 6, ilo, ihi, scale, m: 6, v: result.vl });
    gebak({ job: 'B', side: 'R', n: 6, ilo, ihi, scale, m: 6, v: result.vr });
    expectEigenvectors(p, result, spectrum(p, result), m);
  });

  test.each([0, 4, 1.5, Number.NaN])('gebak refuses an exchange with row %d', (row) => {
    const args = { side: 'R', n: 3, ilo: 1, ihi: 2, scale: new p.Array([8, 0.5, row]), m: 1 };
    expectRefusal(() => gebak({ ...args, job: 'P', v: toVector(p, [1, 2, 3]) }), 'scale');
    expect(gebak({ ...args, job: 'S', v: toVector(p, [1, 2, 3]) }).v).toEqual(toVector(p, [8, 1, 3]));
  });

  test('gehrd and orghr reduce the rows from ilo to ihi', () => {
    const { a: balanced, ilo, ihi } = gebal({ job: 'P', n: 6, a: toFull(p, unbalanced(p, 2)) });
    const { a: h, tau } = gehrd({ n: 6, ilo, ihi, a: balanced.slice() });
    const q = orghr({ n: 6, ilo, ihi, a: h.slice(), tau }).a;
    expectReduced(p, fromFull(p, balanced, 6, 6), [q, h, q], 1);
  });

  test.each(['L', 'R'])('ormhr multiplies by Q on side %s', (side) => {
    const { a: reflectors, tau } = reduce();
    const q = fromFull(p, orghr({ ...whole, a: reflectors.slice(), tau }).a, n, n);
    const c = side === 'L' ? randomMatrices(p).general(n, 3) : randomMatrices(p).general(3, n);
    for (const trans of ['N', p.adjoint]) {
      const result = ormhr({ ...whole, side, trans, m: c.rows, n: c.cols, a: reflectors, tau, c: toFull(p, c) });
      expectClose(p, fromFull(p, result.c, c.rows, c.cols), side === 'L' ? q.op(trans).times(c) : c.times(q.op(trans)));
    }
  });

  test('hseqr continues from gehrd to the Schur form', () => {
    const { a: h, tau } = reduce();
    const z = orghr({ ...whole, a: h.slice(), tau }).a;
    const result = hseqr({ ...whole, job: 'S', compz: 'V', h, z });
    expectReduced(p, a, [z, h, z], schurBand(p));
    expectSameSet(p, spectrum(p, result).alpha, KNOWN);
  });

  test('hsein finds the selected eigenvectors', () => {
    const h = fromFull(p, reduce().a, n, n).band(1, n);
    const { wr, wi, w } = hseqr({ ...whole, job: 'E', compz: 'N', h: toFull(p, h) });
    const values = p.complex ? { w } : { wr, wi };
    const { alpha } = spectrum(p, values);
    const select = Int32Array.from(alpha, (z) => Number(z.re < 0));
    const args = { side: 'B', eigsrc: 'Q', initv: 'N', select, n, h: toFull(p, h), ...values };
    expectRefusal(() => hsein({ ...args, mm: 2 }), 'mm');
    const result = hsein({ ...args, mm: 3 });
    expect(result).toMatchObject({ info: 0, m: 3, ifaill: new Int32Array(3), ifailr: new Int32Array(3) });
    expectEigenvectors(p, result, ofValues(alpha.filter((z) => z.re < 0)), h);
  });

  test('hsein parts repeated eigenvalues, and refuses repeated numbers that it could never part', () => {
    const h = fromRows([
      [1, 1],
      [0, 1],
    ]);
    const shifted = (value: number) => {
      const w = toVector(p, [value, value]);
      const values = p.complex ? { w } : { wr: w, wi: new p.Array(2) };
      const select = Int32Array.of(1, 1);
      return hsein({ side: 'R', eigsrc: 'N', initv: 'N', select, n: 2, h: toFull(p, h), mm: 2, ...values });
    };
    expect(spectrum(p, { wi: new p.Array(2), ...shifted(1) }).alpha[1].re).toBeGreaterThan(1);
    expectRefusal(() => shifted(100), p.complex ? 'w' : 'wr');
  });

  test.runIf(!p.complex)('hsein refuses half of a conjugate pair', () => {
    const [wr, wi] = [new p.Array(n), toVector(realOf(p), [0, 0, 0, 0, 0, 0, 1])];
    const args = { side: 'R', eigsrc: 'N', initv: 'N', select: marks(6), n, h: reduce().a, wr, wi, mm: n };
    expectRefusal(() => hsein(args), 'wi');
  });
});
