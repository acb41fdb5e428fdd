import { sggev3 } from 'lapack-native/lapack';
import { describe, expect, test } from 'vitest';
import type { FloatArray } from '../../../lib/arrays.js';
import {
  abs,
  column,
  type Dense,
  diag,
  expectClose,
  fromRows,
  identity,
  multiply,
  randomMatrices,
} from '../../support/dense.js';
import { expectRefusal } from '../../support/errors.js';
import { precisions, routine, routines } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { fromFull, toFull } from '../../support/storage.js';
import {
  eigenvectors,
  expectEigenvectors,
  expectReduced,
  expectSameSet,
  KNOWN,
  knownPair,
  knownProblem,
  marks,
  ofValues,
  ratios,
  schurBand,
  spectrum,
  unbalanced,
} from './spectra.js';

// R = 2 and L = 1 solve 3·R − L = 5 and R + L = 3. The singular values of that system are 3.24 and 1.24.
const COUPLED = [
  fromRows([
    [3, 5],
    [0, 1],
  ]),
  fromRows([
    [1, 3],
    [0, -1],
  ]),
] as const;
const PROJECTIONS = column([1 / Math.sqrt(5), 1 / Math.sqrt(2)]);

function expectSeparation(dif: number): void {
  expect(dif).toBeGreaterThan(1.23);
  expect(dif).toBeLessThan(3.24);
}

