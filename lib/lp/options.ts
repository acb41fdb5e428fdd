import { usableCores } from '../backend/cores.js';
import { signalOf, throwIfAborted } from '../call/signal.js';
import { describe } from '../error.js';
import { checkOptions, invalid } from '../matrix/options.js';

/** How far the work on one distance has come. A stage ends with `done === total`. */
export interface LpProgress {
  stage: 'rhoP' | 'rhoD';
  /** How many of the stage's linear programs are settled. */
  done: number;
  total: number;
}

export interface LpOptions {
  /** Stops the work, and rejects with the signal's reason. */
  signal?: AbortSignal | undefined;
  onProgress?: ((progress: LpProgress) => void) | undefined;
  /** The results then hold for every program whose entries of A, b and c are within this relative tolerance. */
  uncertainty?: number | undefined;
  /** The most worker threads to use. The default is the number of cores; small problems use one. */
  threads?: number | undefined;
}

export type Settings = LpOptions & { uncertainty: number; threads: number };

export function settingsOf(routine: string, options: LpOptions | undefined): Settings {
  const checked = checkOptions(routine, options, ['signal', 'onProgress', 'uncertainty', 'threads']);
  const { signal, onProgress, uncertainty = 0, threads = usableCores() } = checked;
  if (onProgress !== undefined && typeof onProgress !== 'function') {
    throw invalid('onProgress', `must be a function, but got ${describe(onProgress)}`);
  }
  if (!Number.isFinite(uncertainty) || uncertainty < 0) {
    throw invalid('uncertainty', `must be a relative tolerance from 0, such as 1e-6, but got ${describe(uncertainty)}`);
  }
  if (!Number.isInteger(threads) || threads < 1) {
    throw invalid('threads', `must be an integer from 1, but got ${describe(threads)}`);
  }
  throwIfAborted(signalOf({ signal }));
  return { signal, onProgress, uncertainty, threads };
}
