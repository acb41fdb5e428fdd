// Condition estimates, refinement and the expert drivers, against solutions that are known exactly.
import { describe, expect, it } from 'vitest';
import { type Dense, diag, expectClose, identity, multiply } from '../../support/dense.js';
import { fromBand, fromFull, toFull } from '../../support/storage.js';
import {
  type Args,
  beside,
  expectSolves,
  factor,
  isTriangular,
  kl,
  ku,
  n,
  nrhs,
  offDiagonal,
  type System,
  solution,
  systems,
} from './systems.js';

/** The true reciprocal condition number, from an inverse that its residual vouches for. */
function reciprocalCondition(s: System, norm: string): number {
  const args = { ...factor(s), ...s.transposes[0], ...offDiagonal(s), nrhs: n, b: toFull(s.p, identity(n)) };
  const inverse = expectSolves(s.p, s.a, s.call('trs', args).b, identity(n));
  return 1 / (s.a.norm(norm) * inverse.norm(norm));
}

/** The estimator finds a lower bound on the norm of the inverse, and rarely misses by a factor of 3. */
function expectEstimate(rcond: number, truth: number): void {
  expect(rcond / truth).toBeGreaterThan(0.999);
  expect(rcond / truth).toBeLessThan(3);
}

/** The largest |re| + |im|, as LAPACK measures errors. */
const largest = (x: Dense): number => Math.max(...x.entries.map((z) => Math.abs(z.re) + Math.abs(z.im)));

const errors = (x: Dense, exact: Dense): number[] =>
  Array.from({ length: nrhs }, (_, j) => largest(x.minus(exact).column(j)) / largest(x.column(j)));

/** Expects a backward error at rounding level, and a bound that holds and is at most `loosest`. */
function expectBounds({ p }: System, { x, ferr, berr }: Args, exact: Dense, loosest: number): void {
  errors(fromFull(p, x, n, nrhs), exact).forEach((error, j) => {
    expect(berr[j]).toBeLessThan(4 * p.eps);
    expect(ferr[j]).toBeGreaterThan(Math.max(error, berr[j]));
    expect(ferr[j]).toBeLessThan(loosest);
  });
}

const classicBound = (s: System): number => (10 * n * s.p.eps) / reciprocalCondition(s, '1');

describe('condition estimates', () => {
  it.each(systems())('$name', (s) => {
    const factors = factor(s);
    if (s.kind === 'ge') delete factors.ipiv;
    const eitherNorm = s.transposes.length > 1;
    for (const letter of eitherNorm ? ['1', 'O', 'I'] : ['1']) {
      const norm = letter === 'I' ? 'I' : '1';
      const given = { ...(eitherNorm && { norm: letter }), ...(!isTriangular(s) && { anorm: s.a.norm(norm) }) };
      expectEstimate(s.call('con', { ...factors, ...given }).rcond, reciprocalCondition(s, norm));
    }
  });

  it.each(systems('sy'))('$name with rook pivoting', (s) => {
    const { rcond } = s.call('con_3', { ...factor(s, '_rk'), anorm: s.a.norm('1') });
    expectEstimate(rcond, reciprocalCondition(s, '1'));
  });
});

describe('refinement', () => {
  const spoilt = (x: Dense): Dense => x.map((z, i, j) => ({ re: z.re + ((i % 3) + j) / 256, im: z.im }));

  it.each(systems('ge gb gt po pp pb pt sy sp'))('$name repairs a spoilt solution', (s) => {
    const exact = solution(s.p);
    const matrices = { ...s.store(s.a), ...beside(factor(s)), ...offDiagonal(s) };
    for (const op of s.transposes) {
      const b = toFull(s.p, s.a.op(op.trans ?? 'N').times(exact));
      const result = s.call('rfs', { ...op, ...matrices, nrhs, b, x: toFull(s.p, spoilt(exact)) });
      expectBounds(s, result, exact, classicBound(s));
    }
  });

  it.each(systems('tr tp tb'))('$name measures a spoilt solution', (s) => {
    const exact = solution(s.p);
    const x = spoilt(exact);
    for (const { trans = 'N' } of s.transposes) {
      const a = s.a.op(trans);
      const b = a.times(exact);
      const { ferr, berr } = s.call('rfs', { trans, ...s.store(s.a), nrhs, b: toFull(s.p, b), x: toFull(s.p, x) });
      const size = (m: Dense): Dense => m.map((z) => Math.abs(z.re) + Math.abs(z.im));
      const scale = size(a).times(size(x)).plus(size(b));
      const backward = size(b.minus(a.times(x))).map((z, i, j) => z.re / scale.get(i, j).re);
      errors(x, exact).forEach((error, j) => {
        expectClose(s.p, berr[j], largest(backward.column(j)));
        expect(ferr[j] / error).toBeGreaterThan(0.999);
        expect(ferr[j] / error).toBeLessThan(1 / reciprocalCondition(s, trans === 'N' ? 'I' : '1'));
      });
    }
  });
});

