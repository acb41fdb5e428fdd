import { dgbsvxx, dgesvxx, dgetrf, dposvxx, dsysvxx, sgesvxx, zposvxx } from 'lapack-native/lapack';
import { describe, expect, test } from 'vitest';
import { cases } from '../../support/cases.js';
import { column, Dense, diag, fromRows, identity, multiply, randomMatrices } from '../../support/dense.js';
import { D, S } from '../../support/precisions.js';
import { fromFull, toFull } from '../../support/storage.js';
import { errorsOf, expectSkeel, expectSolved, KINDS, rowOf } from './support.js';

const n = 6;
const nrhs = 2;
const powers = (exponents: number[]): Dense => diag(exponents.map((e) => 2 ** e));

describe.each(KINDS)('$label svxx', ({ p, kind, mirrored, options, call, store, factored, matrix, ...rest }) => {
  const { op, inverse, matrixKey, factorKey } = rest;
  const svxx = call('?svxx');
  const a = matrix(n);
  const b = randomMatrices(p, 2).general(n, nrhs);

  test('solves to the last digit, in both layouts, and leaves A and B alone', () => {
    for (const { option, layout } of cases({ option: options, layout: ['col', 'row'] as const })) {
      const sides = { nrhs, b: toFull(p, b, { layout, ld: n + 1 }), ldb: n + 1, ldx: n + 3, layout };
      const result = svxx({ fact: 'N', ...store(a, option, layout), ...sides });
      expectSolved(p, op(a, option), b, fromFull(p, result.x, n, nrhs, { layout, ld: n + 3 }), result, layout);
      expect(result.equed).toBe('N');
      expect(result[matrixKey]).toEqual(store(a, option, layout)[matrixKey]);
      expect(result.b).toEqual(toFull(p, b, { layout, ld: n + 1 }));
      expectSkeel(result.rcond, op(a, option), inverse);
      expect(rowOf(result.err_bnds_norm, 1, nrhs, layout)[2]).toBe(result.rcond);
    }
  });

  test("takes the backend's factors", () => {
    for (const option of options) {
      const result = svxx({ fact: 'F', equed: 'N', ...factored(a, option), nrhs, b: toFull(p, b) });
      expectSolved(p, op(a, option), b, fromFull(p, result.x, n, nrhs), result);
      expect(result[factorKey]).toEqual(factored(a, option)[factorKey]);
    }
  });

  test('equilibrates by powers of two, and takes its own results back', () => {
    const [uneven, even] = [powers([3, -3, 0, 2, -2, 1]), identity(n)];
    // With entries of one size, only the scalings below make a line uneven.
    const level = mirrored ? a : a.map(({ re, im }, i, j) => ({ re: Math.sign(re) * (1 + ((i * j) % 5) / 8), im }));
    const seen = new Set<string>();
    const scalings = mirrored
      ? [[uneven, uneven]]
      : [
          [uneven, even],
          [even, powers([0, 0, -6, 0, 0, 0])],
          [uneven, powers([0, 0, -6, 0, 0, 0])],
        ];
    for (const { option, scaling } of cases({ option: options, scaling: scalings })) {
      const scaled = multiply(scaling[0], level, scaling[1]);
      const first = svxx({ fact: 'E', ...store(scaled, option), nrhs, b: toFull(p, b) });
      expectSolved(p, op(scaled, option), b, fromFull(p, first.x, n, nrhs), first);
      seen.add(first.equed);
      const [r, c] = [first.r ?? first.s, first.c ?? first.s];
      expect([...r, ...c].every((factor) => Number.isInteger(Math.log2(factor)))).toBe(true);
      const equilibrated = multiply(diag(r), scaled, diag(c));
      expect(first[matrixKey]).toEqual(store(equilibrated, option)[matrixKey]);
      expect(first.b).toEqual(toFull(p, diag(mirrored || option === 'N' ? r : c).times(b)));
      expectSkeel(first.rcond, op(equilibrated, option), inverse);
      expectSkeel(first.err_bnds_norm[2 * nrhs], op(scaled, option), inverse);

      const kept = { [factorKey]: first[factorKey], ...(first.ipiv && { ipiv: first.ipiv }), equed: first.equed };
      const scales = mirrored ? { s: r } : { r, c };
      const again = svxx({ fact: 'F', ...store(equilibrated, option), ...kept, ...scales, nrhs, b: toFull(p, b) });
      expect([again.x, again.info, again.rpvgrw]).toEqual([first.x, 0, first.rpvgrw]);
    }
    expect([...seen].sort()).toEqual(mirrored ? ['Y'] : ['B', 'C', 'R']);
  });

  test('solves near underflow and overflow', () => {
    const far = p.single ? 100 : 990;
    const sizes = [
      [-far, -far],
      [far, far],
      [0, far],
      [0, -far],
      [far, 0],
      [-far, 0],
    ];
    for (const { fact, size } of cases({ fact: 'NE', size: sizes })) {
      const [matrix, side] = [a.scale(2 ** size[0]), b.column(0).scale(2 ** size[1])];
      const result = svxx({ fact, ...store(matrix, options[0]), b: toFull(p, side) });
      const { x } = svxx({ fact: 'N', ...store(a, options[0]), b: toFull(p, b.column(0)) });
      expect([result.info, result.x]).toEqual([0, x.map((value: number) => value * 2 ** (size[1] - size[0]))]);
    }
  });

  test('does not trust a solution that is out of range, or not a number', () => {
    const far = p.single ? 100 : 990;
    for (const { fact, size } of cases({ fact: 'NE', size: [2 ** far, 2 ** -far, Number.NaN] })) {
      const side = toFull(p, b.column(0).scale(size));
      const result = svxx({ fact, ...store(a.scale(1 / (size || 1)), options[0]), b: side });
      expect([result.info, result.err_bnds_norm[0], result.err_bnds_comp[0]]).toEqual([n + 1, 0, 0]);
    }
  });

  test('stops at a zero pivot', () => {
    for (const { option, fact } of cases({ option: options, fact: 'NE' })) {
      const result = svxx({ fact, ...store(diag([1, 4, 0, 1]), option), b: toFull(p, column([1, 1, 1, 1])) });
      expect([result.info, result.rcond, result.equed, result.err_bnds_norm[0]]).toEqual([3, 0, 'N', 0]);
      expect(result.rpvgrw).toBe(1);
    }
  });

  test('takes empty systems', () => {
    const none = svxx({ fact: 'E', ...store(identity(0), options[0]), nrhs: 1, b: new p.Array(0) });
    expect([none.info, none.rcond, none.berr[0], ...none.err_bnds_comp]).toEqual([0, 1, 0, 1, 0, 1]);
    const result = svxx({ fact: 'N', ...store(a, options[0]), nrhs: 0, b: new p.Array(0) });
    expectSkeel(result.rcond, a, inverse);
  });

  if (kind === 'po') return;
  test('reports the pivot growth of its factors', () => {
    const { trans: _, ipiv, ...args } = factored(a, options[1]);
    const expected = call('la_?rpvgrw')({ ...args, ...(mirrored ? { info: 0, ipiv } : { ncols: n }) });
    expect(svxx({ fact: 'N', ...store(a, options[1]), b: toFull(p, b.column(0)) }).rpvgrw).toBeCloseTo(expected, 5);
  });
});

