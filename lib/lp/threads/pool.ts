// Starting a thread and compiling the solver costs more than a small problem does, so threads linger for a moment.
// Calls beyond the number of cores wait their turn.
import { usableCores } from '../../backend/cores.js';
import { throwIfAborted, watch } from '../../call/signal.js';
import { Thread } from './thread.js';

const LINGER_MS = 2000;

const idle = new Map<Thread, ReturnType<typeof setTimeout>>();
const waiting = new Set<() => void>();
let busy = 0;

/** Whether one more thread can start now, if `limit` may run. */
export function hasRoom(limit: number): boolean {
  return waiting.size === 0 && (busy < limit || busy < usableCores());
}

function takeThread(): Thread {
  for (const [thread, timer] of idle) {
    clearTimeout(timer);
    idle.delete(thread);
    if (!thread.alive) continue;
    thread.worker.ref();
    return thread;
  }
  return new Thread();
}

function putBack(thread: Thread): void {
  const timer = setTimeout(() => {
    idle.delete(thread);
    thread.end();
  }, LINGER_MS);
  idle.set(thread, timer);
  // Neither keeps the process alive. Deno's timers are plain numbers.
  timer.unref?.();
  thread.worker.unref();
}

/** Resolves when a call that has finished hands over its place. */
function turn(signal: AbortSignal | undefined): Promise<void> {
  return new Promise((resolve, reject) => {
    const leave = (settle: () => void) => () => {
      waiting.delete(proceed);
      unwatch?.();
      settle();
    };
    const proceed = leave(resolve);
    const giveUp = leave(() => reject(signal?.reason));
    const unwatch = signal && watch(signal, giveUp);
    waiting.add(proceed);
  });
}

/** Lends `work` a thread, which an abort stops at once. */
export async function withThread<T>(
  { signal, threads }: { signal?: AbortSignal; threads: number },
  work: (thread: Thread) => Promise<T>,
): Promise<T> {
  throwIfAborted(signal);
  if (hasRoom(threads)) busy++;
  else await turn(signal);

  let thread: Thread | undefined;
  const unwatch = signal && watch(signal, () => thread?.end(signal.reason));
  try {
    throwIfAborted(signal);
    thread = takeThread();
    return await work(thread);
  } finally {
    unwatch?.();
    if (thread?.alive) putBack(thread);
    const [next] = waiting;
    if (next) next();
    else busy--;
  }
}
