// `solve` against SciPy, NumPy, ml-matrix and mathjs; its memory; its start-up; and its asynchronous form.
import { backend, Matrix, setThreads, solve } from 'lapack-native';
import { lusolve } from 'mathjs';
import * as ml from 'ml-matrix';
import { seeded, uniform } from '../../test/support/random.js';
import { type Bench, median, type Side } from '../harness/bench.js';
import { peakMemory, runNode } from '../harness/child.js';

type Dense = Matrix<'float64'>;
type Kind = 'general' | 'indefinite' | 'badly scaled';

interface System {
  a: Dense;
  b: Float64Array;
}

/** Uniform random entries. A is stored by columns, which spares NumPy and SciPy a transposition. */
function system(n: number, kind: Kind = 'general', nrhs = 1): System {
  const random = seeded(n);
  const data = uniform(random, n * n);
  for (let i = 0; i < n && kind !== 'general'; i++) {
    const scale = 10 ** (12 * random());
    for (let j = 0; j < n; j++) {
      if (kind === 'badly scaled') data[i + j * n] *= scale;
      else if (j < i) data[j + i * n] = data[i + j * n];
    }
  }
  return { a: Matrix.wrap(data, n, n), b: uniform(random, n * nrhs) };
}

/** Whether the last column of x leaves a small residual in every row. It uses nothing of the code that it checks. */
function solves({ a: { data, rows: n }, b }: System, x: ArrayLike<number>): boolean {
  const residual = b.slice(-n);
  const size = residual.map(Math.abs);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < n; i++) {
      const term = data[i + j * n] * x[x.length - n + j];
      residual[i] -= term;
      size[i] += Math.abs(term);
    }
  }
  return residual.every((r, i) => Math.abs(r) <= 1e-13 * size[i]);
}

const toEveryDigit = (s: System, { x, digits }: { x: ArrayLike<number>; digits: number }) =>
  digits >= 14 && solves(s, x);

const byDefault = (s: System): Side<{ x: Float64Array; digits: number }> => ({
  run: () => solve(s.a, s.b),
  check: (result) => toEveryDigit(s, result),
});

const fast = (s: System): Side<{ x: Float64Array }> => ({
  run: () => solve(s.a, s.b, { accuracy: 'fast' }),
  check: ({ x }) => solves(s, x),
});

const PEERS = { NumPy: 'numpy.linalg.solve', SciPy: 'scipy.linalg.solve' };

const python = (name: keyof typeof PEERS, { a, b }: System) => ({
  name: PEERS[name],
  python: `x = solve(a, b)`,
  setup: `solve = ${PEERS[name]}; import warnings; warnings.simplefilter('ignore')`,
  check: 'np.abs(a @ x - b).max() <= 1e-12 * (np.abs(a) @ np.abs(x)).max()',
  data: { a, b },
});

async function againstPython(bench: Bench): Promise<void> {
  const tiny = system(4);
  await bench.ratio({ name: 'default, n = 4', ours: byDefault(tiny), peer: python('NumPy', tiny), target: 1 });
  for (const n of [500, 1000, 2000]) {
    const s = system(n);
    await bench.ratio({ name: `'fast', n = ${n}`, ours: fast(s), peer: python('NumPy', s), target: 1.03 });
  }
  for (const kind of ['indefinite', 'badly scaled'] as const) {
    const s = system(1000, kind);
    await bench.ratio({ name: `default, ${kind}, n = 1000`, ours: byDefault(s), peer: python('SciPy', s) });
  }
  const s = system(1000);
  const byRows = { ...s, a: Matrix.wrap(Float64Array.from(s.a.toArray().flat()), 1000, 1000, { layout: 'row' }) };
  const ours = { ...byDefault(s), run: byDefault(byRows).run };
  await bench.ratio({ name: 'default, stored by rows, n = 1000', ours, peer: python('SciPy', byRows) });
}

