import { delimiter } from 'node:path';
import { describe, LapackError } from '../error.js';
import { type Addon, addon } from './addon.js';
import { type Candidate, candidates } from './candidates.js';
import { usableCores } from './cores.js';
import { explainRefusal, PLATFORM, prebuiltObstacle } from './prebuilds.js';
import { remedies } from './remedies.js';

/** The LAPACK and BLAS in use. */
export interface Backend {
  name: 'openblas' | 'mkl' | 'other';
  /** Where it was found: `env` stands for the paths in LAPACK_NATIVE_BACKEND. */
  source: 'env' | 'system' | 'bundled';
  version: string;
  lapackVersion: string;
  /** The backend's kernel, such as `Haswell`. */
  kernel: string;
  /** The instructions that this package's own kernels use. LAPACK_NATIVE_SIMD lowers it. */
  simd: 'avx512' | 'avx2' | 'neon' | 'scalar';
  /** The most threads that one call uses. */
  threads: number;
  /** How the backend runs its threads. */
  threading: 'pthreads' | 'openmp' | 'serial' | 'unknown';
  /** The libraries that were opened, in order. */
  libraries: string[];
}

/** Makes a candidate the backend, or returns why it cannot serve. */
function refusal({ source, tunedOnly, oldest = '', libraries }: Candidate, cores: number): string {
  const attempt = () => addon().openBackend(source, tunedOnly, oldest, cores, ...libraries);
  if (source !== 'bundled') return attempt();
  if (libraries.length === 0) return `the package has none for ${PLATFORM}`;
  return prebuiltObstacle() ?? explainRefusal(attempt());
}

function open(): Addon {
  const loaded = addon();
  const setting = process.env.LAPACK_NATIVE_BACKEND;
  const cores = usableCores();
  // A candidate that is tried twice is listed once, with the later reason.
  const failures = new Map<string, string>();
  for (const candidate of candidates(setting)) {
    const reason = refusal(candidate, cores);
    if (reason === '') return loaded;
    const name = candidate.source === 'bundled' ? 'the bundled OpenBLAS' : candidate.libraries.join(', ');
    failures.set(name, `  ${name}: ${reason.replace(`${name}: `, '')}`);
  }
  const advice = setting
    ? `LAPACK_NATIVE_BACKEND is ${setting}. Unset it, or set it to system, to bundled, or to the paths of a ` +
      `LAPACKE and the libraries that it needs, those first, joined by '${delimiter}'. To install one:`
    : 'Name the libraries of one in LAPACK_NATIVE_BACKEND, or install one:';
  const message = `No LAPACK could be loaded. Tried:\n${[...failures.values()].join('\n')}\n${advice}\n  ${remedies().lapack}`;
  throw new LapackError('ERR_BACKEND', message);
}

let opened: Addon | undefined;

/** The addon, once it has a backend. */
export function addonWithBackend(): Addon {
  opened ??= open();
  return opened;
}

/**
 * Describes the LAPACK and BLAS in use, and loads them if that has not happened yet.
 *
 * @example
 * ```js
 * import { backend } from 'lapack-native';
 *
 * const { name, version, threads } = backend();
 * console.log(`${name} ${version} on ${threads} threads`);
 * ```
 */
export function backend(): Backend {
  // The addon makes its objects in Node's own realm, which under Jest is not the caller's.
  const described = addonWithBackend().describeBackend() as Backend;
  return { ...described, libraries: [...described.libraries] };
}

const MOST_THREADS = 1024;

/**
 * Sets the most threads that one call uses, for the whole process. The default is the backend's own environment
 * variable if that is set, and otherwise the number of cores that this process may use.
 *
 * @example
 * ```js
 * import { backend, setThreads } from 'lapack-native';
 *
 * setThreads(1);
 * console.log(backend().threads); // 1
 * ```
 */
export function setThreads(count: number): void {
  if (!Number.isInteger(count) || count < 1) {
    const message = `setThreads: count must be a positive integer, but got ${describe(count)}.`;
    throw new LapackError('ERR_INVALID_ARGUMENT', message, { routine: 'setThreads', argument: 'count' });
  }
  addonWithBackend().setThreads(Math.min(count, MOST_THREADS));
}
