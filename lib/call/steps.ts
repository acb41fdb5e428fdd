// An algorithm is written once, as a generator that yields its native calls, and is run either way from here.
import { submit } from './job.js';
import type { BoundRoutine } from './routine.js';
import { type AsyncOptions, signalOf } from './signal.js';

export type { AsyncOptions };

/** One native call of an algorithm. */
export interface Step {
  readonly routine: BoundRoutine;
  readonly args: object;
  /** Whether the caller of the algorithm can reach some of the arrays, so that a job must work on copies. */
  readonly borrowed: boolean;
}

/** An algorithm with the result `R`. Call another with `yield*`. */
export type Steps<R> = Generator<Step, R, unknown>;

/** Runs an algorithm on this thread. */
export function run<R>(steps: Steps<R>): R {
  let next = steps.next();
  while (!next.done) {
    let result: unknown;
    try {
      result = next.value.routine.call(next.value.args);
    } catch (error) {
      next = steps.throw(error);
      continue;
    }
    next = steps.next(result);
  }
  return next.value;
}

/**
 * Runs an algorithm with its native calls on libuv's threads. All up to its first call happens at once, so that is
 * where it reads its inputs.
 */
export async function runAsync<R>(steps: Steps<R>, options?: AsyncOptions): Promise<R> {
  const signal = signalOf(options);
  if (signal?.aborted) throw signal.reason;
  let next = steps.next();
  if (next.done && signal) {
    // An algorithm that needed no native call can be aborted all the same, until its promise settles.
    await undefined;
    if (signal.aborted) throw signal.reason;
  }
  while (!next.done) {
    let result: unknown;
    try {
      result = await submit(next.value.routine, next.value.args, next.value.borrowed, signal);
    } catch (error) {
      if (signal?.aborted) throw error;
      next = steps.throw(error);
      continue;
    }
    next = steps.next(result);
  }
  return next.value;
}
