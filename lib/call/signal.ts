import { describe, LapackError } from '../error.js';

/** The options of every asynchronous call. */
export interface AsyncOptions {
  /** Aborts the call: its promise rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
}

function invalid(message: string, argument: string): LapackError {
  return new LapackError('ERR_INVALID_ARGUMENT', message, { argument });
}

/** The signal among the options of an asynchronous call, which may have no other key. */
export function signalOf(options: AsyncOptions | undefined): AbortSignal | undefined {
  if (options === undefined) return undefined;
  if (typeof options !== 'object' || options === null || 'aborted' in options) {
    throw invalid(`The options must be { signal }, but got ${describe(options)}.`, 'options');
  }
  const unknown = Object.keys(options).find((key) => key !== 'signal');
  if (unknown !== undefined) throw invalid(`${unknown} is not an option: the only one is signal.`, unknown);
  const { signal } = options;
  if (signal === undefined || (typeof signal?.aborted === 'boolean' && typeof signal.addEventListener === 'function')) {
    return signal;
  }
  throw invalid(`signal must be an AbortSignal, but got ${describe(signal)}.`, 'signal');
}

/** The signals of older versions of jsdom lack the method of this name. */
export function throwIfAborted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw signal.reason;
}

// One listener serves all the jobs on a signal, since Node warns of more than ten.
const watchers = new WeakMap<AbortSignal, Set<() => void>>();

function notify(this: AbortSignal): void {
  for (const watcher of watchers.get(this) ?? []) watcher();
}

/** Calls `watcher` when the signal aborts, until the function that this returns is called. */
export function watch(signal: AbortSignal, watcher: () => void): () => void {
  const all = watchers.get(signal) ?? new Set();
  if (all.size === 0) {
    watchers.set(signal, all);
    signal.addEventListener('abort', notify);
  }
  all.add(watcher);
  return () => {
    all.delete(watcher);
    if (all.size === 0) signal.removeEventListener('abort', notify);
  };
}
