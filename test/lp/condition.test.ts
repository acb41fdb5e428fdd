import { readFileSync } from 'node:fs';
import {
  type Enclosure,
  explainCondition,
  type LinearProgram,
  lpCondition,
  lpDualDistance,
  lpNorm,
  lpPrimalDistance,
  readMps,
} from 'lapack-native/lp';
import { describe, expect, it } from 'vitest';
import { seeded } from '../support/random.js';
import { hasShared, sharedPath } from '../support/shared.js';
import {
  atMost,
  columnDistances,
  exactNorm,
  expectEncloses,
  type Fraction,
  fraction,
  least,
  rowDistances,
  type TinyProgram,
} from './support/oracle.js';
import { entries, tinyProgram } from './support/programs.js';

const INFINITE = { lower: Infinity, upper: Infinity };
const ZERO = { lower: 0, upper: 0 };
const width = ({ lower, upper }: Enclosure) => (lower === upper ? 0 : 1 - lower / upper);

function exactValues(lp: TinyProgram) {
  const [rows, columns, norm] = [rowDistances(lp), columnDistances(lp), exactNorm(lp)];
  const [p, q] = least([...rows, ...columns]);
  const cond: Fraction = p === 0n ? [1n, 0n] : [norm[0] * q, norm[1] * p];
  return { rows, columns, values: { rhoP: least(rows), rhoD: least(columns), norm, cond } };
}
const KEYS = ['rhoP', 'rhoD', 'norm', 'cond'] as const;

describe('cases worked by hand', () => {
  it.each<[LinearProgram, number[]]>([
    [{ c: [3], a: [[2]], b: [1], rowTypes: ['>='] }, [2, 3, 3, 1.5]],
    [{ c: [1], a: [[1]], b: [1], rowTypes: ['>='], upper: [3] }, [0.5, Infinity, 1, 2]],
    [
      {
        c: [1, 1],
        a: [
          [2, 0],
          [0, 0.5],
        ],
        b: [1, 1],
        rowTypes: ['=', '='],
        lower: -Infinity,
      },
      [0.5, 0.5, 2.5, 5],
    ],
    [{ c: [-3], a: [[2]], b: [1], rowTypes: ['>='], maximize: true }, [2, 3, 3, 1.5]],
  ])('case %#', async (lp, values) => {
    const result = await lpCondition(lp);
    for (const [k, key] of KEYS.entries()) {
      expectEncloses(result[key], fraction(values[k]));
      expect(width(result[key])).toBeLessThan(1e-12);
    }
    expect(await lpPrimalDistance(lp)).toEqual(result.rhoP);
    expect(await lpDualDistance(lp)).toEqual(result.rhoD);
    expect(await lpNorm(lp)).toEqual(result.norm);
  });

  it('names the row of an infeasible program', async () => {
    const result = await lpCondition({
      c: [1],
      a: [[1], [1]],
      b: [9, -1],
      rowTypes: ['<=', '<='],
      rowNames: ['cap', 'debt'],
    });
    expect(result).toMatchObject({ cond: INFINITE, rhoP: { ...ZERO, at: { index: 1, name: 'debt', sign: -1 } } });
    expect(explainCondition(result)).toMatch(/is infinite.*is infeasible, or .* row 'debt'/);
  });

  it('names the variable of an unbounded program', async () => {
    const result = await lpCondition({ c: [1, -1], a: [[1, 0]], b: [1], rowTypes: ['<='] });
    expect(result).toMatchObject({ cond: INFINITE, rhoD: { ...ZERO, at: { index: 1, sign: 1 } } });
    expect(explainCondition(result)).toMatch(/is infinite.*unbounded.*variable at index 1/);
  });

  it('proves a zero whose multipliers have no binary form', async () => {
    const a = [
      [0.7, 1, 0],
      [0, 1, 3],
      [0, 7, 21],
    ];
    expect(
      await lpPrimalDistance({ c: [0, 0, 0], a, b: [1, 1, 7], rowTypes: ['=', '=', '='], lower: -Infinity }),
    ).toMatchObject(ZERO);
  });

  it('tells a tiny distance from zero', async () => {
    const lp = {
      c: [0, 0],
      a: [
        [1, 1],
        [1, 1 + 2 ** -40],
      ],
      b: [1, 1],
      lower: [-Infinity, -Infinity],
      upper: [Infinity, Infinity],
    };
    const rhoP = await lpPrimalDistance({ ...lp, rowTypes: ['=', '='] });
    expectEncloses(rhoP, least(rowDistances({ ...lp, rowTypes: ['=', '='] })));
    expect(width(rhoP)).toBeLessThan(1e-6);
  });

  it('gives a program with no rows and no columns the condition number 0', async () => {
    const result = await lpCondition({ c: [], a: [], b: [], rowTypes: [] });
    expect(result).toEqual({ cond: ZERO, rhoP: INFINITE, rhoD: INFINITE, norm: ZERO });
    expect(explainCondition(result)).toMatch(/is 0/);
  });

  it('explains a finite and an undecided condition number', async () => {
    const lp: LinearProgram = { c: [3], a: [[2]], b: [1], rowTypes: ['>='] };
    expect(explainCondition(await lpCondition(lp))).toMatch(/is about 1.5\. A change of about 2 .* row at index 0/);
    expect(explainCondition(await lpCondition(lp, { uncertainty: 1 }))).toMatch(/may be infinite/);
  });
});

