import { describe, expect, it } from 'vitest';
import { type Dense, diag, expectClose, multiply, randomMatrices } from '../../support/dense.js';
import { precisions, routine } from '../../support/precisions.js';
import { toBand, toFull } from '../../support/storage.js';
import { kl, ku, n, systems } from './systems.js';

const powers = (length: number, base: number): Dense => diag(Array.from({ length }, (_, i) => base ** (i % 3)));
const spread = (s: number[]): number => Math.min(...s) / Math.max(...s);
const arePowersOfTwo = (s: number[]): boolean => s.every((value) => Number.isInteger(Math.log2(value)));

/** The largest |re| + |im| in each column. */
const columnMaxima = (a: Dense): number[] =>
  Array.from({ length: a.cols }, (_, j) =>
    Math.max(...a.column(j).entries.map((z) => Math.abs(z.re) + Math.abs(z.im))),
  );

function expectWithin(values: number[], factor: number): void {
  expect(Math.min(...values)).toBeGreaterThan(1 / factor);
  expect(Math.max(...values)).toBeLessThan(factor);
}

describe.each(precisions)('$letter', (p) => {
  const m = n + 1;
  const a = multiply(powers(m, 64), randomMatrices(p).banded(m, n, kl, ku), powers(n, 1 / 8));

  it.each(['geequ', 'geequb', 'gbequ', 'gbequb'])('%s scales the rows, then the columns', (name) => {
    const equilibrate = (b: Dense) =>
      routine(
        p,
        name,
      )({ m, n, ...(name.startsWith('gb') ? { kl, ku, ab: toBand(p, b, kl, ku) } : { a: toFull(p, b) }) });
    const { r, c, rowcnd, colcnd, amax } = equilibrate(a);
    const rounded = name.endsWith('b');
    const slack = rounded ? 2.001 : 1.001;
    expectWithin(columnMaxima(diag(r).times(a).T), slack);
    expectWithin(columnMaxima(multiply(diag(r), a, diag(c))), slack);
    expectWithin([amax / Math.max(...columnMaxima(a))], slack);
    expectClose(p, rowcnd, spread(r));
    expectClose(p, colcnd, spread(c));
    expect(arePowersOfTwo([...r, ...c])).toBe(rounded);
    expect(equilibrate(a.map((z, _, j) => (j === 2 ? 0 : z))).info).toBe(m + 3);
  });
});

it.each(systems('po pp pb'))('$name scales the diagonal to 1', ({ p, kind, a: plain, shape, store }) => {
  const a = multiply(powers(n, 16), plain, powers(n, 16));
  const diagonal = a.diagonal().map((z) => z.re);
  for (const verb of kind === 'po' ? ['equ', 'equb'] : ['equ']) {
    const { s, scond, amax } = routine(p, kind + verb)({ n, ...(kind !== 'po' && shape), ...store(a) });
    const scaled = diagonal.map((d, i) => s[i] * d * s[i]);
    expectWithin(scaled, verb === 'equb' ? 4.001 : 1.001);
    expect(arePowersOfTwo(s)).toBe(verb === 'equb');
    expectClose(p, scond, Math.sqrt(spread(diagonal)));
    expect(amax).toBe(Math.max(...diagonal));
  }
});

it.each(systems('sy'))('$name evens out the rows', (system) => {
  const a = multiply(powers(n, 512), system.a, powers(n, 512));
  const { s, scond, amax, info } = system.call('equb', system.store(a));
  expect(info).toBe(0);
  expect(arePowersOfTwo(s)).toBe(true);
  expect(spread(columnMaxima(a))).toBeLessThan(1e-4);
  expect(spread(columnMaxima(multiply(diag(s), a, diag(s))))).toBeGreaterThan(1 / 32);
  expect([scond, amax]).toEqual([spread(s), Math.max(...columnMaxima(a))]);
});
