// One line on a terminal that says what is going on. No handler of Ctrl-C is installed for it: the signal's own action
// ends the process at once, where an orderly exit would wait for LAPACK to return.

const DELAY = 400;
const TICK = 200;
const CLEAR_LINE = '\r\x1b[K';

let shown = false;

export function clearProgress(): void {
  if (shown) process.stderr.write(CLEAR_LINE);
  shown = false;
}

/** Shows `text` at once, for work that will keep the timers from running. */
export function showProgress(text: string): void {
  if (!process.stderr.isTTY || process.env.TERM === 'dumb') return;
  process.stderr.write(CLEAR_LINE + text.slice(0, (process.stderr.columns || 80) - 1));
  shown = true;
}

/** Awaits `work`, and shows the label and the time so far once that is noticeable. */
export async function withProgress<R>(label: string | (() => string), work: () => Promise<R>): Promise<R> {
  const start = performance.now();
  const timer = setInterval(() => {
    const elapsed = performance.now() - start;
    if (elapsed >= DELAY)
      showProgress(`${typeof label === 'string' ? label : label()}... ${Math.floor(elapsed / 1000)} s`);
  }, TICK).unref();
  try {
    return await work();
  } finally {
    clearInterval(timer);
    clearProgress();
  }
}
