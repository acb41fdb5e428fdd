// The batches against NumPy's calls on the same stack of matrices.
import * as la from 'lapack-native';
import { seeded, uniform } from '../../test/support/random.js';
import type { Bench, Side } from '../harness/bench.js';
import { agree, near, side } from '../problems/dense.js';

const COUNT = 20_000;

type Stack = { n: number; count: number; a: Float64Array; layout: 'row' };

interface Comparison {
  /** The most that our time may be of NumPy's, for each order. */
  targets: Record<number, number>;
  symmetric?: true;
  ours(stack: Stack, b: Float64Array): Side<unknown>;
  python: string;
  check: string;
}

/** Whether `holds` for a spread of problems. It gets the means to take that problem's part of a flat vector. */
function sampled(
  n: number,
  holds: (matrix: (all: Float64Array) => la.Matrix, vector: (all: Float64Array) => Float64Array) => boolean,
): boolean {
  return Array.from({ length: 50 }, (_, k) => Math.floor((k * (COUNT - 1)) / 49)).every((k) =>
    holds(
      (all) => la.Matrix.wrap(all.subarray(k * n * n, (k + 1) * n * n), n, n, { layout: 'row' }),
      (all) => all.subarray(k * n, (k + 1) * n),
    ),
  );
}

const { diagonal } = la.Matrix;
const [DIRECT, ITERATIVE] = [
  { 3: 0.33, 8: 0.6 },
  { 3: 0.1, 8: 0.33 },
];

const COMPARISONS: Record<string, Comparison> = {
  solveBatch: {
    targets: { 4: 0.125, 16: 0.33 },
    ours: (stack, matrices, { n, a } = stack, b = matrices.subarray(0, COUNT * n)) =>
      side(
        () => la.solveBatch({ ...stack, b }),
        ({ x }) =>
          sampled(n, (at, part) => agree([[at(a), la.Matrix.wrap(part(x), n, 1)]], [[la.Matrix.wrap(part(b), n, 1)]])),
      ),
    python: 'x = np.linalg.solve(a, column)',
    check: 'np.allclose(a[:50] @ x[:50], column[:50])',
  },
  matmulBatch: {
    targets: DIRECT,
    ours: (stack, b) =>
      side(
        () => la.matmulBatch({ ...stack, b }),
        ({ c }) => sampled(stack.n, (at) => agree([[at(c)]], [[at(stack.a), at(b)]])),
      ),
    python: 'x = a @ b',
    check: 'np.allclose(x[-1], a[-1] @ b[-1])',
  },
  invBatch: {
    targets: DIRECT,
    ours: (stack) =>
      side(
        () => la.invBatch(stack),
        ({ inverse }) => sampled(stack.n, (at) => agree([[at(stack.a), at(inverse)]], [[la.Matrix.identity(stack.n)]])),
      ),
    python: 'x = np.linalg.inv(a)',
    check: 'np.allclose(a[-1] @ x[-1], np.eye(n))',
  },
  detBatch: {
    targets: DIRECT,
    ours: (stack) =>
      side(
        () => la.detBatch(stack),
        ({ det }) =>
          near(
            Math.abs(det[0]),
            la.svd(la.Matrix.wrap(stack.a.subarray(0, stack.n ** 2), stack.n, stack.n)).s.reduce((p, q) => p * q),
          ),
      ),
    python: 'x = np.linalg.det(a)',
    check: 'np.isclose(abs(x[0]), np.linalg.svdvals(a[0]).prod())',
  },
  choleskyBatch: {
    targets: DIRECT,
    symmetric: true,
    ours: (stack) =>
      side(
        () => la.choleskyBatch(stack),
        ({ l }) => sampled(stack.n, (at) => agree([[at(l), at(l).transpose()]], [[at(stack.a)]])),
      ),
    python: 'x = np.linalg.cholesky(a)',
    check: 'np.allclose(x[-1] @ x[-1].T, a[-1])',
  },
  eighBatch: {
    targets: ITERATIVE,
    symmetric: true,
    ours: (stack) =>
      side(
        () => la.eighBatch(stack),
        ({ values, vectors }) =>
          sampled(stack.n, (at, part) =>
            agree([[at(vectors), diagonal(part(values)), at(vectors).transpose()]], [[at(stack.a)]]),
          ),
      ),
    python: 'w, v = np.linalg.eigh(a)',
    check: 'np.allclose(v[-1] * w[-1] @ v[-1].T, a[-1])',
  },
  svdBatch: {
    targets: ITERATIVE,
    ours: (stack) =>
      side(
        () => la.svdBatch(stack),
        ({ u, s, vt }) => sampled(stack.n, (at, part) => agree([[at(u), diagonal(part(s)), at(vt)]], [[at(stack.a)]])),
      ),
    python: 'u, s, vt = np.linalg.svd(a)',
    check: 'np.allclose(u[-1] * s[-1] @ vt[-1], a[-1])',
  },
};

/** Each matrix plus its transpose, and n on the diagonal, which makes it definite. */
const definite = (a: Float64Array, n: number): Float64Array =>
  a.map((value, p) => {
    const [i, j] = [Math.floor(p / n) % n, p % n];
    return value + a[p + (j - i) * (n - 1)] + (i === j ? n : 0);
  });

export default async function (bench: Bench): Promise<void> {
  for (const [routine, { targets, symmetric, ours, python, check }] of Object.entries(COMPARISONS)) {
    for (const [order, target] of Object.entries(targets)) {
      const [n, name] = [Number(order), `${routine}, ${COUNT} problems, n = ${order}`];
      if (!bench.wants(name)) continue;
      const random = seeded(n);
      const [general, b] = [0, 1].map(() => uniform(random, COUNT * n * n));
      const a = symmetric ? definite(general, n) : general;
      const stacked = (data: Float64Array, cols: number) => ({ data, layout: 'row' as const, shape: [COUNT, n, cols] });
      const data = { n, a: stacked(a, n), b: stacked(b, n), column: stacked(b.subarray(0, COUNT * n), 1) };
      const stack: Stack = { n, count: COUNT, a, layout: 'row' };
      await bench.ratio({ name, target, ours: ours(stack, b), peer: { name: 'NumPy', data, python, check } });
    }
  }
}
