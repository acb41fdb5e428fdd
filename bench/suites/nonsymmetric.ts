// What the checks of eig, the matrix functions and the equations cost, on well scaled matrices and on badly scaled ones.
import * as la from 'lapack-native';
import { seeded } from '../../test/support/random.js';
import type { Bench, Side } from '../harness/bench.js';

type Real = la.Matrix<'float64'>;

function build(n: number, entry: (i: number, j: number) => number): Real {
  const data = Float64Array.from({ length: n * n }, (_, k) => entry(k % n, Math.floor(k / n)));
  return la.Matrix.wrap(data, n, n);
}

function problems(n: number): { a: Real; b: Real; scaled: (x: Real, sign?: number) => Real } {
  const random = seeded(n);
  // The eigenvalues fill a disc of radius 1 around 2.
  const [a, b] = [0, 1].map(() => build(n, (i, j) => (random() - 0.5) * Math.sqrt(12 / n) + (i === j ? 2 : 0)));
  const units = Array.from({ length: n }, () => Math.round(60 * random()));
  return { a, b, scaled: (x, sign = -1) => build(n, (i, j) => x.get(i, j) * 2 ** (units[i] + sign * units[j])) };
}

const trace = (x: la.Matrix): number =>
  Array.from({ length: x.rows }, (_, i) => x.get(i, i) as number).reduce((sum, entry) => sum + entry, 0);

const near = (x: number, y: number): boolean => Math.abs(x - y) <= 1e-9 * Math.abs(y);

/** A call of eig whose values must have this sum. */
function eigenvalues(a: Real, options: la.EigOptions, sum: number): Side<{ values: la.ComplexVector }> {
  return {
    run: () => la.eig(a, options),
    check: ({ values }) =>
      near(
        values.toArray().reduce((total, { re }) => total + re, 0),
        sum,
      ),
  };
}

export default async function (bench: Bench): Promise<void> {
  for (const n of [100, 300]) {
    const { a, b } = problems(n);
    for (const [name, options, sum] of [
      ['eig', {}, trace(a)],
      ['eig, values', { vectors: false }, trace(a)],
      ['eig with b', { b }, trace(la.solve(b, a).x)],
      ['eig with b, values', { b, vectors: false }, trace(la.solve(b, a).x)],
    ] as const) {
      await bench.ratio({
        name: `${name}, n = ${n}`,
        target: 1.05,
        ours: eigenvalues(a, options, sum),
        peer: { name: "'fast'", ...eigenvalues(a, { ...options, accuracy: 'fast' }, sum) },
      });
    }
  }

  const n = 200;
  const { a, b, scaled } = problems(n);
  const [badA, badQ] = [scaled(a), scaled(b, 1)];
  await bench.ratio({
    name: `eig in bad units, n = ${n}`,
    rounds: 3,
    ours: eigenvalues(badA, {}, trace(a)),
    peer: { name: 'good units', ...eigenvalues(a, {}, trace(a)) },
  });
  // A change of units leaves the diagonal of a function as it is.
  const lyapunov = (x: Real): la.Matrix => la.solveLyapunov(x, x === a ? b : badQ);
  for (const [name, f] of Object.entries({ expm: la.expm, logm: la.logm, sqrtm: la.sqrtm, solveLyapunov: lyapunov })) {
    const good = f(a) as Real;
    const side = (x: Real, expected: Real): Side<la.Matrix> => ({
      run: () => f(x),
      check: (result) => near(trace(result), trace(expected)),
    });
    await bench.ratio({
      name: `${name} in bad units, n = ${n}`,
      rounds: 3,
      ours: side(badA, f === lyapunov ? scaled(good, 1) : good),
      peer: { name: 'good units', ...side(a, good) },
    });
    if (name === 'expm') continue;
    // The rest is a Schur decomposition, which is what the checks must be cheap beside.
    await bench.ratio({
      name: `${name}, n = ${n}`,
      rounds: 3,
      ours: side(a, good),
      peer: { name: 'schur', run: () => la.schur(a), check: ({ t }) => near(trace(t), trace(a)) },
    });
  }
}
