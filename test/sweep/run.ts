// Runs a sweep in child processes, and starts again after each crash or hang.
import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { root } from '../support/child.js';

const SECONDS_FOR_ONE_CALL = 30;

const read = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : '');

function runChild(task) {
  const args = ['--import', 'tsx', join(root, 'test/sweep/child.ts'), JSON.stringify(task)];
  const child = spawn(process.execPath, args, { cwd: root, stdio: ['ignore', 'pipe', 'pipe'] });
  const progress = () => read(join(task.folder, 'progress'));
  let [printed, last, still, hung] = ['', '', 0, false];
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      printed += `[near ${progress().split('\n')[0]}] ${text}`;
    });
  }
  const watchdog = setInterval(() => {
    still = progress() === last ? still + 1 : 0;
    last = progress();
    if (still >= SECONDS_FOR_ONE_CALL) hung = child.kill('SIGKILL');
  }, 1000);
  return new Promise((resolve) => {
    child.on('close', (status, signal) => {
      clearInterval(watchdog);
      const [name, , call] = progress().split('\n');
      resolve({ name, call, printed, end: hung ? 'hangs' : (signal ?? `exit status ${status}`), clean: status === 0 });
    });
  });
}

/** Returns a line for each problem. `kind` is 'extents' or 'misuse'. */
export async function sweep(kind, names, { depth = 1, seed = 1, threads = 1, shorten = undefined } = {}) {
  const problems = [];
  for (let rest = names; rest.length > 0; ) {
    const folder = mkdtempSync(join(tmpdir(), 'sweep-'));
    const { name, call, printed, end, clean } = await runChild({
      kind,
      names: rest,
      depth,
      seed,
      threads,
      shorten,
      folder,
    });
    problems.push(...read(join(folder, 'problems')).split('\n').filter(Boolean));
    rmSync(folder, { recursive: true });
    if (printed) problems.push(`printed: ${printed.slice(0, 2000)}`);
    if (name === 'done' && clean) break;
    problems.push(`${call}: ${end}`);
    rest = rest.includes(name) ? rest.slice(rest.indexOf(name) + 1) : [];
  }
  return problems;
}
