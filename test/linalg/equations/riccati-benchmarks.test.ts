// Examples with known solutions from Benner, Laub and Mehrmann, "A collection of benchmark examples for the numerical
// solution of algebraic Riccati equations" (1995): CAREX and DAREX, by their numbers there.
import { solveDiscreteRiccati, solveRiccati } from 'lapack-native';
import { expect, test } from 'vitest';
import { expectError } from '../../support/errors.js';

type Rows = number[][];
type Example = [name: string, a: Rows, b: Rows, q: Rows, r: Rows, x: Rows];

const { sqrt } = Math;
const build = (m: number, n: number, entry: (i: number, j: number) => number | boolean): Rows =>
  Array.from({ length: m }, (_, i) => Array.from({ length: n }, (_, j) => Number(entry(i, j))));
const diagonal = (...d: number[]): Rows => build(d.length, d.length, (i, j) => i === j && d[i]);
const eye = (n: number, size = 1): Rows => diagonal(...Array(n).fill(size));
const times = (size: number, a: Rows): Rows => a.map((row) => row.map((x) => size * x));
const chain = (n: number, size = 1): Rows => build(n, n, (i, j) => j === i + 1 && size);
const last = (n: number): Rows => build(n, 1, (i) => i === n - 1);

/** 9·V·diag(d)·V for the reflector V = I − (2/3)·ones, which is exact for suitable d. */
const reflected = (d: number[]): Rows =>
  build(3, 3, (i, j) => d.reduce((sum, x, k) => sum + (i === k ? 1 : -2) * x * (j === k ? 1 : -2), 0));

const laub = {
  a: [
    [4, 3],
    [-4.5, -3.5],
  ],
  b: [[1], [-1]],
  q: [
    [9, 6],
    [6, 4],
  ],
};

function carex7(e: number): Example {
  const t = sqrt(1 + e * e);
  const x12 = 1 / (2 + t);
  const x = [
    [(1 + t) / e ** 2, x12],
    [x12, (1 - (e * x12) ** 2) / 4],
  ];
  return [`7, nearly unstabilisable, ε = ${e}`, diagonal(1, -2), [[e], [0]], build(2, 2, () => 1), [[1]], x];
}

function carex9(e: number): Example {
  const t = sqrt(1 + 2 * e);
  return [
    `9, ill-conditioned, ε = ${e}`,
    chain(2, e),
    last(2),
    eye(2),
    [[1]],
    [
      [t / e, 1],
      [1, t],
    ],
  ];
}

function carex10(e: number): Example {
  const [p, q] = [2 + e, e].map((x) => x + Math.hypot(x, e));
  const x = build(2, 2, (i, j) => (i === j ? p + q : p - q) / 2);
  return [
    `10, eigenvalues near 0, ε = ${e}`,
    [
      [1 + e, 1],
      [1, 1 + e],
    ],
    eye(2),
    eye(2, e * e),
    eye(2),
    x,
  ];
}

const carex11 = (e: number): Example => [
  `11, eigenvalues near ±i, ε = ${e}`,
  [
    [3 - e, 1],
    [4, 2 - e],
  ],
  [[1], [1]],
  [
    [4 * e - 11, 2 * e - 5],
    [2 * e - 5, 2 * e - 2],
  ],
  [[1]],
  [
    [2, 1],
    [1, 1],
  ],
];

/** A, Q and B·Bᵀ are 9 times the published ones, which makes them exact and leaves X as it is. */
function carex12(e: number): Example {
  const [a, q] = [
    [e, 2 * e, 3 * e],
    [1 / e, 1, e],
  ];
  const x = reflected(a.map((rate, k) => (e * rate + sqrt((e * rate) ** 2 + e * q[k])) / 9));
  return [`12, badly scaled, ε = ${e}`, reflected(a), eye(3, 3), reflected(q), eye(3, e), x];
}

function darex14(e: number): Example {
  const [alpha, beta, r] = [1 - e, e, 0.25];
  const t = r * -e * (2 - e) + beta * beta;
  const a = build(4, 4, (i, j) => (i === 0 && j === 0 ? alpha : i === j + 1));
  const x = diagonal((2 * r) / (sqrt(t * t + 4 * beta * beta * r) - t), 1, 1, 1);
  return [`14, a paper machine, ε = ${e}`, a, [[beta], [0], [0], [0]], diagonal(0, 0, 0, 1), [[r]], x];
}

function expectSolution(x: Rows, exact: Rows): void {
  const errors = x.flatMap((row, i) =>
    row.map((entry, j) => Math.abs(entry - exact[i][j]) / sqrt(exact[i][i] * exact[j][j])),
  );
  // The formulas themselves are rounded a few times.
  expect(Math.max(...errors)).toBeLessThan(8 * 2 ** -53);
}

test.each<Example>([
  [
    '1',
    chain(2),
    last(2),
    diagonal(1, 2),
    [[1]],
    [
      [2, 1],
      [1, 2],
    ],
  ],
  ['2', laub.a, laub.b, laub.q, [[1]], times(1 + Math.SQRT2, laub.q)],
  ...[1e-6, 1e-20].map(carex7),
  ...[1e6, 1e15].map(carex9),
  ...[2 ** -23, 2 ** -36].map(carex10),
  ...[1, 2 ** -20, 2 ** -36].map(carex11),
  carex12(2 ** 20),
])('CAREX %s', (_, a, b, q, r, x) => {
  expectSolution(solveRiccati(a, b, q, r).toArray(), x);
});

test('CAREX 11 has no stabilising solution at ε = 0', () => {
  const [, a, b, q, r] = carex11(0);
  expectError(() => solveRiccati(a, b, q, r), 'ERR_SINGULAR', /on the imaginary axis/);
});

test('CAREX 17, a chain of 21 integrators, has √(q·r) in its corner', () => {
  const x = solveRiccati(
    chain(21),
    last(21),
    build(21, 21, (i, j) => i + j === 0),
    [[1]],
  );
  expect(x.get(0, 20)).toBeCloseTo(1, 15);
});

test.each<Example>([
  ['1', laub.a, laub.b, laub.q, [[1]], times((1 + sqrt(5)) / 2, laub.q)],
  [
    '3, with R = 0',
    [
      [2, -1],
      [1, 0],
    ],
    [[1], [0]],
    diagonal(0, 1),
    [[0]],
    eye(2),
  ],
  [
    '5, with a singular A',
    chain(2),
    last(2),
    [
      [1, 2],
      [2, 4],
    ],
    [[1]],
    [
      [1, 2],
      [2, 2 + sqrt(5)],
    ],
  ],
  ['12, badly scaled', chain(2, 1e6), last(2), eye(2), [[1]], diagonal(1, 1 + 1e12)],
  ...[2 ** -27, 2 ** -40].map(darex14),
  ['15, a delay', chain(30), last(30), eye(30), [[1]], build(30, 30, (i, j) => i === j && i + 1)],
])('DAREX %s', (_, a, b, q, r, x) => {
  expectSolution(solveDiscreteRiccati(a, b, q, r).toArray(), x);
});