describe('expert drivers', () => {
  it.each(systems('ge gb gt po pp pb pt sy sp'))('$name factors, or takes the factors', (s) => {
    const exact = solution(s.p);
    const factors = { ...beside(factor(s)), ...(/ge|gb|po|pp|pb/.test(s.kind) && { equed: 'N' }) };
    for (const op of s.transposes) {
      const b = toFull(s.p, s.a.op(op.trans ?? 'N').times(exact));
      for (const given of [{ fact: 'N' }, { fact: 'F', ...factors }]) {
        const result = s.call('svx', { ...given, ...op, ...s.store(s.a), nrhs, b });
        expect(result.info).toBe(0);
        expectBounds(s, result, exact, classicBound(s));
        expectEstimate(result.rcond, reciprocalCondition(s, (op.trans ?? 'N') === 'N' ? '1' : 'I'));
      }
    }
  });

  it.each(systems('ge gb po pp pb'))('$name equilibrates, and reuses the scaled factors', (s) => {
    const general = s.kind.startsWith('g');
    const powers = (step: number): Dense => diag(Array.from({ length: n }, (_, i) => 16 ** ((step * i) % 4)));
    const [left, right] = [powers(1), powers(general ? 3 : 1)];
    const a = multiply(left, s.a, right);
    for (const op of s.transposes) {
      const trans = op.trans ?? 'N';
      const exact = (trans === 'N' ? right : left).map((z) => z.re && 1 / z.re).times(solution(s.p));
      const b = (): Args => ({ nrhs, b: toFull(s.p, a.op(trans).times(exact)) });

      const first = s.call('svx', { fact: 'E', ...op, ...s.store(a), ...b() });
      expect(first).toMatchObject({ info: 0, equed: general ? 'B' : 'Y' });
      const [r, c] = general ? [first.r, first.c] : [first.s, first.s];
      const [[name, scaled]] = Object.entries(s.store(multiply(diag(r), a, diag(c))));
      const stored = (data: Float64Array): Dense => diag(data.filter((value) => !Number.isNaN(value)));
      expectClose(s.p, stored(first[name]), stored(scaled));
      expectBounds(s, first, exact, 16 ** 3 * classicBound(s));

      const { x, rcond, ferr, berr, rpvgrw, info, ...kept } = first;
      const again = s.call('svx', { fact: 'F', ...op, ...kept, ...b() });
      expectBounds(s, again, exact, 16 ** 3 * classicBound(s));
      expectClose(s.p, again.rcond, rcond);
    }
  });

  it.each(systems('ge gb'))('$name returns the reciprocal pivot growth', (s) => {
    const args = { fact: 'N', trans: 'N', ...s.store(s.a), nrhs, b: toFull(s.p, solution(s.p)) };
    const { af, afb, rpvgrw } = s.call('svx', args);
    const factors = af ? fromFull(s.p, af, n, n) : fromBand(s.p, afb, n, n, kl, kl + ku);
    expectClose(s.p, rpvgrw, s.a.norm('M') / factors.triangle('U').norm('M'));
  });

  it.each(systems('ge gb gt po pp pb pt sy sp'))('$name tells a singular matrix from a nearly singular one', (s) => {
    const solve = (last: number): Args => {
      const a = identity(n).map((z, i, j) => (i === n - 1 && j === i ? last : z));
      return s.call('svx', { fact: 'N', ...s.transposes[0], ...s.store(a), nrhs, b: toFull(s.p, solution(s.p)) });
    };
    expect(solve(0)).toMatchObject({ info: n, rcond: 0 });
    expect(solve(2 ** -60)).toMatchObject({ info: n + 1, rcond: 2 ** -60 });
  });
});
