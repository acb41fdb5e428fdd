import { BandMatrix, ComplexVector, Matrix, type SolveMethod, solve } from 'lapack-native';
import { describe, expect, expectTypeOf, it } from 'vitest';
import { refusal } from '../../support/errors.js';
import { exactSolution, normwiseError } from '../../support/exact.js';
import { randomSystem } from '../../support/exact-systems.js';
import { seeded } from '../../support/random.js';

const matrix = (n: number, entry: (i: number, j: number) => number): number[][] =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => entry(i, j)));
const ramp = (n: number): number[] => Array.from({ length: n }, (_, i) => i + 1);
const z = (re: number, im = 0) => ({ re, im });
const banded = (n: number, kl: number, ku: number): number[][] =>
  matrix(n, (i, j) => (i - j > kl || j - i > ku ? 0 : i === j ? 9 : Math.sin(3 * i + j)));
const errorOf = (a: Parameters<typeof exactSolution>[0], b: number[], x: Float64Array | Float32Array | ComplexVector) =>
  normwiseError(x, exactSolution(a, b) ?? expect.unreachable());

describe('solve', () => {
  it('gives the solution with its digits, bound, condition and method', () => {
    const result = solve(
      [
        [4, 1],
        [1, 3],
      ],
      [1, 2],
    );
    expect(result).toMatchObject({ x: Float64Array.of(1 / 11, 7 / 11), digits: 15, method: 'cholesky' });
    expect(result.rcond).toBeCloseTo(11 / 25, 14);
    expect(result.errorBound).toBeLessThan(1e-15);
  });

  it('gives only x and the method when fast', () => {
    const result = solve(
      [
        [0, 2],
        [4, 1],
      ],
      [2, 9],
      { accuracy: 'fast' },
    );
    expect(result).toEqual({ x: Float64Array.of(2, 1), method: 'lu' });
    expectTypeOf(result).not.toHaveProperty('digits');
  });

  it('gives exact zeros where the solution has them', () => {
    expect(
      solve(
        [
          [3, 1, 7],
          [2, 9, 1],
          [5, 3, 3],
        ],
        [17, 4, 11],
      ).x,
    ).toEqual(Float64Array.of(1, 0, 2));
    expect(solve(banded(5, 4, 4), [0, 0, 0, 0, 0])).toMatchObject({ digits: 15 });
  });

  it('solves empty systems', () => {
    expect(solve([], [])).toMatchObject({ x: new Float64Array(0), digits: 15, rcond: 1 });
    expect(solve(banded(20, 19, 19), Matrix.zeros(20, 0)).x).toMatchObject({ rows: 20, cols: 0 });
    expect(solve(Matrix.zeros(0, 0), Matrix.zeros(0, 3)).x).toMatchObject({ rows: 0, cols: 3 });
  });

  it('gives a small system the same answer by the quick way as by the general one', () => {
    const random = seeded(2);
    for (let trial = 0; trial < 200; trial++) {
      const { a, b } = randomSystem(random, { n: 2 + (trial % 5), kind: trial % 2 ? 'general' : 'definite' });
      const quick = solve(a, b);
      const general = solve(a, b, { structure: trial % 2 ? 'lu' : 'cholesky' });
      expect(quick).toEqual({ ...general, rcond: expect.any(Number) });
      // Up to order 5 both take the norm of the inverse itself.
      if (a.rows < 6) expect(quick.rcond).toBeCloseTo(general.rcond, 14);
    }
  });

  it('is not confused by a getter that calls it', () => {
    const b = Object.defineProperty([0, 0], 1, {
      get: () =>
        solve(
          [
            [5, 1],
            [7, 1],
          ],
          [9, 11],
        ).x[1],
    });
    expect(
      solve(
        [
          [1, 0],
          [1, 2],
        ],
        b,
      ).x,
    ).toEqual(Float64Array.of(0, 2));
  });
});

