import { describe, expect, test } from 'vitest';
import { abs, expectClose, identity, randomMatrices } from '../../support/dense.js';
import { expectRefusal } from '../../support/errors.js';
import { precisions, realOf, routines } from '../../support/precisions.js';
import { fromVector, toFull } from '../../support/storage.js';
import {
  eigenvectors,
  expectEigenvectors,
  expectReduced,
  expectSameSet,
  KNOWN,
  knownProblem,
  schurBand,
  spectrum,
  TWO_BY_TWO,
  unbalanced,
} from './spectra.js';

describe.each(precisions)('$letter', (p) => {
  const { gebal, gees, geesx, geev, geevx } = routines(p);
  const n = KNOWN.length;
  const { a } = knownProblem(p, true);

  test('geev finds the eigenvalues and both sets of vectors', () => {
    const result = geev({ jobvl: 'V', jobvr: 'V', n, a: toFull(p, a, { ld: n + 2 }), lda: n + 2 });
    expect(result.info).toBe(0);
    expectSameSet(p, spectrum(p, result).alpha, KNOWN);
    expectEigenvectors(p, result, spectrum(p, result), a);
    expectSameSet(p, spectrum(p, geev({ jobvl: 'N', jobvr: 'N', n, a: toFull(p, a) })).alpha, KNOWN);
  });

  test('geev computes only the side that is asked for', () => {
    const result = geev({ jobvl: 'N', jobvr: 'V', n, a: toFull(p, a) });
    const { vl } = geev({ jobvl: 'V', jobvr: 'N', n, a: toFull(p, a) });
    expectEigenvectors(p, { vl, vr: result.vr }, spectrum(p, result), a);
  });

  test('geevx balances as gebal does', () => {
    const m = unbalanced(p, 1);
    const result = geevx({ balanc: 'B', jobvl: 'V', jobvr: 'V', sense: 'N', n: 6, a: toFull(p, m) });
    const { ilo, ihi, scale } = gebal({ job: 'B', n: 6, a: toFull(p, m) });
    expect(result).toMatchObject({ info: 0, ilo, ihi, scale });
    expectEigenvectors(p, result, spectrum(p, result), m);
  });

  test('geevx gives condition numbers', () => {
    const options = { balanc: 'N', jobvl: 'V', jobvr: 'V', sense: 'B' };
    const result = geevx({ ...options, n, a: toFull(p, a) });
    const [u, v] = [result.vl, result.vr].map((data) => eigenvectors(p, data, n, spectrum(p, result)));
    const cosines = u.H.times(v).diagonal().map(abs);
    expectClose(p, fromVector(realOf(p), result.rconde), fromVector(realOf(p), cosines));
    expectClose(p, result.abnrm, a.norm('1'));
    const { rcondv } = geevx({ ...options, n: 2, a: toFull(p, TWO_BY_TWO) });
    expectClose(p, rcondv[0], 3);
    expectRefusal(() => geevx({ ...options, jobvl: 'N', n, a: toFull(p, a) }), 'sense');
  });

  test('gees gives a Schur form', () => {
    const result = gees({ jobvs: 'V', sort: 'N', n, a: toFull(p, a) });
    expect(result).toMatchObject({ info: 0, sdim: 0 });
    expectReduced(p, a, [result.vs, result.a, result.vs], schurBand(p));
    expectSameSet(p, spectrum(p, result).alpha, KNOWN);
  });

  test('geesx gives the condition of a cluster', () => {
    const result = geesx({ jobvs: 'V', sort: 'S', select: 'lhp', sense: 'B', n: 2, a: toFull(p, TWO_BY_TWO) });
    expect(result).toMatchObject({ info: 0, sdim: 1 });
    expectReduced(p, TWO_BY_TWO, [result.vs, result.a, result.vs], 0);
    expectClose(p, result.rconde, 3 / 5);
    expectClose(p, result.rcondv, 3);
    expectRefusal(() => geesx({ jobvs: 'N', sort: 'N', sense: 'E', n, a: toFull(p, a) }), 'sense');
  });

  test('geesx has room when half of a large spectrum is chosen', () => {
    const large = randomMatrices(p).general(150).plus(identity(150).scale(0.001));
    const result = geesx({ jobvs: 'N', sort: 'S', select: 'lhp', sense: 'B', n: 150, a: toFull(p, large) });
    expect(result.info).toBe(0);
    expect(Math.abs(result.sdim - 75)).toBeLessThan(10);
    expect(Math.min(result.rconde, result.rcondv)).toBeGreaterThan(0);
  });
});
