import { BandMatrix, ComplexVector, type DType, lu, Matrix, matmul, solve, type VectorLike } from 'lapack-native';
import { describe, expect, expectTypeOf, it } from 'vitest';
import { createData, DTYPES, isComplex, isSingle, widthOf } from '../../../lib/matrix/dtype.js';
import { vectorOf } from '../../../lib/matrix/input.js';
import { toVector } from '../../../lib/matrix/output.js';
import { family } from '../../../lib/routines/family.js';
import { runScript } from '../../support/child.js';
import { type Exact, exactSolution, refinedSolution } from '../../support/exact.js';
import { growing, HARD_FAMILIES, hardSystem, isTrue, unless } from '../../support/exact-escalation.js';
import { KINDS, randomSystem } from '../../support/exact-systems.js';
import { seeded } from '../../support/random.js';

const VERIFIED = { accuracy: 'verified' } as const;

type Result = Record<'x' | 'lower' | 'upper', VectorLike> & { errorBound: number };

const dataOf = (v: VectorLike) => vectorOf(v, 'v').data;

function expectTrue(result: Result, exact: Exact | undefined): void {
  if (!exact) throw new Error('A singular matrix was verified.');
  expect(result).toSatisfy(() => isTrue(result, exact));
}

const attempt = (a: Parameters<typeof solve>[0], b: VectorLike) =>
  unless(
    'ERR_NOT_VERIFIED',
    () => solve(a, b, { ...VERIFIED, onIllConditioned: 'return' }) as Result & { digits: number },
  );

function filled(dtype: DType, count: number, entry: (k: number) => number) {
  return createData(dtype, count).map((_, k) => entry(k));
}

const square = (dtype: DType, n: number, entry: (k: number) => number) =>
  Matrix.wrap(filled(dtype, n * n, entry), n, n, { dtype });

function randomBand(random: () => number, dtype: DType, n: number, kl: number, ku: number, shift = 0) {
  const diagonals: Record<number, VectorLike> = {};
  for (let d = -kl; d <= ku; d++) {
    diagonals[d] = toVector(
      filled(dtype, n - Math.abs(d), () => random() - 0.5 + (d === 0 ? shift : 0)),
      dtype,
    );
  }
  return BandMatrix.fromDiagonals(diagonals);
}