describe.each(precisions)('$letter', (p) => {
  const { ggbak, ggbal, ggesx, ggev, ggevx, gghrd, hgeqz, tgevc, tgexc, tgsen, tgsna } = routines(p);
  const n = KNOWN.length;
  const { a, b } = knownProblem(p);
  const { s, t } = knownPair(p);
  const pair = (x: Dense, y: Dense) => ({ n: x.rows, a: toFull(p, x), b: toFull(p, y) });
  const vectors = { jobvl: 'V', jobvr: 'V' };
  const updating = () => ({ wantq: true, wantz: true, q: toFull(p, identity(n)), z: toFull(p, identity(n)) });

  /** Expects (x, y) = Q·(S, T)·Zᴴ, where T is triangular and S has `below` subdiagonals. */
  function expectEquivalent(x: Dense, y: Dense, [q, s, t, z]: FloatArray[], below = schurBand(p)): Dense[] {
    return [expectReduced(p, x, [q, s, z], below), expectReduced(p, y, [q, t, z], 0)];
  }

  test.each(['ggev', 'ggev3'])('%s finds the eigenvalues and both sets of vectors', (family) => {
    const result = routine(p, family)({ ...vectors, ...pair(a, b) });
    expect(result.info).toBe(0);
    expectSameSet(p, ratios(spectrum(p, result)), KNOWN);
    expectEigenvectors(p, result, spectrum(p, result), a, b);
    const infinite = routine(p, family)({ jobvl: 'N', jobvr: 'N', ...pair(diag([1, 2]), diag([1, 0])) });
    expect(spectrum(p, infinite).beta.map(abs)).toEqual([1, 0]);
  });

  test('ggev3 works on a pair that is large enough for the multishift iteration', () => {
    const [x, y] = [1, 2].map((seed) => randomMatrices(p, seed).general(80));
    const result = routine(p, 'ggev3')({ ...vectors, ...pair(x, y) });
    expectEigenvectors(p, result, spectrum(p, result), x, y);
  });

  test('ggev3 does not depend on what its eigenvalue arrays held before', () => {
    const [x, y] = [1, 2].map((seed) => toFull(p, randomMatrices(p, seed).general(170)));
    const solve = (stale: number) => {
      const beta = new p.Array(p.complex ? 340 : 170).fill(stale);
      return routine(p, 'ggev3')({ jobvl: 'N', jobvr: 'N', n: 170, a: x.slice(), b: y.slice(), beta }).beta;
    };
    expect(solve(3)).toEqual(solve(0));
  });

  test.each(['gges', 'gges3', 'ggesx'])('%s gives a generalized Schur form', (family) => {
    const options = { jobvsl: 'V', jobvsr: 'V', sort: 'S', selctg: 'lhp', ...(family === 'ggesx' && { sense: 'B' }) };
    const result = routine(p, family)({ ...options, ...pair(a, b) });
    expect(result).toMatchObject({ info: 0, sdim: 3 });
    expectEquivalent(a, b, [result.vsl, result.a, result.b, result.vsr]);
  });

  test('ggesx gives the condition of a cluster, also of half of a large spectrum', () => {
    const options = { jobvsl: 'N', jobvsr: 'N', sort: 'S', selctg: 'rhp', sense: 'B' };
    const { rconde, rcondv } = ggesx({ ...options, ...pair(...COUPLED) });
    expectClose(p, column(rconde), PROJECTIONS);
    rcondv.forEach(expectSeparation);
    const alternating = diag(Array.from({ length: 100 }, (_, j) => (j + 1) * (-1) ** j));
    const large = ggesx({ ...options, ...pair(alternating, identity(100)) });
    expect(large).toMatchObject({ info: 0, sdim: 50, rconde: new p.Array([1, 1]) });
  });

  test('ggevx and tgsna give condition numbers in the chordal metric', () => {
    const result = ggevx({ balanc: 'N', ...vectors, sense: 'B', ...pair(a, b) });
    expectClose(p, column([result.abnrm, result.bbnrm]), column([a.norm('1'), b.norm('1')]));
    const [u, v] = [result.vl, result.vr].map((data) => eigenvectors(p, data, n, spectrum(p, result)));
    const [alpha, beta] = [a, b].map((x) => multiply(u.H, x, v).diagonal().map(abs));
    const expected = alpha.map((x, j) => Math.hypot(x, beta[j]) / (u.column(j).norm() * v.column(j).norm()));
    expectClose(p, column(result.rconde), column(expected));

    const schur = { howmny: 'A', n, mm: n };
    const { vl, vr } = tgevc({ ...schur, side: 'B', s: result.a, p: result.b });
    const conditions = tgsna({ ...schur, job: 'B', a: result.a, b: result.b, vl, vr });
    expectClose(p, column(conditions.s), column(expected));
    expectClose(p, column(conditions.dif), column(result.rcondv));
    expectSeparation(tgsna({ job: 'V', howmny: 'S', select: Int32Array.of(1, 0), ...pair(...COUPLED), mm: 1 }).dif[0]);
  });

  test('ggbak undoes ggbal, which ggevx also uses', () => {
    const [x, y] = [unbalanced(p, 1), unbalanced(p, 2)];
    const { a: xb, b: yb, ilo, ihi, lscale, rscale } = ggbal({ job: 'B', ...pair(x, y) });
    expect([ilo, ihi]).toEqual([2, 5]);
    expect(lscale).not.toEqual(rscale);
    expect(ggevx({ balanc: 'B', ...vectors, sense: 'N', ...pair(x, y) })).toMatchObject({ ilo, ihi, lscale, rscale });
    const result = ggev({ ...vectors, n: 6, a: xb, b: yb });
    const back = { job: 'B', n: 6, ilo, ihi, m: 6 };
    ggbak({ ...back, side: 'L', lscale, v: result.vl });
    ggbak({ ...back, side: 'R', rscale, v: result.vr });
    expectEigenvectors(p, result, spectrum(p, result), x, y);
    expectRefusal(() => ggbak({ ...back, side: 'R', rscale: rscale.fill(7), v: result.vr }), 'rscale');
  });

  test.each(['gghrd', 'gghd3'])('%s gives a Hessenberg-triangular form', (family) => {
    const result = routine(p, family)({ compq: 'I', compz: 'I', ilo: 1, ihi: n, ...pair(a, t) });
    expectEquivalent(a, t, [result.q, result.a, result.b, result.z], 1);
  });

  test('hgeqz continues from gghrd to the Schur form', () => {
    const x = multiply(knownProblem(p, true).a, t);
    const { a: h, b: u, q, z } = gghrd({ compq: 'I', compz: 'I', ilo: 1, ihi: n, ...pair(x, t) });
    const result = hgeqz({ job: 'S', compq: 'V', compz: 'V', n, ilo: 1, ihi: n, h, t: u, q, z });
    expectEquivalent(x, t, [q, h, u, z]);
    expectSameSet(p, ratios(spectrum(p, result)), KNOWN);
  });

  test('tgevc finds the selected eigenvectors of a standard form, and refuses another', () => {
    const args = { side: 'B', howmny: 'S', select: marks(0, 4, 5), n, s: toFull(p, s), p: toFull(p, t), mm: 3 };
    expectEigenvectors(p, tgevc(args), ofValues([KNOWN[0], KNOWN[4], KNOWN[5]]), s, t);
    expectRefusal(() => tgevc({ ...args, mm: 2 }), 'mm');
    const unnormalized = randomMatrices(p).general(n).triangle('U');
    expectRefusal(() => tgevc({ ...args, p: toFull(p, unnormalized) }), 'p');
  });

  test('tgexc moves an eigenvalue', () => {
    const result = tgexc({ ...updating(), ...pair(s, t), ifst: 1, ilst: 4 });
    const [x, y] = expectEquivalent(s, t, [result.q, result.a, result.b, result.z]);
    expectClose(p, ratios({ alpha: [x.get(3, 3)], beta: [y.get(3, 3)] })[0], KNOWN[0]);
  });

  test.each([0, 1, 2, 3, 4, 5])('tgsen moves a cluster to the front with ijob %d', (ijob) => {
    const result = tgsen({ ijob, ...updating(), select: marks(4, 5, 6), ...pair(s, t) });
    expect(result).toMatchObject({ info: 0, m: 3 });
    expectEquivalent(s, t, [result.q, result.a, result.b, result.z]);
    expectSameSet(p, ratios(spectrum(p, result)).slice(0, 3), KNOWN.slice(4));
  });

  test('tgsen estimates its condition, and updates only the vectors that are wanted', () => {
    const q = toFull(p, identity(2));
    const { pl, pr, dif } = tgsen({ ijob: 4, wantq: true, wantz: false, select: marks(0), ...pair(...COUPLED), q });
    expectClose(p, column([pl, pr]), PROJECTIONS);
    dif.forEach(expectSeparation);
    expectClose(p, fromFull(p, q, 2, 2), diag([1, -1]));
  });
});

// At this order the deflation window has an odd size, and LAPACK 3.11 pairs the last shift with what lies behind it.
test('ggev3 writes nothing beside its eigenvalue arrays', () => {
  const n = 501;
  const random = seeded(1);
  const [a, b] = [0, 1].map(() => Float32Array.from({ length: n * n }, () => random() - 0.5));
  const memory = Float32Array.from({ length: n + 200 }, (_, i) => i);
  const beside = () => [...memory.subarray(0, 100), ...memory.subarray(100 + n)];
  const before = beside();
  expect(sggev3({ jobvl: 'N', jobvr: 'N', n, a, b, alphar: memory.subarray(100, 100 + n) }).info).toBe(0);
  expect(beside()).toEqual(before);
});
