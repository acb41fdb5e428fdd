// Starting a thread and compiling the solver costs more than a small problem does, so threads linger for a moment.
// Calls beyond the number of cores wait their turn.
import { availableParallelism } from 'node:os';
import { Thread } from './thread.js';

const LINGER_MS = 2000;

const idle = new Map<Thread, ReturnType<typeof setTimeout>>();
const waiting = new Set<() => void>();
let busy = 0;

/** Whether one more thread can start now, if `limit` may run. */
export function hasRoom(limit: number): boolean {
  return waiting.size === 0 && busy < Math.max(limit, availableParallelism());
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
    const leave = () => {
      waiting.delete(proceed);
      reject(signal?.reason);
    };
    const proceed = () => {
      waiting.delete(proceed);
      signal?.removeEventListener('abort', leave);
      resolve();
    };
    waiting.add(proceed);
    signal?.addEventListener('abort', leave, { once: true });
  });
}

/** Lends `work` a thread, which an abort stops at once. */
export async function withThread<T>(
  { signal, threads }: { signal?: AbortSignal; threads: number },
  work: (thread: Thread) => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  if (hasRoom(threads)) busy++;
  else await turn(signal);

  let thread: Thread | undefined;
  const abort = () => thread?.end(signal?.reason);
  try {
    signal?.throwIfAborted();
    signal?.addEventListener('abort', abort);
    thread = takeThread();
    return await work(thread);
  } finally {
    signal?.removeEventListener('abort', abort);
    if (thread?.alive) putBack(thread);
    const [next] = waiting;
    if (next) next();
    else busy--;
  }
}
