// Reading matrix files: against NumPy, how time and memory depend on the size and the shape, and a sparse file solved.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BandMatrix, Matrix } from 'lapack-native';
import { readMatrix, writeMatrix } from 'lapack-native/io';
import { seeded } from '../../test/support/random.js';
import { marketText, scrambledGrid, sparseProduct } from '../../test/support/sparse.js';
import type { Bench } from '../harness/bench.js';
import { peakMemory } from '../harness/child.js';

const N = 2000;

/** Ten times the data may take a little more than ten times as much: it no longer fits the caches. */
const GROWTH_TARGET = 12;

/** A lone row is also sampled whole, so it is passed over once more. */
const SHAPE_TARGET = 2.5;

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
    await oneRow(bench, folder);
    await scrambled(bench, folder);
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

async function oneRow(bench: Bench, folder: string): Promise<void> {
  const name = 'CSV of 60 MB, one row';
  if (!bench.wants(name)) return;
  const cells = Array.from(noise(1500 * N), SPELLINGS['17 digits']);
  const [row, square] = [cells.length, N].map((cols) => {
    const file = join(folder, `${cols}.csv`);
    writeFileSync(file, cells.map((cell, k) => cell + ((k + 1) % cols === 0 ? '\n' : ',')).join(''));
    const check = (a: Matrix | BandMatrix) => a.cols === cols && a.data.at(-1) === Number(cells.at(-1));
    return { file, run: () => readMatrix(file), check };
  });
  const peer = `${N} columns`;
  await bench.ratio({
    name: `${name}: time`,
    target: SHAPE_TARGET,
    rounds: 3,
    ours: row,
    peer: { name: peer, ...square },
  });
  const [ours, value] = [row, square].map(({ file }) =>
    peakMemory(`import { readMatrix } from 'lapack-native/io'; await readMatrix(${JSON.stringify(file)})`),
  );
  bench.record({ name: `${name}: memory`, unit: 'B', ours, peer: { name: peer, value }, target: SHAPE_TARGET });
}

/** The whole command, from the start of its process to the file of x, whose entries are known integers. */
async function scrambled(bench: Bench, folder: string): Promise<void> {
  const name = 'solve, scrambled 200×200 grid';
  if (!bench.wants(name)) return;
  const a = scrambledGrid(200, 200);
  const x = Array.from({ length: a.rows }, (_, k) => 1 + (k % 97));
  const [aFile, bFile, xFile] = ['grid.mtx', 'b.csv', 'x.csv'].map((file) => join(folder, file));
  writeFileSync(aFile, marketText(a, 'symmetric'));
  writeFileSync(bFile, sparseProduct(a, x).join('\n'));
  // The command is done when its process has nothing left to wait for.
  const source = `process.argv = [process.execPath, ...${JSON.stringify(['solve', aFile, bFile, '-q', '-o', xFile])}];
    await import('./dist/cli.js');
    await new Promise((resolve) => process.once('beforeExit', resolve))`;
  let peak = 0;
  const run = (): string => {
    rmSync(xFile, { force: true });
    peak = Math.max(peak, peakMemory(source));
    return readFileSync(xFile, 'utf8');
  };
  await bench.time({
    name: `${name}: time`,
    target: 5,
    rounds: 3,
    ours: { run, check: (text) => text === `${x.join('\n')}\n` },
  });
  bench.record({ name: `${name}: memory`, unit: 'B', ours: peak, target: 500e6 });
}
