import { describe, expect, test } from 'vitest';
import { abs, column, expectClose, identity, multiply } from '../../support/dense.js';
import { expectRefusal } from '../../support/errors.js';
import { precisions, routine, routines } from '../../support/precisions.js';
import { toFull } from '../../support/storage.js';
import {
  eigenvectors,
  expectEigenvectors,
  expectReduced,
  expectSameSet,
  KNOWN,
  knownSchur,
  marks,
  ofValues,
  randomUnitary,
  schurBand,
  spectrum,
  TWO_BY_TWO,
} from './spectra.js';

describe.each(precisions)('$letter', (p) => {
  const { trevc, trexc, trsen, trsna } = routines(p);
  const n = KNOWN.length;
  const t = knownSchur(p);
  const unit = () => toFull(p, identity(n));

  describe.each(['trevc', 'trevc3'])('%s', (family) => {
    const vectors = routine(p, family);

    test('finds all eigenvectors, and reads nothing below the form', () => {
      const stored = toFull(
        p,
        t.map((z, i, j) => (i - j > schurBand(p) ? Number.NaN : z)),
      );
      const before = stored.slice();
      const result = vectors({ side: 'B', howmny: 'A', n, t: stored, mm: n });
      expect(result).toMatchObject({ info: 0, m: n });
      expectEigenvectors(p, result, ofValues(KNOWN), t);
      expect(stored).toEqual(before);
    });

    test('multiplies them by the Schur vectors', () => {
      const z = randomUnitary(p, n, 3);
      const result = vectors({ side: 'B', howmny: 'B', n, t: toFull(p, t), vl: toFull(p, z), vr: toFull(p, z), mm: n });
      expectEigenvectors(p, result, ofValues(KNOWN), multiply(z, t, z.H));
    });

    test('finds the selected ones, if there is room', () => {
      const select = marks(2, 6);
      const chosen = (p.complex ? [2, 6] : [1, 2, 6]).map((j) => KNOWN[j]);
      const args = { side: 'B', howmny: 'S', select, n, t: toFull(p, t) };
      expectRefusal(() => vectors({ ...args, mm: chosen.length - 1 }), 'mm');
      expect(select).toEqual(marks(2, 6));
      const result = vectors({ ...args, mm: chosen.length });
      expect(result.m).toBe(chosen.length);
      expect(select).toEqual(p.complex ? marks(2, 6) : marks(1, 6));
      expectEigenvectors(p, result, ofValues(chosen), t);
    });

    test('refuses a logical that is neither 0 nor 1', () => {
      const args = { side: 'R', howmny: 'S', select: marks().fill(-1), n, t: toFull(p, t), mm: n };
      expectRefusal(() => vectors(args), 'select');
    });

    test.runIf(!p.complex)('refuses blocks that overlap', () => {
      const overlapping = t.map((z, i, j) => (i === 1 && j === 0 ? 1 : z));
      expectRefusal(() => vectors({ side: 'R', howmny: 'A', n, t: toFull(p, overlapping), mm: n }), 't');
    });
  });

  test('trexc moves an eigenvalue', () => {
    const result = trexc({ compq: 'V', n, t: toFull(p, t), q: unit(), ifst: 1, ilst: 4 });
    const moved = expectReduced(p, t, [result.q, result.t, result.q], schurBand(p));
    expectClose(p, moved.get(3, 3), KNOWN[0]);
  });

  test.runIf(!p.complex)('trexc says where a block started and ended', () => {
    expect(trexc({ compq: 'N', n, t: toFull(p, t), ifst: 3, ilst: 7 })).toMatchObject({ ifst: 2, ilst: 6 });
  });

  test('trsen moves a cluster to the front', () => {
    const result = trsen({ job: 'B', compq: 'V', select: marks(4, 5, 6), n, t: toFull(p, t), q: unit() });
    expect(result).toMatchObject({ info: 0, m: 3 });
    expectReduced(p, t, [result.q, result.t, result.q], schurBand(p));
    expectSameSet(p, spectrum(p, result).alpha.slice(0, 3), KNOWN.slice(4));
    const { s, sep } = trsen({ job: 'B', compq: 'N', select: Int32Array.of(0, 1), n: 2, t: toFull(p, TWO_BY_TWO) });
    expectClose(p, column([s, sep]), column([3 / 5, 3]));
  });

  test('trsna gives the cosines between left and right eigenvectors, and the separation', () => {
    const args = { howmny: 'S', n, t: toFull(p, t), mm: 3 };
    const { vl, vr } = trevc({ ...args, side: 'B', select: marks(1, 2, 3) });
    const { s, m } = trsna({ ...args, job: 'E', select: marks(1, 2, 3), vl, vr });
    const [u, v] = [vl, vr].map((data) => eigenvectors(p, data, n, ofValues(KNOWN.slice(1, 4))));
    const cosine = (z: { re: number; im: number }, j: number) => abs(z) / (u.column(j).norm() * v.column(j).norm());
    expect(m).toBe(3);
    expectClose(p, column(s), column(u.H.times(v).diagonal().map(cosine)));
    const { sep } = trsna({ job: 'V', howmny: 'A', n: 2, t: toFull(p, TWO_BY_TWO), mm: 2 });
    expectClose(p, column(sep), column([3, 3]));
  });
});
