// The bound of a polynomial fit, against the normal equations in exact integers.
import { Matrix } from 'lapack-native';
import { expect, test } from 'vitest';
import { polynomialFit } from '../../lib/cli/regression/polynomial.js';
import { bareiss, normwiseError, toIntegers } from '../support/exact.js';
import { pick, type Random, seeded } from '../support/random.js';

type Term = [variable: number[], power: number];

function fitOf(terms: Term[], y: number[], w?: number[]) {
  const matrix = Matrix.from(y.map((_, i) => terms.map(([x]) => x[i])));
  const design = { matrix, names: [], powers: terms.map(([, power]) => power) };
  return polynomialFit(design, y, w && Float64Array.from(w));
}

function exactFit(terms: Term[], y: number[], w = y.map(() => 1)) {
  const columns = [...terms, [y, 1] as Term].map(([x, power]) => {
    const { integers, exponent } = toIntegers(x);
    return { entries: integers.map((value) => value ** BigInt(power)), exponent: exponent * power };
  });
  const weights = toIntegers(w).integers;
  const gram = columns
    .slice(0, -1)
    .map((a) => columns.map((b) => weights.reduce((sum, weight, i) => sum + weight * a.entries[i] * b.entries[i], 0n)));
  const exact = bareiss(gram, false);
  const numerators = exact.numerators.map((value, j) => value << BigInt(-columns[j].exponent));
  return { ...exact, numerators, denominator: exact.denominator << BigInt(-columns.at(-1).exponent) };
}

const SPREADS: ((random: Random, i: number) => number)[] = [
  (_, i) => 2000 + i,
  (random) => 1.7e9 + 1000 * random(),
  (random) => random() - 0.5,
  (_, i) => 3 ** i,
  (random, i) => (i % 2) + 1e-4 * random(),
  (random) => 1e-12 * (1 + random()),
];

test('the bound holds on years, time stamps, clusters and graded data, with weights and without a constant', () => {
  const random = seeded(17);
  const cases = 100;
  let toEveryDigit = 0;
  for (let k = 0; k < cases; k++) {
    const variables = pick(random, [1, 1, 2]);
    const degree = 2 + Math.floor((random() * 6) / variables);
    const sample = (f: (random: Random, i: number) => number) =>
      Array.from({ length: variables * degree + 1 + (k % 7) }, (_, i) => f(random, i));
    const terms: Term[] = random() < 0.7 ? [[sample(() => 1), 0]] : [];
    for (let v = 0; v < variables; v++) {
      const x = sample(v === 0 ? pick(random, SPREADS) : SPREADS[2]);
      for (let power = 1; power <= degree; power++) terms.push([x, power]);
    }
    const y = sample(pick(random, [() => 1e5 * random(), (_, i) => terms[1][0][i] ** 2, () => 7]));
    const w = random() < 0.3 ? sample((_, i) => (i === 0 && k % 7 > 0 ? 0 : 10 ** (6 * random()))) : undefined;
    const fit = fitOf(terms, y, w);
    if (!fit) continue;
    expect(normwiseError(fit.x, exactFit(terms, y, w)), `case ${k}`).toBeLessThanOrEqual(fit.errorBound);
    if (fit.errorBound < 1e-15) toEveryDigit++;
  }
  expect(toEveryDigit).toBeGreaterThan(cases / 2);
});

test('degree 8 on years has every digit', () => {
  const years = Array.from({ length: 13 }, (_, i) => 2000 + i);
  const terms = Array.from({ length: 9 }, (_, power): Term => [years, power]);
  const y = years.map((year) => (year * year * 7) % 11);
  const { x, errorBound } = fitOf(terms, y);
  expect([normwiseError(x, exactFit(terms, y)) <= errorBound, errorBound < 1e-15]).toEqual([true, true]);
});

test('dependent powers are left to the shortest solution', () => {
  const x = [0.1, 0.7, 0.1, 0.7, 0.7];
  expect(
    fitOf(
      [
        [x, 0],
        [x, 1],
        [x, 2],
      ],
      [1, 2, 3, 4, 5],
    ),
  ).toBeUndefined();
});