/** Each side has its matrices ready, in its own class. */
async function againstJavaScript(bench: Bench): Promise<void> {
  for (const [n, target] of [
    [4, 1.5],
    [1000, 1 / 40],
  ]) {
    const s = system(n);
    const [a, b] = [new ml.Matrix(s.a.toArray()), ml.Matrix.columnVector([...s.b])];
    const peer = { name: 'ml-matrix', run: () => ml.solve(a, b), check: (x: ml.Matrix) => solves(s, x.to1DArray()) };
    const name = `default, n = ${n}, ml-matrix`;
    await bench.ratio({ name, ours: byDefault(s), peer, target, rounds: n > 4 ? 3 : 7 });
    if (n > 4) continue;
    const [rows, column] = [s.a.toArray(), [...s.b]];
    const ours = { ...byDefault(s), run: () => solve(rows, column) };
    await bench.ratio({ name: `${name}, from arrays`, ours, peer, target });
  }
  for (const n of [4, 500]) {
    const s = system(n);
    const [a, b] = [s.a.toArray() as number[][], [...s.b]];
    const peer = {
      name: 'mathjs',
      run: () => lusolve(a, b),
      check: (x: unknown) => solves(s, (x as number[][]).flat()),
    };
    await bench.ratio({ name: `default, n = ${n}, mathjs`, ours: byDefault(s), peer, rounds: 3 });
  }
}

async function manyRightHandSides(bench: Bench): Promise<void> {
  const n = 1000;
  const s = system(n, 'general', n);
  const b = Matrix.wrap(s.b, n, n);
  const peer = {
    name: "our 'fast'",
    run: () => solve(s.a, b, { accuracy: 'fast' }),
    check: ({ x }: { x: Dense }) => solves(s, x.data),
  };
  for (const [accuracy, least, target] of [
    ['auto', 6, undefined],
    ['extra', 14, 10],
  ] as const) {
    const check = ({ x, digits }: { x: Dense; digits: number }) => digits >= least && solves(s, x.data);
    const name = `'${accuracy}', n = ${n}, ${n} right-hand sides`;
    await bench.ratio({ name, ours: { run: () => solve(s.a, b, { accuracy }), check }, peer, target, rounds: 5 });
  }
}

/**
 * The longest that the event loop was busy between two ticks of a timer while `work` ran, and the longest gap between
 * them. The gap also holds the timer's millisecond, and any wait for a core, which is up to the system's scheduler.
 */
async function longestStall(work: () => Promise<void>): Promise<{ busy: number; gap: number }> {
  const longest = { busy: 0, gap: 0 };
  let last = performance.eventLoopUtilization();
  const tick = () => {
    const now = performance.eventLoopUtilization();
    const { active, idle } = performance.eventLoopUtilization(now, last);
    longest.busy = Math.max(longest.busy, active / 1000);
    longest.gap = Math.max(longest.gap, (active + idle) / 1000);
    last = now;
  };
  const timer = setInterval(tick, 1);
  await work();
  clearInterval(timer);
  tick();
  return longest;
}

async function eventLoop(bench: Bench): Promise<void> {
  const n = 3000;
  for (const [memory, target] of [
    ['ordinary', 0.1],
    ['shared', 0.01],
  ] as const) {
    const name = `event-loop stall, n = ${n}, ${memory} memory`;
    if (!bench.wants(name)) continue;
    const s = system(n);
    const data = memory === 'shared' ? new Float64Array(new SharedArrayBuffer(8 * n * n)) : s.a.data;
    data.set(s.a.data);
    const a = Matrix.wrap(data, n, n);
    const [stalls, gaps, blocked]: number[][] = [[], [], []];
    for (let round = 0; round < 7; round++) {
      const start = performance.now();
      const results = [solve(a, s.b)];
      blocked.push((performance.now() - start) / 1000);
      const { busy, gap } = await longestStall(async () => void results.push(await solve.async(a, s.b)));
      stalls.push(busy);
      gaps.push(gap);
      if (!results.every((result) => toEveryDigit(s, result))) throw new Error(`${name}: a result is wrong.`);
    }
    const peer = { name: 'the synchronous call', value: median(blocked) };
    bench.record({ name, unit: 's', ours: median(stalls), peer, target });
    bench.record({ name: '  longest gap of a 1 ms timer meanwhile', unit: 's', ours: median(gaps), peer });
  }
}

