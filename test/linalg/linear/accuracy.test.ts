import { readdirSync, readFileSync } from 'node:fs';
import { BandMatrix, type DType, Matrix, solve } from 'lapack-native';
import { readMatrix } from 'lapack-native/io';
import { describe, expect, it } from 'vitest';
import { DTYPES, epsOf, isComplex, isSingle, widthOf } from '../../../lib/matrix/dtype.js';
import { componentwiseError, exactSolution, normwiseError, refinedSolution } from '../../support/exact.js';
import { ADVERSARIES, adversary, conditionAtSolution } from '../../support/exact-adversaries.js';
import { columnOf, judge, judgeUnrefined, KINDS, randomSystem, type System } from '../../support/exact-systems.js';
import { seeded } from '../../support/random.js';
import { hasShared, sharedPath } from '../../support/shared.js';

const matrix = (n: number, entry: (i: number, j: number) => number): Matrix =>
  Matrix.wrap(
    Float64Array.from({ length: n * n }, (_, k) => entry(k % n, Math.floor(k / n))),
    n,
    n,
  );
const system = (rows: number[][], b: number[]): System => ({ a: Matrix.from(rows), b: Float64Array.from(b) });
const ones = (n: number) => new Float64Array(n).fill(1);
const hilbert = (n: number) => matrix(n, (i, j) => 1 / (i + j + 1));
const singular = expect.objectContaining({ code: 'ERR_SINGULAR' });

function expectEveryDigit(s: System, label?: string) {
  const verdict = judge(s) ?? expect.unreachable(`${label} was found singular`);
  expect(verdict.error, label).toBeLessThanOrEqual(Math.min(verdict.errorBound, 9 * epsOf(s.a.dtype)));
  expect(verdict.digits, label).toBeGreaterThanOrEqual(isSingle(s.a.dtype) ? 6 : 14);
  return verdict;
}