describe.each(DTYPES)('%s', (dtype) => {
  const most = isSingle(dtype) ? 7 : 15;

  it.each(KINDS)('encloses every digit of %s systems, however they are scaled', (kind) => {
    const random = seeded(1);
    for (let trial = 0; trial < 18; trial++) {
      const { a, b } = randomSystem(random, {
        n: 1 + (trial % 9),
        dtype,
        kind,
        condition: 10 ** ((isSingle(dtype) ? 6 : 12) * random()),
        scaling: [0, 3, isSingle(dtype) ? 12 : 100][trial % 3],
        solutionSpan: trial % 2 ? 10 : undefined,
      });
      const result = solve(a, b, VERIFIED);
      expectTrue(result, exactSolution(a, b));
      expect(result.digits).toBe(most);
    }
  });

  it('is true or refuses, on both sides of the condition that it can bear', () => {
    const random = seeded(2);
    const outcomes = Array.from({ length: 60 }, (_, trial) => {
      const { a, b } = randomSystem(random, { n: 2 + (trial % 7), dtype, condition: 10 ** (13 + trial / 10) });
      const result = attempt(a, b);
      if (result) expectTrue(result, exactSolution(a, b));
      return result;
    });
    expect(outcomes.filter(Boolean).length).toBeGreaterThan(15);
  });

  it('is true for entries from all over the range, subnormal ones included', () => {
    const random = seeded(3);
    const [least, greatest] = isSingle(dtype) ? [-149, 127] : [-1074, 1023];
    const ranges = [
      [least, greatest],
      [least, least + 30],
      [greatest - 3, greatest],
      [-3, 3],
    ];
    let proved = 0;
    for (let trial = 0; trial < 320; trial++) {
      const entry =
        ([from, to]: number[]) =>
        () =>
          random() < 0.15 ? 0 : (4 * random() - 2) * 2 ** Math.round(from + (to - from) * random());
      const n = 1 + (trial % (isComplex(dtype) ? 3 : 5));
      const a = square(dtype, n, entry(ranges[trial % 4]));
      const b = toVector(filled(dtype, n, entry(ranges[(trial >> 2) % 4])), dtype);
      const result = attempt(a, b);
      if (result) expectTrue(result, exactSolution(a, b));
      if (result) proved++;
    }
    expect(proved).toBeGreaterThan(260);
  });

  it('never verifies a singular matrix', () => {
    const random = seeded(4);
    const width = widthOf(dtype);
    for (const n of [...Array.from({ length: 40 }, (_, k) => 2 + (k % 10)), 40, 150]) {
      const a = square(dtype, n, () => Math.round(200 * random() - 100));
      const weights = Array.from({ length: n - 1 }, () => Math.round(10 * random() - 5));
      for (let i = 0; i < width * n; i++) {
        a.data[i] = weights.reduce((sum, weight, j) => sum + weight * a.data[i + width * n * (j + 1)], 0);
      }
      const scales = Array.from({ length: n }, () => 2 ** Math.round(40 * random() - 20));
      a.data.set(a.data.map((value, k) => value * scales[Math.floor(k / width) % n]));
      // Both systems have solutions.
      expect(attempt(a, toVector(a.data.slice(0, width * n), dtype))).toBeUndefined();
      expect(attempt(a, new Float32Array(n))).toBeUndefined();
    }
  });

  it.each([
    [0, 0],
    [1, 1],
    [3, 0],
    [0, 2],
    [2, 5],
    [9, 6],
  ])('encloses the solution of a band with %i and %i diagonals', (kl, ku) => {
    const random = seeded(5);
    const a = randomBand(random, dtype, 200, kl, ku, kl * ku === 0 ? 1.5 : 0.4);
    const b = toVector(
      filled(dtype, 200, () => random() - 0.5),
      dtype,
    );
    const result = solve(a, b, VERIFIED);
    expectTrue(result, refinedSolution(Matrix.from(a, { dtype: isComplex(dtype) ? 'complex128' : 'float64' }), b));
    expect(result.digits).toBe(most);
  });

  describe('with a wrong inverse and a wrong solution, it widens or fails', () => {
    const verify = family('verifybymodel');
    const ERRORS = [0, 1e-12, 1e-6, 1e-3, 1e-2, 0.1, 0.5, 3];

    function corrupt(random: () => number, a: Matrix | BandMatrix, b: VectorLike, exact: Exact | undefined) {
      const [kl, ku] = a instanceof BandMatrix ? [a.kl, a.ku] : [0, 0];
      const alayout = a instanceof BandMatrix ? 'B' : 'C';
      const start = exact ? dataOf(solve(a, b).x) : dataOf(b);
      return ERRORS.flatMap((error) =>
        [0, 1, 60].map((steps) => {
          const wrong = (data: typeof start, by: number) => data.map((value) => value * (1 + by * (random() - 0.5)));
          const x = wrong(start, [1e-4, 10, 1e30, Number.NaN][Math.floor(4 * random() ** 2)]);
          const system = { alayout, n: a.rows, kl, ku, a: a.data, b: dataOf(b) } as const;
          const out = verify.now(dtype, { ...system, x, steps, model: wrong(a.data, error) });
          if (out.info !== 0) return undefined;
          const [y, lower, upper] = [out.x, out.lower, out.upper].map((data) => toVector(data, dtype));
          expectTrue({ x: y, lower, upper, errorBound: out.bound }, exact);
          return out.bound;
        }),
      );
    }

    it('in full storage', () => {
      const random = seeded(6);
      const bounds = [1, 2, 3, 5, 8].flatMap((n) => {
        const { a, b } = randomSystem(random, { n, dtype, condition: n ** 2 });
        return corrupt(random, a, b, exactSolution(a, b));
      });
      expect(bounds).toContain(undefined);
      expect(bounds.some((bound) => bound !== undefined && bound > 1e-3 && bound < 1)).toBe(true);
      const singular = square(dtype, 3, (k) => 1 + k);
      expect(
        corrupt(
          random,
          singular,
          toVector(
            filled(dtype, 3, () => 1),
            dtype,
          ),
          undefined,
        ).some(Boolean),
      ).toBe(false);
    });

    it('in band storage', () => {
      const random = seeded(7);
      const a = randomBand(random, dtype, 128, 2, 1, 0.7);
      const b = toVector(
        filled(dtype, 128, () => random() - 0.5),
        dtype,
      );
      const exact = refinedSolution(Matrix.from(a, { dtype: isComplex(dtype) ? 'complex128' : 'float64' }), b);
      expect(corrupt(random, a, b, exact).some((bound) => bound !== undefined && bound > 1e-5)).toBe(true);
      // The rows of this one sum to zero, and those of the matrices that are factored do not.
      const side = toVector(
        filled(dtype, 127, () => -1),
        dtype,
      );
      const main = toVector(
        filled(dtype, 128, (k) => (Math.floor(k / widthOf(dtype)) % 127 === 0 ? 1 : 2)),
        dtype,
      );
      const singular = BandMatrix.fromDiagonals({ [-1]: side, 0: main, 1: side });
      expect(corrupt(random, singular, b, undefined).filter((bound) => bound !== undefined)).toEqual([]);
    });
  });
});

