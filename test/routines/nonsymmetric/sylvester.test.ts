import { describe, expect, test } from 'vitest';
import { expectClose, identity, randomMatrices } from '../../support/dense.js';
import { expectRefusal } from '../../support/errors.js';
import { precisions, routine } from '../../support/precisions.js';
import { fromFull, toFull } from '../../support/storage.js';
import { knownPair, knownSchur } from './spectra.js';

describe.each(precisions)('$letter', (p) => {
  const random = randomMatrices(p);

  describe.each(['trsyl', 'trsyl3'])('%s', (family) => {
    const sylvester = routine(p, family);

    // The second pair is large enough for trsyl3 to cut into blocks.
    test.each([
      [knownSchur(p), random.triangular(4, 'U').scale(2), 'N', p.adjoint, 1],
      [random.triangular(50, 'U'), random.triangular(55, 'U').scale(-1), p.adjoint, 'N', -1],
    ] as const)('solves equation %#', (a, b, trana, tranb, isgn) => {
      const [m, n] = [a.rows, b.rows];
      const c = random.general(m, n);
      const result = sylvester({ trana, tranb, isgn, m, n, a: toFull(p, a), b: toFull(p, b), c: toFull(p, c) });
      expect(result).toMatchObject({ info: 0, scale: 1 });
      const x = fromFull(p, result.c, m, n);
      expectClose(
        p,
        a
          .op(trana)
          .times(x)
          .plus(x.times(b.op(tranb)).scale(isgn)),
        c,
      );
    });

    test('reports a common eigenvalue, and refuses a sign of 0', () => {
      const [a, b, c] = [0, 1, 2].map(() => toFull(p, identity(2)));
      expect(sylvester({ trana: 'N', tranb: 'N', isgn: -1, m: 2, n: 2, a, b, c }).info).toBe(1);
      expectRefusal(() => sylvester({ trana: 'N', tranb: 'N', isgn: 0, m: 2, n: 2, a, b, c }), 'isgn');
    });
  });

  test.each(['N', p.adjoint])('tgsyl solves the equations for trans %s', (trans) => {
    const { s: a, t: d } = knownPair(p);
    const [m, n] = [a.rows, 3];
    const [b, e] = [random.triangular(n, 'U').scale(8), random.triangular(n, 'U')];
    const [c, f] = [random.general(m, n), random.general(m, n)];
    const arrays = Object.entries({ a, b, c, d, e, f }).map(([name, matrix]) => [name, toFull(p, matrix)]);
    const result = routine(p, 'tgsyl')({ trans, ijob: 1, m, n, ...Object.fromEntries(arrays) });
    expect(result).toMatchObject({ info: 0, scale: 1 });
    const [r, l] = [fromFull(p, result.c, m, n), fromFull(p, result.f, m, n)];
    if (trans === 'N') {
      expectClose(p, a.times(r).minus(l.times(b)), c);
      expectClose(p, d.times(r).minus(l.times(e)), f);
      expect(result.dif).toBeGreaterThan(0);
    } else {
      expectClose(p, a.H.times(r).plus(d.H.times(l)), c);
      expectClose(p, r.times(b.H).plus(l.times(e.H)), f.scale(-1), r.norm() * b.norm());
    }
  });
});