describe('every digit', () => {
  it('on Hilbert matrices', () => {
    for (let n = 1; n <= 11; n++) expectEveryDigit({ a: hilbert(n), b: ones(n) }, `n = ${n}`);
  });

  it.each(DTYPES)('on %s systems of every kind, however they are scaled', (dtype) => {
    const random = seeded(2);
    for (const kind of KINDS) {
      for (const n of [2, 5, 11, 40]) {
        for (const scaling of isSingle(dtype) ? [0, 3, 15] : [0, 8, 140]) {
          const recipe = { n, dtype, kind, scaling, condition: isSingle(dtype) ? 1e3 : 1e12 };
          expectEveryDigit(randomSystem(random, recipe), JSON.stringify(recipe));
        }
      }
    }
  });

  it.each([60, 200])("on Wilkinson's growth matrix of order %i, by QR", (n) => {
    const random = seeded(n);
    for (const last of [() => 1, random]) {
      const a = matrix(n, (i, j) => (j === n - 1 ? last() : i === j ? 1 : i > j ? -1 : 0));
      expect(expectEveryDigit({ a, b: ones(n).map(random) }).method).toBe('qr');
      expect(solve(a, Matrix.identity(n)).digits).toBeGreaterThanOrEqual(9);
    }
  });

  it("on Wilkinson's matrix interleaved with its transpose, where the pivots of LDL grow", () => {
    const random = seeded(1);
    const w = matrix(60, (i, j) => (j === 59 ? random() : i === j ? 1 : i > j ? -0.99 : 0));
    const entry = (i: number, j: number) => w.get(i >> 1, j >> 1) as number;
    const a = matrix(120, (i, j) => (i % 2 === j % 2 ? 0 : i % 2 === 1 ? entry(i, j) : entry(j, i)));
    const { method, rcond } = expectEveryDigit({ a, b: ones(120).map(random) });
    expect(method).toBe('qr');
    expect(rcond).toBeGreaterThan(1e-4);
  });

  it('where scaling alone makes the matrix look singular', () => {
    for (const s of [1e20, 1e100]) {
      const chain = [
        [1, s, 0],
        [0, 1, s],
        [0, 0, 1],
      ];
      for (const b of [
        [1, 1, 1],
        [1, 0, 0],
        [0, 0, 1],
        [0, 0, 0],
      ]) {
        expectEveryDigit(system(chain, b), `${s} ${b}`);
        expectEveryDigit(system([chain[2], chain[0], chain[1]], [b[2], b[0], b[1]]), `${s} ${b} permuted`);
      }
    }
    expectEveryDigit({ a: matrix(100, (i, j) => (i === j ? 1 : i < j ? -1 : 0)), b: ones(100) });
  });

  it('at the ends of the range', () => {
    const scaled = (s: number) =>
      [
        [3, 1, -1],
        [2, 5, 1],
        [-1, 1, 4],
      ].map((row) => row.map((x) => x * s));
    for (const [s, t] of [
      [3e307, 1e308],
      [1e300, 1e10],
      [1e-300, 1e-300],
      [5e-324, 5e-324],
      [1e-310, 1e-5],
      [1, 1e308],
      [1, 1e-300],
    ]) {
      const b = [t, -t, t];
      const { x } = expectEveryDigit(system(scaled(s), b), `${s} ${t}`);
      const fast = solve(scaled(s), b, { accuracy: 'fast' }).x;
      expect(fast[0] / (x as Float64Array)[0]).toBeCloseTo(1, 14);
    }
    expectEveryDigit(
      system(
        [
          [1e300, 1e-300],
          [1e300, 2e-300],
        ],
        [2, 3],
      ),
    );
    expect(
      solve(
        [
          [1e300, 0],
          [0, 1e-300],
        ],
        [1, 1],
      ).x,
    ).toEqual(Float64Array.of(1 / 1e300, 1 / 1e-300));
  });

  it('in small components too', () => {
    const random = seeded(3);
    for (let trial = 0; trial < 20; trial++) {
      const { a, b } = randomSystem(random, { n: 10, condition: 1e3, solutionSpan: 10 });
      expect(componentwiseError(solve(a, b).x, exactSolution(a, b) ?? expect.unreachable())).toBeLessThan(3e-16);
    }
  });

  it.each([
    ['general', 1e2, 'lu'],
    ['general', 1e12, 'lu'],
    ['definite', 1e2, 'cholesky'],
    ['indefinite', 1e2, 'ldl'],
  ] as const)(
    'on a large %s system of condition %d, which is first factored in single precision',
    (kind, condition, method) => {
      expect(expectEveryDigit(randomSystem(seeded(4), { n: 700, kind, condition })).method).toBe(method);
    },
  );

  it('on larger systems, on either side of the condition at which single precision is given up', () => {
    const [n, random] = [1500, seeded(11)];
    const integer = () => Math.floor(2 ** 20 * (random() - 0.5));
    // A is three times a matrix of integers, so b is exact and x* is k / 3.
    const k = ones(n).map(integer);
    const a = matrix(n, () => 3 * integer());
    for (const nearness of [9, 11, 13, 15]) {
      for (let j = 0; j < n; j++) a.data[1 + j * n] = a.data[j * n] + 3 * (integer() >> nearness);
      const b = new Float64Array(n);
      for (let j = 0; j < n; j++) for (let i = 0; i < n; i++) b[i] += (a.data[i + j * n] / 3) * k[j];
      const { x, digits } = solve(a, b);
      expect(digits).toBe(15);
      expect(x).toEqual(k.map((value) => value / 3));
    }
  });

  it('on the second difference of a million rows', () => {
    const n = 1e6;
    const side = new Float64Array(n - 1).fill(-1);
    const a = BandMatrix.fromDiagonals({ [-1]: side, 0: new Float64Array(n).fill(2), 1: side });
    const { x, digits, method } = solve(a, new Float64Array(n).fill(2));
    expect([digits, method]).toEqual([15, 'tridiagonal']);
    expect(x.findIndex((value, i) => value !== (i + 1) * (n - i))).toBe(-1);
  });
});