it.each([
  [300, 'float64'],
  [100, 'complex128'],
] as const)('proves 15 digits at condition 1e12 and n = %i in %s', (n, dtype) => {
  for (const seed of [1, 2, 3]) {
    const { a, b } = randomSystem(seeded(seed), { n, dtype, condition: 1e12 });
    const result = solve(a, b, VERIFIED);
    expect(result.digits).toBe(15);
    if (seed === 1) expectTrue(result, refinedSolution(a, b));
  }
});

it.each(DTYPES)('proves 14 digits, or 6, wherever the default gives them, in %s', (dtype) => {
  const random = seeded(8);
  const most = isSingle(dtype) ? 7 : 15;
  const systems = [
    ...[70, 110, 150, 190, 230].map((n) => growing(random, n, dtype)),
    ...Array.from({ length: 160 }, (_, k) => hardSystem(random, HARD_FAMILIES[k % 8], 2 + (k % 11), dtype)),
    ...[14.5, 15, 15.5, 16].map((d) => randomSystem(random, { n: 60, dtype, condition: 10 ** (d - 15 + most) })),
  ].filter(({ a, b }) => (unless('ERR_SINGULAR', () => solve(a, b).digits) ?? 0) >= most - 1);
  expect(systems.length).toBeGreaterThan(80);
  for (const [k, { a, b }] of systems.entries()) {
    const result = solve(a, b, VERIFIED);
    expect(result.digits).toBeGreaterThanOrEqual(most - 1);
    if (k === 0 || a.rows <= 4) expectTrue(result, k === 0 ? refinedSolution(a, b) : exactSolution(a, b));
  }
});

it.each([
  {
    a: [
      [1, 1e20, 0],
      [0, 1, 1e20],
      [0, 0, 1],
    ],
    b: [0.1, 0.2, 0.3],
  },
  {
    a: [
      [3e-300, 0],
      [0, 3e300],
    ],
    b: [1, 1],
  },
  {
    a: [
      [3, 0],
      [0, 3],
    ],
    b: [1e300, 1e-300],
  },
  {
    a: [
      [1.7e308, 1.6e308],
      [1.5e308, -1.7e308],
    ],
    b: [1.7e308, 1e308],
  },
  {
    a: [
      [5e-324, 1e-323],
      [1.5e-323, -5e-324],
    ],
    b: [5e-324, 0],
  },
])('encloses each component to its last digit for $a', ({ a, b }) => {
  const result = solve(a, b, VERIFIED);
  expectTrue(result, exactSolution(a, b));
  for (const [i, x] of result.x.entries()) expect(result.upper[i] - result.lower[i]).toBeLessThan(5e-16 * Math.abs(x));
});

