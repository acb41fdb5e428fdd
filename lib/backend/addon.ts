// Loads the addon, when it is first needed.

import { LapackError } from '../error.js';
import { existsSync } from './files.js';
import { frame } from './frame.js';
import { archived, binaryFile, packageFile } from './package-root.js';
import { explainRefusal, PLATFORM, prebuiltFile, prebuiltObstacle } from './prebuilds.js';
import { remedies } from './remedies.js';

/** Why the addon did not complete a call. */
export interface Fault {
  kind: 'overlap' | 'owned' | 'gone' | 'refused' | 'missing' | 'memory' | 'argument' | 'padding' | 'internal';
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
  overread?: 'element' | 'stride';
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
  openBackend(source: string, tunedOnly: boolean, oldest: string, cores: number, ...libraries: string[]): string;
  describeBackend(): unknown;
  /** The backend's symbols that the addon stands in for. */
  listRepairs(): string[];
  setThreads(count: number): void;
  bind(symbol: string, signature: string, provided: boolean, ...parameters: Parameter[]): Entries | Fault;
  listen(onSettled: (id: number, fault?: Fault) => void): void;
  /** False if the job is still at work on shared memory. */
  abort(id: number): boolean;
  isOwned(array: ArrayBufferView): boolean;
  /** Asks for huge pages under an array that has not been touched, or returns why memory has no room for it. */
  claimPages(array: ArrayBufferView): string | undefined;
  /** A handle for a native object, which is closed once `owner` has been collected. */
  openHandle(owner: object): number;
  weighHandle(handle: number, bytes: number): void;
  /** Closes the handles of collected owners, and returns whether any are left. */
  sweepHandles(): boolean;
  /** For the tests: 1 puts a guard page after every array and workspace, 2 before them, and 0 ends that. */
  setGuard(side: 0 | 1 | 2): void;
}

const FILE = 'lapack_native.node';

const isCheckout = (): boolean => existsSync(packageFile('lib'));

/** Returns the addon, or why it cannot be loaded. */
function open(path: string): Addon | string {
  // Not `require`: a test runner that evaluates this module twice needs an instance of the addon for each frame.
  const module = { exports: {} as Addon };
  try {
    process.dlopen(module, path);
  } catch (error) {
    return (error as Error).message;
  }
  return module.exports.shareFrame(frame) ? module.exports : `${path} is of another version of this package`;
}

function openPrebuilt(): Addon | string {
  const path = prebuiltFile(FILE);
  if (!existsSync(path)) return 'the package has none';
  const result = prebuiltObstacle() ?? open(path);
  return typeof result === 'string' ? explainRefusal(result) : result;
}

function howToBuild(): string {
  const { tools, lapack } = remedies();
  const steps = isCheckout()
    ? [tools, 'npm run setup']
    : [tools, lapack, `npm run install --prefix "${packageFile()}"`];
  return `Building it takes a C++20 compiler:\n  ${steps.join('\n  ')}`;
}

function load(): Addon {
  const path = binaryFile('build', 'Release', FILE);
  const compiled = existsSync(path) ? open(path) : undefined;
  if (typeof compiled === 'object') return compiled;
  const failures = [`one compiled here: ${compiled ?? 'there is none'}`];
  // Beside a checkout's own build, the prebuilt one is only what was last packed.
  if (compiled === undefined || !isCheckout()) {
    const prebuilt = openPrebuilt();
    if (typeof prebuilt === 'object') return prebuilt;
    failures.push(`a prebuilt one for ${PLATFORM}: ${prebuilt}`);
  }
  const message = `The addon of lapack-native could not be loaded. Tried:\n  ${failures.join('\n  ')}`;
  throw new LapackError('ERR_BACKEND', archived ? message : `${message}\n${howToBuild()}`);
}

let loaded: Addon | undefined;

export function addon(): Addon {
  loaded ??= load();
  return loaded;
}