describe('structure', () => {
  const cases: [SolveMethod, number[][]][] = [
    ['diagonal', banded(1, 0, 0)],
    ['diagonal', banded(20, 0, 0)],
    ['triangular', banded(20, 19, 0)],
    ['triangular', banded(20, 0, 12)],
    ['triangular', banded(20, 1, 0)],
    ['triangular', banded(20, 0, 3)],
    ['tridiagonal', banded(3, 1, 1)],
    ['tridiagonal', banded(20, 1, 1)],
    ['banded', banded(20, 1, 3)],
    ['banded', banded(20, 3, 1)],
    ['cholesky', matrix(20, (i, j) => 1 + Math.min(i, j))],
    ['ldl', matrix(20, (i, j) => Math.abs(i - j))],
    ['ldl', matrix(20, (i, j) => 1 + Math.abs(i - j))],
    ['lu', banded(20, 19, 1)],
    ['lu', matrix(20, (i, j) => 1 + Math.min(i, j) + (i === 19 && j === 18 ? 2 ** -48 : 0))],
  ];

  it.each(cases)('finds %s (case %#), in either layout and at each accuracy', (method, rows) => {
    const n = rows.length;
    for (const a of [rows, Matrix.wrap(Float64Array.from(rows.flat()), n, n, { layout: 'row' })]) {
      for (const accuracy of ['fast', 'auto', 'extra'] as const) {
        const result = solve(a, ramp(n), { accuracy });
        expect(result.method).toBe(method);
        expect(errorOf(rows, ramp(n), result.x)).toBeLessThan(accuracy === 'fast' ? 1e-13 : 2e-16);
      }
    }
  });

  it('tells Hermitian from complex symmetric', () => {
    const b = [1, 2];
    const methods = [
      [z(1, 1), z(1, -1), z(4)],
      [z(1, 1), z(1, -1), z(-4)],
      [z(1, 1), z(1, 1), z(4)],
      [z(1, 1), z(1, -1), z(4, 1)],
    ].map(([upper, lower, last]) => {
      const a = [
        [z(3), upper],
        [lower, last],
      ];
      const { x, method } = solve(a, b);
      expect(errorOf(a, b, x)).toBeLessThan(2e-16);
      return method;
    });
    expect(methods).toEqual(['cholesky', 'ldl', 'ldl', 'lu']);
  });

  it.each(['diagonal', 'triangular', 'tridiagonal', 'banded', 'cholesky', 'ldl', 'lu', 'qr'] as const)(
    'uses %s when told to',
    (structure) => {
      for (const n of [1, 2, 20]) {
        const a =
          structure === 'diagonal' || structure === 'triangular'
            ? banded(n, 0, 0)
            : matrix(n, (i, j) => [2, -1][Math.abs(i - j)] ?? 0);
        for (const accuracy of ['fast', 'auto'] as const) {
          const { x, method } = solve(a, ramp(n), { structure, accuracy });
          expect(method).toBe(structure);
          expect(errorOf(a, ramp(n), x)).toBeLessThan(accuracy === 'fast' ? 1e-13 : 2e-16);
        }
      }
    },
  );

  it.each([
    ['diagonal', banded(4, 0, 1), 'A[0][1]'],
    ['triangular', banded(4, 3, 1), 'A[0][1]'],
    ['triangular', banded(4, 1, 3), 'A[1][0]'],
    ['tridiagonal', banded(4, 2, 1), 'A[2][0]'],
  ] as const)('refuses %s for a matrix that is not, naming an entry', (structure, a, entry) => {
    const error = refusal(() => solve(a, ramp(4), { structure }));
    expect(error).toMatchObject({ code: 'ERR_INVALID_ARGUMENT', argument: 'structure' });
    expect(error.message).toContain(entry);
  });

  it.each(['cholesky', 'ldl'] as const)('lets %s have asymmetry from rounding, and no more', (structure) => {
    const nearly = (gap: number) => matrix(8, (i, j) => (1 + (i > j ? gap : 0)) / (i + j + 1));
    const { x, digits } = solve(nearly(2 ** -51), ramp(8), { structure });
    expect(errorOf(nearly(2 ** -51), ramp(8), x)).toBeLessThan(2e-16);
    expect(digits).toBe(15);
    expect(refusal(() => solve(nearly(1e-11), ramp(8), { structure })).code).toBe('ERR_NOT_SYMMETRIC');
  });

  it('names the minor that is not positive definite', () => {
    const error = refusal(() =>
      solve(
        [
          [1, 2],
          [2, 1],
        ],
        [1, 1],
        { structure: 'cholesky' },
      ),
    );
    expect(error).toMatchObject({ code: 'ERR_NOT_POSITIVE_DEFINITE', minor: 2 });
  });

  it('keeps a BandMatrix as a band, and reads nothing outside the matrix', () => {
    const rows = banded(12, 2, 3);
    const data = new Float64Array(7 * 12).map(
      (_, k) => rows[(k % 7) - 4 + Math.floor(k / 7)]?.[Math.floor(k / 7)] ?? Number.NaN,
    );
    const a = BandMatrix.wrap(data, { rows: 12, cols: 12, kl: 2, ku: 4 });
    for (const structure of [undefined, 'lu', 'qr'] as const) {
      const { x, method } = solve(a, ramp(12), { structure });
      expect(method).toBe(structure ?? 'banded');
      expect(errorOf(rows, ramp(12), x)).toBeLessThan(2e-16);
    }
  });
});

