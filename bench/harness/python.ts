import { spawn } from 'node:child_process';
import { realpathSync, rmSync, symlinkSync } from 'node:fs';
import { basename, delimiter, dirname, isAbsolute, join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { backend, type DType, type Layout } from 'lapack-native';
import { PINNED } from '../../scripts/setup/backend.js';
import { condaInstall } from '../../scripts/setup/conda.js';
import type { Sampler } from './timing.js';

type Numbers = Float64Array | Float32Array | Int32Array;

/** A vector; a `Matrix` or anything with its fields; or an array of any shape. The default layout is 'col'. */
type PythonArray =
  | Numbers
  | ({ data: Numbers; dtype?: DType; layout?: Layout } & ({ rows: number; cols: number } | { shape: number[] }));

/** One side of a comparison, in Python. `np`, `numpy` and `scipy` (with `scipy.linalg`) are imported. */
export interface PythonSide {
  /** The statements to time, such as `x = np.linalg.solve(a, b)`. Of several ways, the fastest is timed. */
  python: string | string[];
  /** An expression that must be true after every sample, such as `np.allclose(a @ x, b)`. */
  check: string;
  /** Variables to define. Arrays arrive as NumPy arrays with the same bytes. */
  data?: Record<string, PythonArray | number | string>;
  /** Statements that run once, before any timing. */
  setup?: string;
}

const PEERS = `numpy=2.5 scipy=1.18 ${PINNED}`;

/** The one Python process, which answers each request with a line of JSON. */
class Python {
  private readonly child;
  private readonly replies;

  constructor(
    prefix: string,
    folders: string[],
    readonly threads: number,
  ) {
    const LD_LIBRARY_PATH = [...folders, process.env.LD_LIBRARY_PATH].filter(Boolean).join(delimiter);
    this.child = spawn(join(prefix, 'bin', 'python'), [fileURLToPath(new URL('peer.py', import.meta.url))], {
      env: { ...process.env, LD_LIBRARY_PATH, OPENBLAS_NUM_THREADS: String(threads) },
      stdio: ['pipe', 'pipe', 'inherit'],
    });
    // A process that is missing or has died shows as the end of its replies.
    for (const emitter of [this.child, this.child.stdin]) emitter.on('error', () => {});
    this.replies = createInterface(this.child.stdout)[Symbol.asyncIterator]();
  }

  async ask<T>(request: object, payload: Numbers[] = []): Promise<T> {
    this.child.stdin.write(`${JSON.stringify(request)}\n`);
    for (const array of payload)
      this.child.stdin.write(new Uint8Array(array.buffer, array.byteOffset, array.byteLength));
    const reply = await this.replies.next();
    if (reply.done) throw new Error('Python stopped.');
    const { value, error } = JSON.parse(reply.value);
    if (error) throw new Error(`The Python peer failed:\n${error}`);
    return value;
  }

  stop(): void {
    this.child.stdin.end();
  }
}

let running: Python | undefined;

export function stopPython(): void {
  running?.stop();
  running = undefined;
}

/** conda-forge's NumPy and SciPy reach their backend through three links, which this turns to ours. */
function linkBackend(prefix: string, libraries: string[]): void {
  const named = (stem: string) => libraries.find((path) => basename(path).startsWith(`${stem}.`));
  const blas = named('libblas') ?? libraries.at(-1);
  for (const [stem, library] of Object.entries({
    libblas: blas,
    libcblas: blas,
    liblapack: named('liblapack') ?? blas,
  })) {
    const link = join(prefix, 'lib', `${stem}.so.3`);
    if (!library) throw new Error('Python must run on our backend, whose path is not known.');
    rmSync(link, { force: true });
    symlinkSync(library, link);
  }
}

/** Python on our backend's libraries, restarted if our number of threads has changed. */
async function python(): Promise<Python> {
  const { libraries, threads } = backend();
  if (running?.threads === threads) return running;
  stopPython();
  const paths = libraries.filter(isAbsolute);
  const folders = [...new Set(paths.map((path) => dirname(realpathSync(path))))];
  const prefix = condaInstall(PEERS);
  linkBackend(prefix, paths);
  running = new Python(prefix, folders, threads);
  const mapped = await running.ask<string[]>({ op: 'libraries' });
  if (mapped.length === 0 || mapped.some((path) => !folders.includes(dirname(path)))) {
    stopPython();
    throw new Error(`Python must run on our backend (${libraries.join(', ')}), but it loaded ${mapped.join(', ')}.`);
  }
  return running;
}

function describeArray(name: string, value: PythonArray) {
  const array = ArrayBuffer.isView(value) ? { data: value, shape: [-1] } : value;
  const { data } = array;
  const dtype = array.dtype ?? data[Symbol.toStringTag].replace('Array', '').toLowerCase();
  const shape = 'rows' in array ? [array.rows, array.cols] : array.shape;
  return { data, header: { name, dtype, shape, order: array.layout === 'row' ? 'C' : 'F', bytes: data.byteLength } };
}

/** Hands a side's data and code to Python. It replaces the side before it. */
export async function pythonSampler({ python: code, check, data = {}, setup = '' }: PythonSide): Promise<Sampler> {
  const peer = await python();
  const entries = Object.entries(data);
  const scalars = Object.fromEntries(entries.filter(([, value]) => typeof value !== 'object'));
  const arrays = entries.flatMap(([name, value]) => (typeof value === 'object' ? [describeArray(name, value)] : []));
  await peer.ask(
    { op: 'define', code: [code].flat(), check, setup, scalars, arrays: arrays.map((array) => array.header) },
    arrays.map((array) => array.data),
  );
  return (calls) => peer.ask<number>({ op: 'sample', calls });
}
