// Loads the addon, when it is first needed.
import { existsSync } from 'node:fs';
import { LapackError } from './error.js';
import { frame } from './frame.js';
import { packageFile } from './package-root.js';

/** Why the addon did not complete a call. */
export interface Fault {
  kind: 'overlap' | 'owned' | 'gone' | 'refused' | 'missing' | 'memory' | 'padding' | 'internal';
  parameter: number;
  other: number;
  detail: string;
}

/** A parameter of a routine's C function, as addon/call/routine.h describes it. */
export interface Parameter {
  name: string;
  kind: 'value' | 'pointer' | 'array' | 'workspace' | 'function';
  type: string;
  length?: number;
  home?: number;
  alias?: number;
  quotient?: boolean;
}

/** The two ways into a bound routine. */
export interface Entries {
  now(...arrays: unknown[]): Fault | undefined;
  later(borrowed: boolean, ...arrays: unknown[]): Fault | number;
}

/** What addon/bridge/addon.cc exports. */
export interface Addon {
  shareFrame(frame: Float64Array): boolean;
  /** Returns why the libraries cannot serve, or ''. */
  openBackend(source: string, tunedOnly: boolean, cores: number, ...libraries: string[]): string;
  describeBackend(): unknown;
  setThreads(count: number): void;
  bind(symbol: string, signature: string, provided: boolean, ...parameters: Parameter[]): Entries | Fault;
  listen(onSettled: (id: number, fault?: Fault) => void): void;
  /** False if the job is still at work on shared memory. */
  abort(id: number): boolean;
  isOwned(array: ArrayBufferView): boolean;
  adviseHugePages(array: ArrayBufferView): void;
  /** For the tests: 1 puts a guard page after every array and workspace, 2 before them, and 0 ends that. */
  setGuard(side: 0 | 1 | 2): void;
}

/** The folder of the binaries for this platform. */
export function prebuildFolder(): string {
  return packageFile('prebuilds', `${process.platform}-${process.arch}`);
}

function load(): Addon {
  const paths = [packageFile('build', 'Release', 'lapack_native.node'), `${prebuildFolder()}/lapack_native.node`];
  const path = paths.find((candidate) => existsSync(candidate));
  if (path === undefined) {
    throw new LapackError('ERR_BACKEND', `The addon is not at ${paths.join(' or ')}. Build it with "npm run setup".`);
  }
  // Not `require`: a test runner that evaluates this module twice needs an instance of the addon for each frame.
  const module = { exports: {} as Addon };
  try {
    process.dlopen(module, path);
  } catch (cause) {
    throw new LapackError('ERR_BACKEND', `The addon could not be loaded: ${(cause as Error).message}`, { cause });
  }
  if (!module.exports.shareFrame(frame)) {
    throw new LapackError('ERR_BACKEND', `The addon at ${path} was built for another version of this package.`);
  }
  return module.exports;
}

let loaded: Addon | undefined;

export function addon(): Addon {
  loaded ??= load();
  return loaded;
}
