import { describe, expect, test } from 'vitest';
import { blocks, Dense, expectClose, expectUnitary, multiply, randomMatrices } from '../../support/dense.js';
import { precisions, type Routine, routine } from '../../support/precisions.js';
import { fromFull, toFull } from '../../support/storage.js';

// In the second shape, R has more rows than A.
const shapes = [
  { m: 6, n: 5, rows: 3, k: 2, l: 3 },
  { m: 3, n: 5, rows: 4, k: 1, l: 4 },
  { m: 2, n: 6, rows: 3, k: 2, l: 3 },
];

describe.each(precisions)('$letter', (p) => {
  describe.each(shapes)('A is $m × $n', ({ m, n, rows, k, l }) => {
    const random = randomMatrices(p);
    const [a, b] = [random.general(m, n), random.general(rows, n)];
    const problem = () => ({ jobu: 'U', jobv: 'V', jobq: 'Q', m, n, p: rows, a: toFull(p, a), b: toFull(p, b) });

    function expectDecomposition(result: ReturnType<Routine>): void {
      expect(result).toMatchObject({ info: 0, k, l });
      const [u, v, q] = [fromFull(p, result.u, m, m), fromFull(p, result.v, rows, rows), fromFull(p, result.q, n, n)];
      for (const factor of [u, v, q]) expectUnitary(p, factor);
      const [top, rest] = [fromFull(p, result.a, m, n), fromFull(p, result.b, rows, n)];
      const r = (m >= k + l ? top : blocks([[top], [rest.block(m - k, 0, k + l - m, n)]]))
        .block(0, 0, k + l, n)
        .map((z, i, j) => (j - i >= n - k - l ? z : 0));
      const d1 = new Dense(m, k + l, (i, j) => (i === j ? result.alpha[j] : 0));
      const d2 = new Dense(rows, k + l, (i, j) => (k + i === j ? result.beta[j] : 0));
      expectClose(p, multiply(u, d1, r, q.H), a);
      expectClose(p, multiply(v, d2, r, q.H), b);
    }

    test.each(['ggsvd', 'ggsvd3'])('%s decomposes the pair, and says how to sort alpha', (family) => {
      const result = routine(p, family)(problem());
      expectDecomposition(result);
      const sorted: number[] = Array.from(result.alpha);
      for (let i = k; i < Math.min(m, k + l); i++) {
        const j = result.iwork[i] - 1;
        [sorted[i], sorted[j]] = [sorted[j], sorted[i]];
      }
      expect(sorted).toEqual([...result.alpha].sort((x, y) => y - x));
    });

    test.each(['ggsvp', 'ggsvp3'])('%s and tgsja do so in two steps', (family) => {
      const tolerances = { tola: 12 * a.norm() * p.eps, tolb: 12 * b.norm() * p.eps };
      const { info, ...reduced } = routine(p, family)({ ...problem(), ...tolerances });
      expect(info).toBe(0);
      const result = routine(p, 'tgsja')({ ...problem(), ...tolerances, ...reduced });
      expect(result.ncycle).toBeGreaterThan(0);
      expectDecomposition({ ...reduced, ...result });
    });
  });

  test.each(['ggsvp', 'ggsvp3'])('%s judges each rank by its own threshold', (family) => {
    const [a, b] = [1, 2].map((seed) => toFull(p, randomMatrices(p, seed).general(3)));
    const result = routine(p, family)({ jobu: 'N', jobv: 'N', jobq: 'N', m: 3, n: 3, p: 3, a, b, tola: 0, tolb: 10 });
    expect(result).toMatchObject({ k: 3, l: 0 });
  });
});