it('proves a solution exact when it is', () => {
  const a = [
    [2, 1],
    [1, 3],
  ];
  for (const [b, x] of [
    [
      [4, 7],
      [1, 2],
    ],
    [
      [0, 0],
      [0, 0],
    ],
    [
      [2, 1],
      [1, 0],
    ],
  ]) {
    const exact = Float64Array.from(x);
    expect(solve(a, b, VERIFIED)).toMatchObject({ x: exact, lower: exact, upper: exact, errorBound: 0, digits: 15 });
  }
});

it('proves in double precision what single precision takes for singular', () => {
  const a = Matrix.from(
    [
      [3, 1],
      [1, 1 / 3],
    ],
    { dtype: 'float32' },
  );
  const b = Float32Array.of(1, 0);
  const result = solve(a, b, VERIFIED);
  expectTrue(result, exactSolution(a, b));
  expect(result.digits).toBe(7);
  expectTypeOf(result.lower).toEqualTypeOf<Float32Array>();
});

it('refuses a solution out of range, or encloses it on request', () => {
  for (const [a, b, lower, upper] of [
    [1e-300, 1e300, Number.MAX_VALUE, Infinity],
    [1e300, 1e-300, 0, 5e-324],
  ]) {
    expect(() => solve([[a]], [b], VERIFIED)).toThrow(/no digit of x could be proved/);
    expect(attempt([[a]], [b])).toMatchObject({
      digits: 0,
      lower: Float64Array.of(lower),
      upper: Float64Array.of(upper),
    });
  }
});

it.each([
  [14, lu],
  [70, undefined],
] as const)('proves %i blocks of a band whose pivots grow, in its own storage', (blocks, factor) => {
  const [w, n] = [70, 70 * blocks];
  const a = BandMatrix.zeros({ rows: n, cols: n, kl: w - 1, ku: w - 1 });
  for (let i = 0; i < n; i++) {
    const first = i - (i % w);
    for (let j = first; j <= i; j++) a.set(i, j, j < i ? -1 : 1);
    a.set(i, first + w - 1, 1 + (i % 7) / 8);
  }
  const x = filled('float64', n, (i) => (i % 11) - 5.5);
  const result = factor ? factor(a).solve(matmul(a, x), VERIFIED) : solve(a, matmul(a, x), VERIFIED);
  expect(result).toMatchObject({ x, digits: 15 });
});

describe('a band too large to expand', () => {
  const n = 20_000;
  const secondDifference = (end: number) => {
    const [main, side] = [new Float64Array(n).fill(2), new Float64Array(n - 1).fill(-1)];
    main[0] = main[n - 1] = end;
    return BandMatrix.fromDiagonals({ [-1]: side, 0: main, 1: side });
  };

  it('is verified as a band', () => {
    const result = solve(
      secondDifference(2),
      Float64Array.from({ length: n }, (_, i) => +(i === 0)),
      VERIFIED,
    );
    const numerators = Array.from({ length: n }, (_, i) => BigInt(n - i));
    expectTrue(result, { numerators, denominator: BigInt(n + 1), complex: false });
    expect(result).toMatchObject({ digits: 15, method: 'tridiagonal' });
  });

  it('is verified at a condition number of 4e13', () => {
    const diagonals = [1, -4, 6, -4, 1].map((value, k) => [
      k - 2,
      new Float64Array(6000 - Math.abs(k - 2)).fill(value),
    ]);
    const a = BandMatrix.fromDiagonals(Object.fromEntries(diagonals));
    const b = filled('float64', 6000, seeded(12));
    const result = solve(a, b, VERIFIED);
    expectTrue(result, refinedSolution(a, b));
    expect(result.digits).toBe(15);
  });

  it('is refused if it is singular, with the way to a stronger proof', () => {
    expect(() => solve(secondDifference(1), new Float64Array(n), VERIFIED)).toThrow(/in band storage; Matrix.from/);
    // Its rows sum to zero, but rounding leaves it a last pivot.
    const random = seeded(9);
    const [sub, sup] = [0, 0].map(() => Float64Array.from({ length: n - 1 }, () => 1000 + Math.floor(9 * random())));
    const main = Float64Array.from({ length: n }, (_, i) => -(sub[i - 1] ?? 0) - (sup[i] ?? 0));
    expect(attempt(BandMatrix.fromDiagonals({ [-1]: sub, 0: main, 1: sup }), main)).toBeUndefined();
  });
});