/** Hilbert's matrix times a common multiple of its denominators, which makes it exact. */
const hilbert = (order: number): Dense => new Dense(order, order, (i, j) => 5354228880 / (i + j + 1));
const ones = (order: number): Dense => new Dense(order, 1, () => 1);
const definite = (a: Dense, b: Dense) =>
  ({ fact: 'N', uplo: 'U', n: a.rows, nrhs: b.cols, a: toFull(D, a), b: toFull(D, b) }) as const;
const general = (a: Dense, b: Dense) =>
  ({ fact: 'N', trans: 'N', n: a.rows, nrhs: b.cols, a: toFull(D, a), b: toFull(D, b) }) as const;

describe('trust', () => {
  test("Hilbert's matrix is solved to the last digit at order 10, and not trusted at order 12", () => {
    const args = definite(hilbert(10), ones(10));
    for (const result of [dposvxx(args), dsysvxx(args), dgesvxx(general(hilbert(10), ones(10)))]) {
      expectSolved(D, hilbert(10), ones(10), column(result.x), result);
    }
    const result = dposvxx(definite(hilbert(12), ones(12)));
    expect([result.info, ...result.err_bnds_norm.subarray(0, 2)]).toEqual([13, 0, 1]);
    expect(result.err_bnds_norm[2]).toBeLessThan(Math.sqrt(12) * D.eps);
  });

  test('info names the first doubtful column, whatever n_err_bnds is', () => {
    const a = fromRows([
      [2, 1],
      [1, 3],
    ]);
    // The last two solutions have a zero that comes of cancellation, so its relative error has no bound.
    const b = a.times(
      fromRows([
        [1, 1, 0],
        [1, 0, 1],
      ]),
    );
    const result = dposvxx(definite(a, b));
    expect([...result.x]).toEqual([1, 1, 1, 0, 0, 1]);
    expect([...result.err_bnds_norm.subarray(0, 3), ...result.err_bnds_comp.subarray(0, 3)]).toEqual([
      1, 1, 1, 1, 0, 0,
    ]);
    for (const n_err_bnds of [0, 1, 2, 3, 4]) {
      const { info, err_bnds_norm } = dposvxx({
        ...definite(a, b),
        n_err_bnds,
        err_bnds_norm: new Float64Array(12).fill(7),
      });
      expect(info).toBe(2 + 2);
      expect(err_bnds_norm.map((x, k) => (k < 3 * Math.min(3, n_err_bnds) ? result.err_bnds_norm[k] : 7) - x)).toEqual(
        new Float64Array(12),
      );
    }
  });

  test('zeros that the pattern forces are exact', () => {
    const a = fromRows([
      [3, 1, 5],
      [1, 3, 7],
      [0, 0, 2],
    ]);
    const b = fromRows([
      [1, 0],
      [1, 0],
      [0, 0],
    ]);
    const result = dgesvxx(general(a, b));
    expectSolved(D, a, b, fromFull(D, result.x, 3, 2), result);
  });

  test('a zero that comes of underflow is not', () => {
    const result = sgesvxx({
      fact: 'E',
      trans: 'N',
      n: 2,
      a: Float32Array.of(1, 0, 0, 1e30),
      b: Float32Array.of(1, 1e-30),
    });
    expect([...result.x, result.err_bnds_norm[0], result.err_bnds_comp[0]]).toEqual([1, 0, 1, 0]);
  });

  test('components of very different sizes keep their digits', () => {
    const [a, b] = [diag([3, 3]), column([2 ** 120, 2 ** -80])];
    const result = sgesvxx({ fact: 'N', trans: 'N', n: 2, a: toFull(S, a), b: toFull(S, b) });
    expectSolved(S, a, b, column(result.x), result);
  });

  test('a badly scaled system is not thereby ill-conditioned', () => {
    const d = powers([100, 0, -100]);
    const [a, b] = [multiply(d, hilbert(3), d), d.times(ones(3))];
    for (const fact of ['N', 'E'] as const) {
      const result = dposvxx({ ...definite(a, b), fact });
      expectSolved(D, a, b, column(result.x), result);
      expect(result.err_bnds_norm[2]).toBe(result.err_bnds_comp[2]);
    }
  });

  test('a second difference of 100,000 rows is solved to the last digit', () => {
    const order = 100_000;
    const ab = Float64Array.from({ length: 3 * order }, (_, k) => (k % 3 === 1 ? 2 : -1));
    const result = dgbsvxx({ fact: 'E', trans: 'N', n: order, kl: 1, ku: 1, ab, b: new Float64Array(order).fill(2) });
    expect([result.info, result.err_bnds_comp[1]]).toEqual([0, Math.sqrt(order) * D.eps]);
    expect(result.x.every((x, i) => x === (i + 1) * (order - i))).toBe(true);
  });

  test('pivot growth that defeats refinement is not trusted', () => {
    const order = 90;
    const random = randomMatrices(D);
    const a = new Dense(order, order, (i, j) => (j === order - 1 ? random.real() : i === j ? 1 : i > j ? -1 : 0));
    const result = dgesvxx(general(a, random.vector(order)));
    expect([result.info, result.err_bnds_norm[0], result.err_bnds_comp[0]]).toEqual([order + 1, 0, 0]);
    expect(result.rpvgrw).toBeLessThan(1e-20);
  });

  test('the factors of a nearby matrix do not vouch for a singular one', () => {
    const a = fromRows([
      [1, 2],
      [2, 4],
    ]);
    const { a: af, ipiv } = dgetrf({ m: 2, n: 2, a: toFull(D, a.plus(identity(2).scale(0.01))) });
    const result = dgesvxx({ ...general(a, column([3, 6])), fact: 'F', equed: 'N', af, ipiv });
    expect([result.info, result.err_bnds_norm[0], result.err_bnds_comp[0]]).toEqual([3, 0, 0]);
  });
});

