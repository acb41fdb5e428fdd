import { balance, type Complex, Matrix, matmul, type Qz, qz, schur } from 'lapack-native';
import { describe, expect, test } from 'vitest';
import {
  abs,
  type Dense,
  diag,
  expectClose,
  identity,
  multiply,
  product,
  randomMatrices,
} from '../../support/dense.js';
import { expectError } from '../../support/errors.js';
import { type Precision, precisions } from '../../support/precisions.js';
import { seeded } from '../../support/random.js';
import { given, huge, plain, squares } from '../support.js';
import { disguise, kinds, randomUnits } from '../units.js';

const REGIONS = {
  lhp: (z: Complex) => z.re < 0,
  rhp: (z: Complex) => z.re > 0,
  iuc: (z: Complex) => abs(z) < 1,
  ouc: (z: Complex) => abs(z) > 1,
};
const SORTS = Object.keys(REGIONS) as (keyof typeof REGIONS)[];

/** Expects A = Q·S·Zᴴ on a few vectors, with unitary Q and Z and no two neighbours below S's diagonal. */
function expectForm(p: Precision, a: Dense, [q, s, z]: Dense[], below: number): void {
  const v = randomMatrices(p).general(a.rows, 2);
  expectClose(p, q.times(s.times(z.H.times(v))), a.times(v), a.norm() * v.norm());
  for (const u of [q, z]) expectClose(p, u.H.times(u.times(v)), v);
  expect(s.minus(s.band(below, Infinity)).norm()).toBe(0);
  expect(s.diagonal(-1).some((x, k, all) => k > 0 && abs(x) > 0 && abs(all[k - 1]) > 0)).toBe(false);
}

/** The eigenvalues of the diagonal blocks, from their traces and determinants. */
function blockValues(t: Dense): Complex[] {
  const values = t.diagonal();
  t.diagonal(-1).forEach((below, k) => {
    if (below.re === 0) return;
    const im = Math.sqrt(Math.abs(below.re)) * Math.sqrt(Math.abs(t.get(k, k + 1).re));
    values.splice(k, 2, { re: values[k].re, im }, { re: values[k].re, im: -im });
  });
  return values;
}

const firstOf = (values: Complex[], count: number): boolean[] => values.map((_, k) => k < count);

describe.each(precisions)('$dtype', (p) => {
  const { general } = randomMatrices(p, 3);
  const below = p.complex ? 0 : 1;

  function expectQz(a: Dense, b: Dense, form: Qz): Complex[] {
    const [s, t, q, z] = [form.s, form.t, form.q, form.z].map(plain);
    expect(form.s.dtype).toBe(p.dtype);
    expectForm(p, a, [q, s, z], below);
    expectForm(p, b, [q, t, z], 0);
    const values = form.values.toArray();
    values.forEach((value, k) => {
      if (!Number.isFinite(value.re)) expect(abs(t.get(k, k))).toBe(0);
      else if (p.complex || value.im === 0) expectClose(p, product(value, t.get(k, k)), s.get(k, k));
    });
    return values;
  }

  // The largest needs several windows, and several groups of eigenvalues.
  const cases = [...squares(p), { name: 'large', a: general(p.single ? 20 : 70).scale(1 / 4) }];

  test.each(cases)('schur puts what sort picks first: $name', ({ a }) => {
    for (const sort of a.rows > 10 ? SORTS.slice(0, 1) : SORTS) {
      const { t, z, count } = schur(given(p, a.T).transpose(), { sort });
      expectForm(p, a, [z, t, z].map(plain), below);
      const values = blockValues(plain(t));
      // Rounding may move a zero to either side.
      if (values.every((x) => abs(x) > 1e-4 * a.norm()))
        expect(values.map(REGIONS[sort])).toEqual(firstOf(values, count));
    }
  });

  test.each(cases)('qz puts what sort picks first: $name', ({ a }) => {
    const b = general(a.rows).scale(a.rows > 10 || a.norm() === 0 ? 1 : 2 ** Math.round(Math.log2(a.norm())));
    if (a.rows < 10) expectQz(a, b, qz(given(p, a), given(p, b)));
    for (const sort of a.rows > 10 ? SORTS.slice(0, 1) : SORTS) {
      const form = qz(given(p, a.T).transpose(), given(p, b), { sort });
      const values = expectQz(a, b, form);
      if (values.every((x) => abs(x) > 1e-4)) expect(values.map(REGIONS[sort])).toEqual(firstOf(values, form.count));
    }
  });

  test('qz sorts a pencil whose multiple zero is scattered across the axis', () => {
    for (let trial = 0; trial < 24; trial++) {
      const [a, b] = [plain(given(p, general(7, 2).times(general(2, 7)))), general(7)];
      const form = qz(given(p, a), given(p, b), { sort: 'lhp' });
      const misplaced = expectQz(a, b, form).filter((x, k) => abs(x) > 1e-2 && x.re < 0 !== k < form.count);
      expect(misplaced).toEqual([]);
    }
  });

  test('an infinite eigenvalue lies outside the circle and in neither half-plane', () => {
    for (let trial = 0; trial < 8; trial++) {
      const [u, v] = [0, 1].map(() => plain(schur(given(p, general(6))).z));
      const [a, b] = [diag([1, -2, 3, 1, -0.5, 1]), diag([0, 1, 1, 0, 1, 4])].map((x) =>
        plain(given(p, multiply(u, x, v))),
      );
      for (const [sort, count] of [
        ['lhp', 2],
        ['rhp', 2],
        ['iuc', 2],
        ['ouc', 4],
      ] as const) {
        const form = qz(given(p, a), given(p, b), { sort });
        const infinite = expectQz(a, b, form).flatMap(({ re }, k) => (re === Infinity ? [k < count] : []));
        expect([form.count, infinite]).toEqual([count, [sort === 'ouc', sort === 'ouc']]);
      }
    }
  });

  test('sort sees eigenvalues at their true scale', () => {
    const [a, b] = [diag([1, 3]).scale(huge(p)), identity(2).scale(huge(p) / 16)].map((x) => given(p, x));
    expect(qz(a, b, { sort: ({ re }) => re > 40 }).values.get(0).re).toBeCloseTo(48, 4);
    expect(schur(a, { sort: ({ re }) => re > 2 * huge(p) }).count).toBe(1);
  });

  test('balance is an exact similarity that undoes a change of units', () => {
    const random = seeded(7);
    const disguised = Object.values(kinds(p, 9)).map((make) => disguise(make(7), randomUnits(random, 7, 10)));
    for (const a of [...squares(p).map((specimen) => specimen.a), ...disguised]) {
      const [b, t] = Object.values(balance(given(p, a.T).transpose())).map(plain);
      expect(a.times(t).minus(t.times(b)).norm()).toBe(0);
      for (const line of [t, t.T].flatMap((x) => Array.from({ length: x.cols }, (_, j) => x.column(j)))) {
        expect(line.entries.filter((x) => abs(x) > 0).map((x) => Math.abs(Math.log2(x.re) % 1))).toEqual([0]);
      }
    }
    expect(disguised[0].norm()).toBeGreaterThan(1000);
    expect(plain(balance(given(p, disguised[0])).b).norm()).toBeLessThan(14);
  });
});

