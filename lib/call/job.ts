// The promises of the jobs in the addon's queue.
import { addon, type Fault } from '../backend/addon.js';
import { noteJob } from './ownership.js';
import type { BoundRoutine } from './routine.js';
import { watch } from './signal.js';

const unsettled = new Map<number, (fault?: Fault) => void>();
let listening = false;

function listen(): void {
  addon().listen((id, fault) => unsettled.get(id)?.(fault));
  noteJob();
  listening = true;
}

/** Checks the arguments and reads the inputs now, and runs the routine on one of libuv's threads. */
export function submit(
  routine: BoundRoutine,
  args: unknown,
  borrowed: boolean,
  signal?: AbortSignal,
): Promise<unknown> {
  return new Promise((resolve, reject) => {
    if (!listening) listen();
    let queued = false;
    const result = routine.call(args, (finish, ...operands) => {
      queued = true;
      if (signal?.aborted) throw signal.reason;
      const id = routine.later(borrowed, ...operands);
      if (typeof id !== 'number') throw routine.explain(id);

      const settle = (fault?: Fault): void => {
        unsettled.delete(id);
        unwatch?.();
        try {
          if (aborted) throw signal?.reason;
          if (fault) throw routine.explain(fault);
          resolve(finish(...operands));
        } catch (error) {
          reject(error);
        }
      };
      let aborted = false;
      const unwatch =
        signal &&
        watch(signal, () => {
          aborted = true;
          if (addon().abort(id)) settle();
        });
      unsettled.set(id, settle);
    });
    // A routine with nothing to do answers at once.
    if (!queued) resolve(result);
  });
}