it('takes a matrix b, any layout and mixed types, and gives the same in the background', async () => {
  const random = seeded(10);
  const a = Matrix.wrap(filled('float32', 25, random), 5, 5, { layout: 'row' });
  const b = Matrix.wrap(filled('complex128', 30, random), 5, 6, { layout: 'row', dtype: 'complex128' });
  const result = solve(a, b, VERIFIED);
  expectTypeOf(result.upper).toEqualTypeOf<Matrix<'complex128'>>();
  for (let k = 0; k < 6; k++) {
    const column = (m: Matrix) => ComplexVector.from(m.toArray().map((row) => row[k]));
    const [x, lower, upper] = [result.x, result.lower, result.upper].map(column);
    expectTrue({ x, lower, upper, errorBound: result.errorBound }, exactSolution(a, column(b)));
  }
  const pending = solve.async(a, b, VERIFIED);
  a.data.fill(0);
  b.data.fill(0);
  expect(await pending).toEqual(result);
});

it('takes empty systems, and judges bad input as any solve does', async () => {
  expect(solve([], [], VERIFIED)).toMatchObject({ lower: new Float64Array(0), errorBound: 0 });
  expect(solve([[2]], [[]], VERIFIED).upper).toMatchObject({ rows: 1, cols: 0 });
  expect(attempt([[0]], [[]] as never)).toBeUndefined();
  expect(() =>
    solve(
      [
        [1, Number.NaN],
        [0, 1],
      ],
      [1, 1],
      VERIFIED,
    ),
  ).toThrow('A[0][1] holds NaN');
  expect(() =>
    solve(
      [
        [1, 2],
        [2, 1],
      ],
      [1, 1],
      { ...VERIFIED, structure: 'cholesky' },
    ),
  ).toThrow(/positive definite/);
  await expect(
    solve.async(
      [
        [1, 2],
        [2, 4],
      ],
      [1, 2],
      VERIFIED,
    ),
  ).rejects.toMatchObject({ code: 'ERR_NOT_VERIFIED', rcond: 0 });
});

it.each(['avx2', 'scalar'])('is true on the %s kernels', async (simd) => {
  const random = seeded(11);
  const systems = [1, 1e-160, 1e150].flatMap((scale) =>
    [7, 13].map((n) => {
      const { a, b } = randomSystem(random, { n, condition: 1e13, scaling: 10 });
      return { a: (a.toArray() as number[][]).map((row) => row.map((value) => value * scale)), b: [...dataOf(b)] };
    }),
  );
  const script = `import { solve } from 'lapack-native';
    const results = ${JSON.stringify(systems)}.map(({ a, b }) => solve(a, b, { accuracy: 'verified' }));
    console.log(JSON.stringify(results, (_, value) => (value instanceof Float64Array ? [...value] : value)));`;
  const { stdout } = await runScript(script, { env: { LAPACK_NATIVE_SIMD: simd } });
  for (const [k, { a, b }] of systems.entries()) {
    expectTrue(JSON.parse(stdout)[k], exactSolution(a, b));
    expect(JSON.parse(stdout)[k].digits).toBe(15);
  }
});
