// The Gram matrix of tall data.
import { dot, Matrix, matmul } from 'lapack-native';
import { seeded } from '../../test/support/random.js';
import type { Bench } from '../harness/bench.js';
import { near } from '../problems/dense.js';

export default async function (bench: Bench): Promise<void> {
  const name = 'matmul(A.T, A), 100,000×100';
  if (!bench.wants(name)) return;
  const random = seeded(1);
  const a = Matrix.fromFunction(100_000, 100, () => random());
  const corner = dot(a.column(0), a.column(99));
  await bench.ratio({
    name,
    target: 1,
    ours: { run: () => matmul(a.T, a), check: (g) => near(g.get(0, 99), corner) && g.get(0, 99) === g.get(99, 0) },
    peer: {
      name: 'NumPy',
      data: { a },
      setup: 'c = np.ascontiguousarray(a)',
      python: ['g = a.T @ a', 'g = c.T @ c'],
      check: 'np.isclose(g[0, 99], a[:, 0] @ a[:, 99])',
    },
  });
}
