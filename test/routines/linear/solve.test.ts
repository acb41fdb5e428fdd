import { describe, expect, it } from 'vitest';
import { onMkl } from '../../support/backend.js';
import { type Dense, identity, randomMatrices } from '../../support/dense.js';
import { D, named, precisions, routines, Z } from '../../support/precisions.js';
import { toFull, toVector } from '../../support/storage.js';
import { type Args, expectSolves, factor, n, nrhs, offDiagonal, type System, solution, systems } from './systems.js';

const ldb = n + 2;

function expectSolver(s: System, verb: string, args: Args): void {
  const a = s.a.op(args.trans ?? 'N');
  const b = a.times(solution(s.p));
  const result = s.call(verb, { ...args, nrhs, b: toFull(s.p, b, { ld: ldb }), ldb });
  expect(result.info).toBe(0);
  expectSolves(s.p, a, result.b, b, ldb);
}

const withoutRowAndColumn = (a: Dense, k: number): Dense => a.map((z, i, j) => (i === k || j === k ? 0 : z));

describe('simple drivers', () => {
  it.each(systems('ge gb gt po pp pb pt sy sp'))('$name solves, and reports a singular matrix', (s) => {
    expectSolver(s, 'sv', s.storeToFactor(s.a));
    const b = toFull(s.p, solution(s.p));
    expect(s.call('sv', { ...s.storeToFactor(withoutRowAndColumn(s.a, 0)), nrhs, b }).info).toBeGreaterThan(0);
  });

  it.each(systems('sy'))('$name solves with the other pivoting strategies', (s) => {
    const variants = ['_rk', '_aa', '_aa_2stage', ...(s.name.includes('Hermitian') ? [] : ['_rook'])];
    for (const variant of variants) expectSolver(s, `sv${variant}`, s.store(s.a));
  });
});

describe('factoring, then solving', () => {
  it.each(systems())('$name', (s) => {
    const factors = factor(s);
    for (const trans of s.transposes) expectSolver(s, 'trs', { ...factors, ...trans, ...offDiagonal(s) });
  });

  it.each(systems('sy'))('$name with the other pivoting strategies', (s) => {
    expectSolver(s, 'trs_3', factor(s, '_rk'));
    for (const variant of ['_rook', '_aa', '_aa_2stage']) expectSolver(s, `trs${variant}`, factor(s, variant));
  });

  it.each(systems('sy'))('$name in two stages, with a band narrower than the matrix', (s) => {
    for (const ltb of [4 * n, 7 * n + 3]) {
      const { a, tb, ipiv, ipiv2 } = s.call('trf_aa_2stage', { ...s.store(s.a), ltb });
      // MKL keeps to one diagonal at this order.
      expect(tb[0]).toBe(ltb === 4 * n || onMkl() ? 1 : 2);
      expectSolver(s, 'trs_aa_2stage', { a, tb, ltb, ipiv, ipiv2 });
    }
  });

  it.each(systems('sy'))('$name by trs2, which puts the factors back', (s) => {
    const factors = factor(s);
    expect(Math.min(...factors.ipiv), 'a 2×2 pivot').toBeLessThan(0);
    const before = factors.a.slice();
    expectSolver(s, 'trs2', factors);
    expect(factors.a).toEqual(before);
  });

  it.each(systems('pt').filter((s) => s.p.complex))('$name from the superdiagonal', (s) => {
    const { d, e } = s.call('trf', { ...s.store(s.a), e: toVector(s.p, s.a.diagonal(1)) });
    expectSolver(s, 'trs', { uplo: 'U', d, e });
  });

  it.each(systems('tr tp tb').filter((s) => s.shape.diag === 'N'))('$name names a zero on the diagonal', (s) => {
    const b = toFull(s.p, solution(s.p));
    expect(s.call('trs', { trans: 'N', ...s.store(withoutRowAndColumn(s.a, 2)), nrhs, b }).info).toBe(3);
  });
});

describe.each([
  { p: D, prefix: 'ds' },
  { p: Z, prefix: 'zc' },
])('mixed precision, $prefix', ({ p, prefix }) => {
  const random = randomMatrices(p);
  const b = random.general(n, nrhs);

  it.each([
    { kind: 'ge', a: random.dominant(n), uplo: undefined },
    { kind: 'po', a: random.positiveDefinite(n), uplo: 'U' },
    { kind: 'po', a: random.positiveDefinite(n), uplo: 'L' },
  ])('$kind $uplo refines, or falls back to double precision', ({ kind, a, uplo }) => {
    const solve = (matrix: Dense): Args =>
      named(`${prefix}${kind}sv`)({ ...(uplo && { uplo }), n, nrhs, a: toFull(p, matrix, { uplo }), b: toFull(p, b) });

    const refined = solve(a);
    expect(refined.iter).toBeGreaterThan(0);
    expect(refined.a).toEqual(toFull(p, a, { uplo }));
    expectSolves(p, a, refined.x, b);

    const huge = a.scale(1e60);
    const fallen = solve(huge);
    expect(fallen.iter).toBe(-2);
    expectSolves(p, huge, fallen.x, b);
  });
});

it.each(precisions)('$letter gtsv takes no right-hand side, and leaves b alone', (p) => {
  const [dl, d, du] = [-1, 0, 1].map((k) => toVector(p, identity(3).scale(2).diagonal(k)));
  const b = toVector(p, [1, 2, 3]);
  expect(routines(p).gtsv({ n: 3, nrhs: 0, dl, d, du, b }).info).toBe(0);
  expect(b).toEqual(toVector(p, [1, 2, 3]));
});

it.each(precisions)('gesv, $letter, factors A even without a right-hand side', (p) => {
  const a = () => toFull(p, randomMatrices(p).general(n));
  const { b: _, ...factors } = routines(p).gesv({ n, nrhs: 0, a: a(), b: new p.Array(0) });
  expect(routines(p).gesv({ n, a: a(), b: new p.Array(p.complex ? 2 * n : n) })).toMatchObject(factors);
  expect(factors.a).not.toEqual(a());
});