async function manyAtOnce(bench: Bench): Promise<void> {
  const n = 200;
  const { threads } = backend();
  const { a, b } = system(n, 'general', 1000);
  for (const matrices of ['one matrix', 'all different']) {
    const name = `1,000 async solves, n = ${n}, ${matrices}`;
    if (!bench.wants(name)) continue;
    const all = Array.from({ length: 1000 }, (_, k) => ({
      a: matrices === 'one matrix' ? a : Matrix.from(a).set(0, 0, k),
      b: b.slice(k * n, (k + 1) * n),
    }));
    const check = (results: { x: Float64Array; digits: number }[]) => results.every((r, k) => toEveryDigit(all[k], r));
    const inLoop = () => {
      setThreads(1);
      const results = all.map((s) => solve(s.a, s.b));
      setThreads(threads);
      return results;
    };
    await bench.ratio({
      name,
      ours: { run: () => Promise.all(all.map((s) => solve.async(s.a, s.b))), check },
      peer: { name: 'a loop on one thread', run: inLoop, check },
      target: 0.65,
      rounds: 9,
    });
  }
}

async function startUp(bench: Bench): Promise<void> {
  const source = "import { solve } from 'lapack-native'; console.log(solve([[4, 1], [1, 3]], [5, 4]).x.join())";
  await bench.ratio({
    name: 'start Node, import, solve 2×2',
    ours: { run: () => runNode(source), check: (printed) => printed === '1,1\n' },
    peer: { name: 'bare Node', run: () => runNode("console.log('1,1')"), check: (printed) => printed === '1,1\n' },
    target: 2.5,
    rounds: 11,
  });
}

/** The five-point Laplacian of a square grid, as a band. */
function bandMemory(bench: Bench): void {
  const [side, name] = [200, 'memory beyond inputs, definite band of order 40,000 and half-width 200'];
  if (!bench.wants(name)) return;
  const inputs = `import { BandMatrix, solve } from 'lapack-native';
    const k = ${side}, n = k * k, a = BandMatrix.zeros({ rows: n, cols: n, kl: k, ku: k }), b = new Float64Array(n).fill(1);
    a.data.fill(0);
    for (let i = 0; i < n; i++) {
      a.set(i, i, 4);
      for (const j of [i % k > 0 ? i - 1 : -1, i - k]) if (j >= 0) a.set(i, j, -1).set(j, i, -1);
    }
    solve([[1, 2], [3, 4]], [1, 1]);`;
  const ours = peakMemory(`${inputs} if (solve(a, b).digits < 15) throw 0`) - peakMemory(inputs);
  const peer = { name: 'the size of A', value: 8 * side ** 2 * (2 * side + 1) };
  bench.record({ name, unit: 'B', ours, peer, target: 0.7 });
}

function memory(bench: Bench): void {
  const n = 3000;
  // Two equal rows but for one entry make single precision fail, so that A is factored twice.
  for (const [kind, change] of [
    ['well', ''],
    ['ill', 'for (let j = 0; j < n; j++) data[j * n] = data[1 + j * n]; data[0] += 1e-6;'],
  ]) {
    const name = `memory beyond inputs, n = ${n}, ${kind}-conditioned`;
    if (!bench.wants(name)) continue;
    const inputs = `import { Matrix, solve } from 'lapack-native';
      const n = ${n}, data = new Float64Array(n * n), b = new Float64Array(n).fill(1);
      for (let k = 0; k < n * n; k++) data[k] = Math.random() - 0.5;
      ${change}
      solve([[1, 2], [3, 4]], [1, 1]);`;
    const ours =
      peakMemory(`${inputs} if (solve(Matrix.wrap(data, n, n), b).digits < 14) throw 0`) - peakMemory(inputs);
    bench.record({ name, unit: 'B', ours, peer: { name: 'the size of A', value: 8 * n * n }, target: 1.2 });
  }
  bandMemory(bench);
  const name = 'peak memory, second difference of 1e6 rows';
  if (!bench.wants(name)) return;
  const ours = peakMemory(`import { BandMatrix, solve } from 'lapack-native';
    const n = 1e6, side = new Float64Array(n - 1).fill(-1), twos = new Float64Array(n).fill(2);
    const { x, digits } = solve(BandMatrix.fromDiagonals({ [-1]: side, 0: twos, 1: side }), twos);
    if (digits < 15 || x.some((value, i) => value !== (i + 1) * (n - i))) throw 0`);
  bench.record({ name, unit: 'B', ours, target: 200e6 });
}

export default async function (bench: Bench): Promise<void> {
  await againstPython(bench);
  await againstJavaScript(bench);
  await manyRightHandSides(bench);
  await eventLoop(bench);
  await manyAtOnce(bench);
  await startUp(bench);
  memory(bench);
}