describe('types and shapes', () => {
  const a = banded(3, 2, 2);

  it('follows the inputs, and promotes mixed ones', () => {
    const single = Matrix.from(a, { dtype: 'float32' });
    const narrow = solve(single, Float32Array.of(1, 2, 3));
    expectTypeOf(narrow.x).toEqualTypeOf<Float32Array>();
    expect(narrow.x).toBeInstanceOf(Float32Array);
    expect(narrow.digits).toBeGreaterThanOrEqual(6);
    expect(errorOf(single, ramp(3), narrow.x)).toBeLessThanOrEqual(2 ** -24);
    expect(errorOf(single, [0.1, 2, 3], solve(single, [0.1, 2, 3]).x)).toBeLessThan(2e-16);
    for (const real of [single, BandMatrix.fromDiagonals({ 0: [2, 3, 4], 1: [1, 1] })]) {
      const b = [z(1, 2), z(0.1), z(0, 3)];
      const { x } = solve(real, b);
      expect(x.dtype).toBe('complex128');
      expect(normwiseError(x, exactSolution(real, b) ?? expect.unreachable())).toBeLessThan(2e-16);
    }
    expect(solve([[z(0, 2)]], [4]).x).toEqual(ComplexVector.from([z(0, -2)]));
  });

  it('gives a matrix for a matrix in either layout, and changes no input', () => {
    const stored = Matrix.from(a);
    const b = Matrix.wrap(Float64Array.of(1, 6, 2, 5, 3, 4), 3, 2, { layout: 'row' });
    const { x } = solve(stored, b);
    expect(x.data).toEqual(Float64Array.of(...solve(a, [1, 2, 3]).x, ...solve(a, [6, 5, 4]).x));
    expect(solve(a, b.toArray()).x).toEqual(x);
    expect([stored.toArray(), [...b.data]]).toEqual([a, [1, 6, 2, 5, 3, 4]]);
  });
});

describe('bad input', () => {
  it.each(['fast', 'auto'] as const)('names an entry that is not finite (%s)', (accuracy) => {
    for (const value of [Number.NaN, Infinity, -Infinity]) {
      for (const [row, col] of [
        [0, 0],
        [19, 0],
        [3, 17],
        [19, 19],
      ]) {
        const rows = matrix(20, (i, j) => (i === row && j === col ? value : Number(i === j)));
        for (const a of [rows, Matrix.wrap(Float32Array.from(rows.flat()), 20, 20, { layout: 'row' })]) {
          const error = refusal(() => solve(a, new Float32Array(20), { accuracy }));
          expect(error).toMatchObject({ code: 'ERR_NON_FINITE', argument: 'A' });
          expect(error.message).toContain(`A[${row}][${col}] holds ${value}`);
        }
      }
      expect(() => solve(banded(2, 1, 1), [1, z(1, value)], { accuracy })).toThrow(`b[1] holds ${value}`);
      expect(() =>
        solve(
          banded(2, 1, 1),
          [
            [1, value],
            [1, 1],
          ],
          { accuracy },
        ),
      ).toThrow(`b[0][1] holds ${value}`);
    }
  });

  it('refuses wrong shapes and options', () => {
    expect(() => solve([[1, 2]], [1])).toThrow(/1×2.*lstsq/);
    expect(() => solve([[1]], [1, 2])).toThrow('b must have 1 entries');
    expect(() => solve([[1, 2], [3]], [1, 2])).toThrow('rows of one length');
    for (const options of [
      { accuracy: 'best' },
      { structure: 'sparse' },
      { onIllConditioned: true },
      { acuracy: 'fast' },
    ]) {
      const error = refusal(() => solve([[1]], [1], options as never));
      expect(error).toMatchObject({ code: 'ERR_INVALID_ARGUMENT', argument: Object.keys(options)[0] });
    }
  });
});

describe('solve.async', () => {
  const { a, b } = randomSystem(seeded(1), { n: 60 });

  it('reads its inputs when it is called', async () => {
    const [copy, rhs] = [Matrix.wrap(a.data.slice(), 60, 60), Float64Array.from(b as Float64Array)];
    const pending = solve.async(copy, rhs);
    copy.data.fill(0);
    rhs.fill(0);
    expect(await pending).toEqual(solve(a, b));
  });

  it('gives each of many waiting calls the matrix as it then was', async () => {
    const changing = Matrix.from(a);
    const [pending, expected]: unknown[][] = [[], []];
    for (let k = 0; k < 700; k++) {
      if (k > 50 || k % 3 === 0) changing.set(59, 59, k + 5);
      pending.push(solve.async(changing, b));
      expected.push(solve(changing, b));
    }
    expect(await Promise.all(pending)).toEqual(expected);
  });

  it('takes shared memory', async () => {
    const shared = new Float64Array(new SharedArrayBuffer(a.data.byteLength));
    shared.set(a.data);
    expect(await solve.async(Matrix.wrap(shared, 60, 60), b)).toEqual(solve(a, b));
  });

  it('rejects on errors and on abort', async () => {
    await expect(solve.async([[0]], [1])).rejects.toMatchObject({ code: 'ERR_SINGULAR' });
    await expect(solve.async([[1, 2]], [1])).rejects.toMatchObject({ code: 'ERR_INVALID_ARGUMENT' });
    const controller = new AbortController();
    const pending = solve.async(a, b, { signal: controller.signal });
    controller.abort('enough');
    await expect(pending).rejects.toBe('enough');
  });
});