describe('seeded tiny programs against exact arithmetic', () => {
  it.each([
    ['small integers', entries.integers, 120, true],
    ['decimals', entries.decimals, 60, true],
    ['eight decades', entries.decades(-4, 4), 40, true],
    ['sixty decades', entries.decades(-30, 30), 20, false],
    ['the whole range', entries.decades(-323, 308), 10, false],
    ['near overflow', entries.decades(307, 308.2), 10, false],
    ['subnormal numbers', entries.decades(-323.3, -320), 10, false],
  ])('%s', async (_, draw, count, isTight) => {
    const random = seeded(count);
    for (let k = 0; k < count; k++) {
      const lp = tinyProgram(random, draw(random));
      const { rows, columns, values } = exactValues(lp);
      const result = await lpCondition(lp);
      for (const key of KEYS) {
        expectEncloses(result[key], values[key], lp);
        if (isTight && values[key][0] * values[key][1] > 0n) expect(width(result[key])).toBeLessThan(1e-6);
      }
      for (const [{ at, upper }, members] of [
        [result.rhoP, rows],
        [result.rhoD, columns],
      ] as const) {
        expect(atMost(at ? members[at.index] : [1n, 0n], fraction(upper))).toBe(true);
      }
    }
  });

  it.each([1e15, 1e20, 1e30, 1e100, Number.MAX_VALUE])('stays tight when %d stands in for infinity', async (far) => {
    const random = seeded(3);
    for (let k = 0; k < 20; k++) {
      const lp = tinyProgram(random, entries.decimals(random));
      lp.lower = lp.lower.map((bound) => Math.max(bound, -far));
      lp.upper = lp.upper.map((bound) => Math.min(bound, far));
      const { rhoP } = await lpCondition(lp);
      expectEncloses(rhoP, exactValues(lp).values.rhoP, lp);
      if (rhoP.upper > 0 && rhoP.upper < Infinity) expect(width(rhoP)).toBeLessThan(1e-6);
    }
  });

  it.each([-1000, 1000])('keeps the condition number when all data is scaled by 2^%i', async (power) => {
    const scaled = (x: number[]) => x.map((entry) => entry * 2 ** power);
    const { cond } = await lpCondition({
      c: scaled([1, 1]),
      a: [scaled([2, 0]), scaled([0, 0.5])],
      b: scaled([1, 1]),
      rowTypes: ['=', '='],
      lower: -Infinity,
    });
    expectEncloses(cond, [5n, 1n]);
    expect(width(cond)).toBeLessThan(1e-9);
  });

  it('covers every program within the uncertainty', async () => {
    const random = seeded(3);
    for (let k = 0; k < 30; k++) {
      const lp = tinyProgram(random, entries.integers(random));
      const result = await lpCondition(lp, { uncertainty: 1 / 16 });
      for (const bias of [0, 0.5, 0.5, 1]) {
        const move = (x: number[]) => x.map((entry) => entry * (random() < bias ? 17 / 16 : 15 / 16));
        const { values } = exactValues({ ...lp, a: lp.a.map(move), b: move(lp.b), c: move(lp.c) });
        for (const key of KEYS) expectEncloses(result[key], values[key], lp);
      }
    }
    const { rhoP } = await lpCondition({ c: [3], a: [[2]], b: [1], rowTypes: ['>='] }, { uncertainty: 1 / 16 });
    expect(rhoP).toMatchObject({ lower: 1.875, upper: 2.125 });
  });
});

describe.skipIf(!hasShared)('NETLIB', () => {
  const read = () => JSON.parse(readFileSync(sharedPath('data/lp/expected.json'), 'utf8'));
  const expected: Record<string, { rhoP: number; rhoD: number; norm: number[] }> = hasShared ? read() : { absent: {} };

  it.each(Object.entries(expected))('%s', async (name, { rhoP, rhoD, norm }) => {
    const result = await lpCondition(await readMps(sharedPath(`data/lp/${name}.mps`)));
    for (const [got, value] of [
      [result.rhoP, rhoP],
      [result.rhoD, rhoD],
    ] as const) {
      // The expected values were computed in floating point, to about 1e-7.
      expect(got.lower).toBeLessThanOrEqual(value * (1 + 1e-7));
      expect(got.upper).toBeGreaterThanOrEqual(value * (1 - 1e-7));
      expect(width(got)).toBeLessThan(1e-8);
    }
    expect(result.norm.lower).toBeGreaterThanOrEqual(norm[0] * (1 - 1e-12));
    expect(result.norm.upper).toBeLessThanOrEqual(norm[1] * (1 + 1e-12));
  });
});