describe('params', () => {
  const [a, b] = [hilbert(8), ones(8)];
  const solve = (more: object) => dposvxx({ ...definite(a, b), ...more });
  const errorOf = ({ x }: { x: Float64Array }): number => errorsOf(D, a, b, column(x)).normwise;

  test('negative entries become the defaults, as far as nparams says', () => {
    expect([...solve({ params: Float64Array.of(-1, -1, -1, -1) }).params]).toEqual([1, 10, 1, -1]);
    expect([...solve({ params: Float64Array.of(-1, -1, -1), nparams: 2 }).params]).toEqual([1, 10, -1]);
    for (const more of [{ nparams: 3 }, { nparams: 0, params: new Float64Array(3) }, { nparams: -1 }]) {
      expect(solve(more).x).toEqual(solve({}).x);
    }
    expect(() => solve({ params: [1, 10, 0] })).toThrow(/params must be a Float64Array/);
    expect(() => solve({ params: Float64Array.of(1), nparams: 2 })).toThrow(/params must have a length of at least 2/);
  });

  test('without refinement nothing is claimed', () => {
    const result = solve({ params: Float64Array.of(0) });
    expect([result.info, ...result.err_bnds_norm, ...result.err_bnds_comp]).toEqual([0, 0, 1, 0, 0, 1, 0]);
    expect(errorOf(result)).toBeGreaterThan(1e-12);
    expect(result.rcond).toBe(solve({}).rcond);
  });

  test('one step gives a larger bound, which holds', () => {
    const result = solve({ params: Float64Array.of(1, 1) });
    expect(result.err_bnds_norm[0]).toBe(1);
    expect(result.err_bnds_norm[1]).toBeGreaterThan(Math.max(10 * D.eps, errorOf(result)));
  });

  test('without componentwise accuracy its table is left alone', () => {
    const result = solve({ params: Float64Array.of(1, 10, 0), err_bnds_comp: Float64Array.of(7, 7, 7) });
    expect([result.info, ...result.err_bnds_comp]).toEqual([0, 7, 7, 7]);
    expect(errorOf(result)).toBeLessThanOrEqual(D.eps);
  });
});

test('many right-hand sides give what each gives alone', async () => {
  const [order, count] = [40, 300];
  const random = randomMatrices(D);
  const [a, b] = [random.general(order), random.general(order, count)];
  const result = await dgesvxx.async(general(a, b));
  expect(result.info).toBe(0);
  for (const j of [0, 255, 256, 299]) {
    const alone = dgesvxx(general(a, b.column(j)));
    expect(result.x.subarray(j * order, (j + 1) * order)).toEqual(alone.x);
    expect(result.err_bnds_comp[j + 2 * count] / alone.err_bnds_comp[2]).toBeCloseTo(1, 6);
  }
});

test("the imaginary part of a Hermitian matrix's diagonal does not count", () => {
  const a = Float64Array.of(2, 9, 0, 0, 0, 1, 2, -9);
  const { x, info } = zposvxx({ fact: 'N', uplo: 'U', n: 2, a, b: Float64Array.of(2, 1, 2, -1) });
  expect([info, ...x]).toEqual([0, 1, 0, 1, 0]);
});