describe('the bound', () => {
  it.each(DTYPES)('is never exceeded on %s systems from well-conditioned to singular', (dtype) => {
    const random = seeded(6);
    let refused = 0;
    const trials = isComplex(dtype) ? 400 : 1000;
    for (let trial = 0; trial < trials; trial++) {
      const recipe = {
        n: 2 + Math.floor(random() * (isComplex(dtype) ? 5 : 9)),
        dtype,
        kind: KINDS[trial % KINDS.length],
        condition: 10 ** (random() * (isSingle(dtype) ? 10 : 19)),
        scaling: random() < 0.5 ? 0 : 12 * random(),
        solutionSpan: random() < 0.5 ? undefined : 20 * random(),
      };
      const verdict = judge(randomSystem(random, recipe));
      if (verdict) expect(verdict.error, JSON.stringify(recipe)).toBeLessThanOrEqual(verdict.errorBound);
      else refused++;
      // Only a solution of widely varying size can make a system worse than its matrix.
      const benign = recipe.condition * epsOf(dtype) < 1e-4 && recipe.solutionSpan === undefined;
      if (benign) expect(verdict?.digits, JSON.stringify(recipe)).toBeGreaterThanOrEqual(isSingle(dtype) ? 6 : 14);
    }
    expect(refused / trials).toBeGreaterThan(0.02);
  });

  it.each(ADVERSARIES)('is never exceeded on %s systems, refined or not', (family) => {
    const random = seeded(10);
    for (let trial = 0; trial < 400; trial++) {
      const dtype = DTYPES[trial % 4];
      const s = adversary(random, family, 2 + Math.floor(random() * (isComplex(dtype) ? 3 : 7)), dtype);
      const verdicts = [judge(s), judgeUnrefined(s)];
      if (family === 'asymmetric') verdicts.push(judge(s, { structure: 'ldl' }));
      for (const verdict of verdicts) {
        if (verdict) expect(verdict.error, `trial ${trial}`).toBeLessThanOrEqual(verdict.errorBound);
      }
      if (!verdicts[0] && family !== 'wild') expect(conditionAtSolution(s) * epsOf(dtype)).toBeGreaterThan(1e-4);
    }
  });

  it.each(DTYPES)('holds for each of many right-hand sides in %s, refined or not', (dtype: DType) => {
    const random = seeded(7);
    for (const [kind, n, scaling] of [
      ['general', 4, 0],
      ['general', 37, 3],
      ['indefinite', 21, 0],
      ['triangular', 19, 0],
      ['banded', 30, 2],
    ] as const) {
      const { a } = randomSystem(random, { n, dtype, kind, scaling, condition: isSingle(dtype) ? 1e2 : 1e8 });
      const length = n * widthOf(dtype);
      const b = Matrix.zeros(n, 8, { dtype });
      b.data.set(b.data.map((_, k) => (k < length ? 0 : random() - 0.5)));
      const [auto, extra] = [solve(a, b), solve(a, b, { accuracy: 'extra' })];
      expect(auto.digits).toBeLessThan(extra.digits);
      expect(extra.digits).toBeGreaterThanOrEqual(isSingle(dtype) ? 6 : 15);
      for (let k = 0; k < 8; k++) {
        const exact = refinedSolution(a, columnOf(b, k));
        for (const { x, errorBound } of [auto, extra])
          expect(normwiseError(columnOf(x, k), exact)).toBeLessThanOrEqual(errorBound);
      }
    }
  });

  it('counts the digits that a subnormal solution loses', () => {
    for (const rows of [
      [
        [3, 1],
        [1, 7],
      ],
      [
        [3, 0],
        [0, 7],
      ],
    ]) {
      const verdict = judge(system(rows, [1e-318, 3e-318])) ?? expect.unreachable();
      expect(verdict.error).toBeGreaterThan(1e-8);
      expect(verdict.error).toBeLessThanOrEqual(verdict.errorBound);
    }
  });
});

