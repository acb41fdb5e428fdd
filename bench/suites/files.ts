// Reading matrix files: against NumPy, and how time and memory grow with the data.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BandMatrix, Matrix } from 'lapack-native';
import { readMatrix, writeMatrix } from 'lapack-native/io';
import { seeded } from '../../test/support/random.js';
import type { Bench } from '../harness/bench.js';
import { peakMemory } from '../harness/child.js';

const N = 2000;

/** Ten times the data may take a little more than ten times as much: it no longer fits the caches. */
const GROWTH_TARGET = 12;

const SPELLINGS: Record<string, (x: number) => string> = {
  '17 digits': (x) => x.toPrecision(17),
  "savetxt's 19 digits": (x) => x.toExponential(18),
  '2 decimals': (x) => (1000 * x).toFixed(2),
};

const random = seeded(1);
const noise = (length: number): Float64Array => new Float64Array(length).map(() => 2 * random() - 1);

export default async function (bench: Bench): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'lapack-native-'));
  try {
    for (const [name, spell] of Object.entries(SPELLINGS)) {
      await againstLoadtxt(bench, `CSV ${N}×${N}, ${name}`, spell, join(folder, 'a.csv'));
    }
    const full = (rows: number) => Matrix.wrap(noise(rows * N), rows, N);
    const band = (rows: number) =>
      BandMatrix.wrap(noise(3 * 500 * rows), { rows: 500 * rows, cols: 500 * rows, kl: 1, ku: 1 });
    for (const extension of ['csv', 'mtx', 'json'])
      await growth(bench, `.${extension}`, full, join(folder, `a.${extension}`));
    await growth(bench, 'tridiagonal .mtx', band, join(folder, 'a.mtx'));
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function againstLoadtxt(bench: Bench, name: string, spell: (x: number) => string, path: string): Promise<void> {
  if (!bench.wants(name)) return;
  const lines = Array.from({ length: N }, () => Array.from(noise(N), spell).join(','));
  writeFileSync(path, `${lines.join('\n')}\n`);
  const last = lines[N - 1].split(',').map(Number);
  await bench.ratio({
    name,
    target: 1,
    rounds: 5,
    ours: { run: () => readMatrix(path), check: (a) => last.every((value, j) => a.get(N - 1, j) === value) },
    peer: {
      name: 'numpy.loadtxt',
      data: {},
      python: `a = np.loadtxt(${JSON.stringify(path)}, delimiter=',')`,
      check: `a.shape == (${N}, ${N}) and a[-1, -1] == ${last[N - 1]}`,
    },
  });
}

async function growth(
  bench: Bench,
  kind: string,
  make: (size: number) => Matrix | BandMatrix,
  path: string,
): Promise<void> {
  const name = `${kind}, ten times the data`;
  if (!bench.wants(name)) return;
  const [large, small] = await Promise.all(
    [N, N / 10].map(async (size) => {
      const a = make(size);
      const file = path.replace(/\.\w+$/, `-${size}$&`);
      await writeMatrix(file, a);
      const [i, j, corner] = [a.rows - 1, a.cols - 1, a.get(a.rows - 1, a.cols - 1)];
      return { file, run: () => readMatrix(file), check: (read: Matrix | BandMatrix) => read.get(i, j) === corner };
    }),
  );
  await bench.ratio({
    name: `${name}: time`,
    target: GROWTH_TARGET,
    rounds: 5,
    ours: large,
    peer: { name: 'a tenth', ...small },
  });

  const load = `import { readMatrix } from 'lapack-native/io'`;
  const idle = peakMemory(load);
  const [ours, value] = [large, small].map(
    ({ file }) => peakMemory(`${load}; await readMatrix(${JSON.stringify(file)})`) - idle,
  );
  bench.record({ name: `${name}: memory`, unit: 'B', ours, peer: { name: 'a tenth', value }, target: GROWTH_TARGET });
}