describe('a sort function', () => {
  const a = Matrix.from([
    [3, 1, 1],
    [0, 0, -2],
    [0, 2, 0],
  ]);
  const eye = Matrix.identity(3);

  test('that picks half of a conjugate pair gets both, unless the matrix is complex', async () => {
    for (const sort of [({ im }: Complex) => im > 0, ({ im }: Complex) => im < 0]) {
      const { t, count } = await schur.async(a, { sort });
      expect(count).toBe(2);
      expect(t.get(2, 2)).toBeCloseTo(3, 13);
      const form = await qz.async(a, eye, { sort });
      expect([form.count, Math.round(form.values.get(2).re)]).toEqual([2, 3]);
      expect(schur(Matrix.from(a, { dtype: 'complex128' }), { sort }).count).toBe(1);
    }
  });

  test('is asked once for each eigenvalue, and may use the library', () => {
    const seen: number[] = [];
    schur(a, { sort: ({ re }) => seen.push(matmul([[re]], [2])[0]) > 1 });
    expect(seen).toEqual([6, 0, 0]);
  });

  test('may throw', async () => {
    const error = new RangeError('mine');
    const sort = (): boolean => {
      throw error;
    };
    expect(() => schur(a, { sort })).toThrow(error);
    await expect(schur.async(a, { sort })).rejects.toBe(error);
    await expect(qz.async(a, eye, { sort })).rejects.toBe(error);
  });

  test('must answer yes or no', () => {
    expectError(() => schur(a, { sort: (async () => false) as never }), 'ERR_INVALID_ARGUMENT', /returned a promise/);
    expectError(() => qz(a, eye, { sort: (() => -1) as never }), 'ERR_INVALID_ARGUMENT', /true or false/);
    expectError(() => schur(a, { sort: 'left' as never }), 'ERR_INVALID_ARGUMENT', /'lhp'.*but got 'left'/);
  });
});

test('only a sorted form has a count', () => {
  expect([Object.keys(schur([[1]])), 'count' in qz([[1]], [[1]])]).toEqual([['t', 'z'], false]);
});

test('qz keeps a tiny entry of a triangular B, and does not sort a singular pencil', () => {
  const { diagonal } = Matrix;
  expect(qz(diagonal([1, 1]), diagonal([1, 2 ** -80])).values.get(1).re).toBe(2 ** 80);
  const [a, b] = [diagonal([0, -1]), diagonal([0, 1])];
  expect(qz(a, b).values.get(0).re).toBeNaN();
  expectError(() => qz(a, b, { sort: 'lhp' }), 'ERR_SINGULAR', /singular for every λ/);
  expectError(() => qz(a, [[1]]), 'ERR_INVALID_ARGUMENT', /B must be 2×2/);
});
