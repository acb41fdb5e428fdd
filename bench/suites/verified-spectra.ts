// Verified eigenvalues and singular values against 'fast' ones, and against Arb's enclosures.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { BandMatrix, type DType, eig, eigh, type Matrix, matmul, type SpectralAccuracy, svd } from 'lapack-native';
import { type Kind, Maker } from '../../test/linalg/spectral/verified-problems.js';
import { seeded } from '../../test/support/random.js';
import type { Bench, Side } from '../harness/bench.js';

type Task = 'eigh' | 'svd' | 'eig';
type Result = { sizes: number[]; errorBounds?: Float64Array | undefined };

interface Case {
  task: Task;
  kind?: Kind;
  dtype?: DType;
  pencil?: boolean;
  valuesOnly?: boolean;
}

const FLINT = process.env.FLINT_PYTHON ?? fileURLToPath(new URL('../../.cache/flint/bin/python', import.meta.url));

const ROWS: [name: string, problem: Case, target?: number][] = [
  ['eigh', { task: 'eigh' }, 5],
  ['eigh, complex', { task: 'eigh', dtype: 'complex128' }, 5],
  ['eigh, float32', { task: 'eigh', dtype: 'float32' }, 5],
  ['eigh with b', { task: 'eigh', pencil: true }, 5],
  ['eigh, values down to 2e-8', { task: 'eigh', kind: 'geometric' }, 5],
  ['eigh, values alone', { task: 'eigh', valuesOnly: true }, 5],
  ['eigh, two clusters', { task: 'eigh', kind: 'clustered' }],
  ['svd', { task: 'svd' }, 5],
  ['svd, values down to 2e-8', { task: 'svd', kind: 'geometric' }, 5],
  ['svd, values alone', { task: 'svd', valuesOnly: true }, 5],
  ['eig', { task: 'eig' }, 5],
  ['eig, values alone', { task: 'eig', valuesOnly: true }, 5],
];

function matricesOf(
  { task, kind = 'random', dtype = 'float64', pencil }: Case,
  n: number,
): [Matrix, Matrix | undefined] {
  const maker = new Maker(seeded(1), dtype);
  const a = maker.matrix(kind, n, n, task);
  const factor = pencil && maker.matrix('random', n, 2 * n, task);
  return [
    maker.finish(task === 'eigh' ? maker.mirrored(a) : a),
    factor ? maker.mirrored(matmul(factor, factor.adjoint())) : undefined,
  ];
}

function side(problem: Case, [a, b]: [Matrix, Matrix | undefined], accuracy: SpectralAccuracy): Side<Result> {
  const vectors = problem.valuesOnly ? 'none' : undefined;
  const run = (): Result => {
    if (problem.task === 'svd') {
      const { s, errorBounds } = svd(a, { vectors, accuracy });
      return { sizes: [...s], errorBounds };
    }
    if (problem.task === 'eigh') {
      const { values, errorBounds } = eigh(a, { b, vectors, accuracy });
      return { sizes: [...values].map(Math.abs), errorBounds };
    }
    const { values, errorBounds } = eig(a, { vectors, accuracy });
    return { sizes: values.toArray().map(({ re, im }) => Math.hypot(re, im)), errorBounds };
  };
  const tolerance = a.dtype === 'float32' ? 1e-7 : 1e-14;
  const check = ({ sizes, errorBounds }: Result): boolean =>
    accuracy === 'fast'
      ? sizes.every(Number.isFinite)
      : errorBounds?.every((bound, k) => bound <= tolerance * sizes[k]) === true;
  return { run, check };
}

/** At 53 bits and without vectors, which is the least work that Arb can be asked for. It throws if it isolates nothing. */
const ARB = `
import json, sys, time
from flint import acb_mat
a = acb_mat(json.load(sys.stdin))
start = time.perf_counter()
values = a.eig()
print(time.perf_counter() - start)
assert len(values) == a.nrows() and all(z.is_finite() for z in values)`;

export default async function (bench: Bench): Promise<void> {
  for (const [title, problem, target] of ROWS) {
    const name = `verified ${title}, n = 500`;
    if (!bench.wants(name)) continue;
    const matrices = matricesOf(problem, 500);
    const peer = { name: "'fast'", ...side(problem, matrices, 'fast') };
    await bench.ratio({ name, target, rounds: 5, ours: side(problem, matrices, 'verified'), peer });
  }
  const beside = new Float64Array(9_999).fill(-1);
  const band = BandMatrix.fromDiagonals({
    0: new Float64Array(10_000).fill(4),
    [-1]: beside,
    [-50]: beside.subarray(49),
  });
  const modes = { symmetry: 'lower', range: { indices: [0, 6] } } as const;
  await bench.ratio({
    name: 'verified six modes, n = 10000, half-width 50',
    rounds: 3,
    ours: {
      run: () => eigh(band, { ...modes, accuracy: 'verified' }),
      check: ({ values, errorBounds }) => errorBounds.every((bound, k) => bound <= 1e-14 * values[k]),
    },
    peer: { name: "'auto'", run: () => eigh(band, modes), check: ({ values }) => values.length === 6 },
  });
  for (const task of ['eig', 'eigh'] as const) {
    const matrices = matricesOf({ task }, 100);
    const row = await bench.time({ name: `verified ${task}, n = 100`, ours: side({ task }, matrices, 'verified') });
    if (!row) continue;
    if (!existsSync(FLINT)) {
      console.log('Skipped Arb, which needs: micromamba create -y -p .cache/flint -c conda-forge python-flint');
      continue;
    }
    const seconds = Number(
      execFileSync(FLINT, ['-c', ARB], { input: JSON.stringify(matrices[0].toArray()), encoding: 'utf8' }),
    );
    bench.record({ ...row, peer: { name: 'Arb acb_mat.eig', value: seconds }, target: 0.1 });
  }
}
