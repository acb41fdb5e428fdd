import { throwIfAborted, watch } from '../../call/signal.js';
import { type Knowledge, merge, noKnowledge } from '../knowledge.js';
import type { LpProgress, Settings } from '../options.js';
import { members, type System } from '../proof/system.js';
import { hasRoom, withThread } from './pool.js';
import type { Thread } from './thread.js';

/** After each batch a thread reports progress, and learns what the others have proved. */
const BATCH_MS = 100;
const LARGEST_BATCH = 32;
/** A further thread must load the solver and find a first basis, so one joins only for each such time of work. */
const JOIN_MS = 1000;

/** Examines every member of the system's family, unless one proves that the distance is zero. */
export async function search(system: System, stage: LpProgress['stage'], settings: Settings): Promise<Knowledge> {
  const total = members(system).length;
  const known = noKnowledge(total);
  const { signal, onProgress, threads } = settings;
  throwIfAborted(signal);
  if (total === 0) return known;
  const stop = new AbortController();
  const team: Promise<void>[] = [];
  let [next, done, workedMs] = [0, 0, 0];

  async function examineBatches(thread: Thread): Promise<void> {
    await thread.call('open', system);
    for (let size = 1; next < total && known.upper > 0; ) {
      const [first, start] = [next, performance.now()];
      next = Math.min(total, first + size);
      const count = next - first;
      merge(known, await thread.call('examine', first, next, known));
      const elapsed = performance.now() - start;
      size = elapsed < BATCH_MS ? Math.min(2 * size, LARGEST_BATCH) : Math.ceil(size / 2);
      workedMs += elapsed;
      done += count;
      if (done === total || known.upper === 0 || stop.signal.aborted) return;

      onProgress?.({ stage, done, total });
      const remainingMs = (workedMs / done) * (total - next);
      const isLong = Math.min(workedMs, remainingMs) > JOIN_MS * team.length;
      if (isLong && team.length < threads && hasRoom(threads)) join();
    }
  }

  function join(): void {
    team.push(withThread({ signal: stop.signal, threads }, examineBatches).catch((error) => stop.abort(error)));
  }

  onProgress?.({ stage, done, total });
  throwIfAborted(signal);
  const unwatch = signal && watch(signal, () => stop.abort(signal.reason));
  join();
  // The team grows while this waits.
  for (const worker of team) await worker;
  unwatch?.();
  throwIfAborted(stop.signal);
  onProgress?.({ stage, done: total, total });
  return known;
}
