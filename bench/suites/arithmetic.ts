// Arithmetic on a million entries, beside NumPy.
import * as la from 'lapack-native';
import { seeded } from '../../test/support/random.js';
import type { Bench } from '../harness/bench.js';

const N = 1000;

type Result = number | la.Complex | la.FloatArray | la.ComplexVector | la.Matrix;

/** Two matrices by columns, the second also by rows, a row, a column, and all entries of each as a vector. */
function operands(dtype: la.DType) {
  const random = seeded(1);
  const isComplex = dtype.startsWith('complex');
  const entry = (): la.Complex => ({ re: 1 + random(), im: isComplex ? random() : 0 });
  const [a, b] = [0, 1].map(() => la.Matrix.fromFunction(N, N, entry, { dtype }));
  const [x, y] = [a, b].map(({ data }) => (isComplex ? la.ComplexVector.wrap(data) : data));
  return { a, b, byRows: la.Matrix.from(b.T).T, row: b.row(0), column: b.slice([], [0, 1]), x, y };
}

type Operands = ReturnType<typeof operands>;

/** A complex number, as the parts [re, im]. */
type Pair = [number, number];

const pair = (z: number | la.Complex): Pair => (typeof z === 'number' ? [z, 0] : [z.re, z.im]);
const plus = ([p, q]: Pair, [r, s]: Pair): Pair => [p + r, q + s];
const times = ([p, q]: Pair, [r, s]: Pair): Pair => [p * r - q * s, p * s + q * r];
const conj = ([p, q]: Pair): Pair => [p, -q];
const over = (x: Pair, y: Pair): Pair => times(times(x, conj(y)), [Math.hypot(...y) ** -2, 0]);
const root = ([p]: Pair): Pair => [Math.sqrt(p), 0];

/** The sum of `term` over the entries that go into the first result along an axis. */
function total(axis: 0 | 1 | undefined, term: (i: number, j: number) => Pair): Pair {
  let sum: Pair = [0, 0];
  for (let j = 0; j < (axis === 0 ? 1 : N); j++) {
    for (let i = 0; i < (axis === 1 ? 1 : N); i++) sum = plus(sum, term(i, j));
  }
  return sum;
}

/** The name, our call, NumPy's ways, and the first entry of the result in plain JavaScript. */
type Work = [name: string, ours: () => Result, python: string[], first: () => Pair];

function work({ a, b, byRows, row, column, x, y }: Operands): Work[] {
  const A = (i = 0, j = 0): Pair => pair(a.get(i, j));
  const B = (i = 0, j = 0): Pair => pair(b.get(i, j));
  const reductions = ([undefined, 0, 1] as const).flatMap((axis): Work[] => {
    const [label, given] = axis === undefined ? ['', 'None'] : [`, axis ${axis}`, `${axis}`];
    const count = axis === undefined ? N * N : N;
    const norms = axis === undefined ? 'np.linalg.norm(x)' : `np.sqrt(np.vecdot(a, a, axis=${axis}).real)`;
    return [
      [`sum${label}`, () => la.sum(a, { axis }), [`a.sum(axis=${given})`], () => total(axis, A)],
      [`mean${label}`, () => la.mean(a, { axis }), [`a.mean(axis=${given})`], () => over(total(axis, A), [count, 0])],
      [
        `vectorNorm${label}`,
        () => la.vectorNorm(a, { axis }),
        [`np.linalg.norm(a, axis=${given})`, norms],
        () => root(total(axis, (i, j) => times(conj(A(i, j)), A(i, j)))),
      ],
    ];
  });
  return [
    ['add', () => la.add(a, b), ['a + b'], () => plus(A(), B())],
    ['multiply', () => la.multiply(a, b), ['a * b'], () => times(A(), B())],
    ['divide', () => la.divide(a, b), ['a / b'], () => over(A(), B())],
    ['multiply by a number', () => la.multiply(a, 3), ['a * 3'], () => times(A(), [3, 0])],
    ['add a row', () => la.add(a, row), ['a + b[0].copy()'], () => plus(A(), B())],
    ['add a column', () => la.add(a, column), ['a + b[:, :1]'], () => plus(A(), B())],
    ['add in mixed layouts', () => la.add(a, byRows), ['a + byRows'], () => plus(A(), B())],
    ...reductions,
    ['dot', () => la.dot(x, y), ['np.vdot(x, y)'], () => total(undefined, (i, j) => times(conj(A(i, j)), B(i, j)))],
  ];
}

function firstOf(result: Result): Pair {
  if (result instanceof la.Matrix) return pair(result.get(0, 0));
  if (result instanceof la.ComplexVector) return pair(result.get(0));
  return pair(ArrayBuffer.isView(result) ? result[0] : result);
}

export default async function (bench: Bench): Promise<void> {
  for (const dtype of ['float64', 'float32', 'complex128', 'complex64'] as const) {
    const data = operands(dtype);
    for (const [verb, run, ways, first] of work(data)) {
      const name = `${verb}, ${dtype}`;
      if (!bench.wants(name)) continue;
      const [re, im] = first();
      await bench.ratio({
        name,
        target: 1.1,
        ours: { run, check: (result) => Math.hypot(...plus(firstOf(result), [-re, -im])) <= 1e-6 * Math.hypot(re, im) },
        peer: {
          name: 'NumPy',
          data: { a: data.a, b: data.b, byRows: data.byRows, re, im },
          setup: "x, y = a.ravel('K'), b.ravel('K')",
          python: ways.map((way) => `c = ${way}`),
          check: 'np.isclose(c.flat[0], complex(re, im), rtol=1e-3)',
        },
      });
    }
  }
}
