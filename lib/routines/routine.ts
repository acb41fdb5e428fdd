import { submit } from '../call/job.js';
import { type BoundRoutine, bind, type Member, membersOf } from '../call/routine.js';
import { type AsyncOptions, signalOf } from '../call/signal.js';

/** A LAPACK or BLAS routine. */
export interface Routine<Arguments, Result, AsyncArguments = Arguments> {
  (args: Arguments): Result;
  /** The same on one of libuv's threads. The arrays that it writes are the job's until the promise settles. */
  async(args: AsyncArguments, options?: AsyncOptions): Promise<Result>;
}

const load = (family: string, name: string): BoundRoutine =>
  bind(membersOf(family).find((member) => member.name === name) as Member);

/** @internal The exported function for a member of a family. It loads nothing until it is called. */
export function routine<A, R, B>(family: string, name: string): Routine<A, R, B> {
  let bound: BoundRoutine | undefined;
  const call = (args: A): R => {
    bound ??= load(family, name);
    return bound.call(args) as R;
  };
  call.async = (args: B, options?: AsyncOptions): Promise<R> => {
    try {
      bound ??= load(family, name);
      return submit(bound, args, true, signalOf(options)) as Promise<R>;
    } catch (error) {
      return Promise.reject(error);
    }
  };
  return Object.defineProperty(call, 'name', { value: name });
}