describe('ERR_SINGULAR', () => {
  it('for singular matrices with a tiny pivot, whatever the right-hand side', () => {
    const random = seeded(8);
    for (let trial = 0; trial < 300; trial++) {
      const n = 3 + (trial % 30);
      const digit = () => Math.floor(19 * random()) - 9;
      const rows = Array.from({ length: n - 1 }, () => Array.from({ length: n }, digit));
      const weights = rows.map(digit);
      rows.push(rows[0].map((_, j) => rows.reduce((sum, row, i) => sum + weights[i] * row[j], 0)));
      for (const b of [rows.map(digit), rows.map((row) => row[0] - row[1]), rows.map(() => 0)]) {
        expect(() => solve(rows, b)).toThrow(singular);
        expect(() => solve(Matrix.from(rows, { dtype: 'float32' }), Float32Array.from(b))).toThrow(singular);
      }
    }
  });

  it('for a singular block that the right-hand side does not touch', () => {
    const a = [
      [1, 2, 3, 0],
      [4, 5, 6, 0],
      [7, 8, 9, 0],
      [0, 0, 0, 1],
    ];
    expect(() => solve(a, [0, 0, 0, 1])).toThrow(singular);
  });

  it('for a large singular matrix with a consistent right-hand side', () => {
    const random = seeded(9);
    const a = matrix(700, () => Math.floor(19 * random()) - 9);
    for (let i = 0; i < 700; i++) a.set(i, 5, 3 * (a.get(i, 1) as number) - 7 * (a.get(i, 600) as number));
    expect(() => solve(a, a.data.slice(0, 700))).toThrow(singular);
  });

  it('unless x is asked for all the same', () => {
    expect(() => solve(hilbert(14), ones(14))).toThrow(expect.objectContaining({ rcond: expect.closeTo(0, 16) }));
    const { x, digits, errorBound } = solve(hilbert(14), ones(14), { onIllConditioned: 'return' });
    expect([digits, errorBound, x.every(Number.isFinite)]).toEqual([0, Infinity, true]);
  });

  it('always for a zero pivot', () => {
    for (const a of [
      [
        [1, 2],
        [2, 4],
      ],
      [
        [1, 0],
        [0, 0],
      ],
      [
        [0, 0],
        [0, 0],
      ],
      [
        [1, 2],
        [0, 0],
      ],
      [
        [1, 3],
        [2, 6],
      ],
    ]) {
      for (const accuracy of ['fast', 'auto'] as const) {
        expect(() => solve(a, [1, 1], { accuracy, onIllConditioned: 'return' })).toThrow(/exactly zero/);
      }
    }
  });

  it('for a solution out of range, with that reason', () => {
    for (const [s, t] of [
      [1e-300, 1e300],
      [1e300, 1e-300],
    ]) {
      for (const a of [
        [
          [s, 0],
          [0, s],
        ],
        [
          [s, s],
          [-s, 2 * s],
        ],
      ])
        expect(() => solve(a, [t, t])).toThrow(/overflows or underflows/);
    }
    expect(() =>
      solve(
        [
          [1e-200, 1e-200],
          [0, 1e-200],
        ],
        [1e200, 0],
        { accuracy: 'fast' },
      ),
    ).toThrow(/overflows/);
  });
});

describe.skipIf(!hasShared)('outside data', () => {
  it('gives every digit on each square matrix', async () => {
    let solved = 0;
    for (const file of readdirSync(sharedPath('data', 'matrices'))) {
      const a = Matrix.from(await readMatrix(sharedPath('data', 'matrices', file)));
      if (a.rows !== a.cols) continue;
      expectEveryDigit({ a, b: ones(a.rows) }, file);
      solved++;
    }
    expect(solved).toBe(11);
  });

  it('reproduces the published solutions and condition', () => {
    const { examples } = JSON.parse(readFileSync(sharedPath('data', 'published-examples.json'), 'utf8'));
    const read = (rows: (number | number[])[][]) =>
      Matrix.from(rows.map((row) => row.map((x) => (typeof x === 'number' ? x : { re: x[0], im: x[1] }))));
    for (const name of ['dgbsvx', 'zposvx', 'zpbsvx', 'dptsvx', 'zptsvx']) {
      const { a, b, printed } = examples[name];
      expect([...solve(read(a), read(b)).x.data]).toEqual([...read(printed.x).data].map((x) => expect.closeTo(x, 11)));
    }
    expect(1 / solve(examples.dgecon.a, [1, 1, 1, 1]).rcond).toBeCloseTo(examples.dgecon.printed.cond, 0);
  });
});
