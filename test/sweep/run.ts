// Runs a sweep in child processes, and starts again after each crash or hang.
import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, loadavg } from 'node:os';
import { join } from 'node:path';
import { serialize } from 'node:v8';
import { buildSync } from 'esbuild';
import { root } from '../support/child.js';

const SECONDS_FOR_ONE_CALL = 20;
const DEBUGGER = ['gdb', '-quiet', '-batch', '-ex', 'run', '-ex', 'backtrace 6', '--args'];

const read = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : '');

function runChild(folder, task, { env, trace }) {
  writeFileSync(join(folder, 'task'), serialize(task));
  writeFileSync(join(folder, 'progress'), '');
  const [program, ...args] = [...(trace ? DEBUGGER : []), process.execPath, join(folder, 'child.mjs'), folder];
  const child = spawn(program, args, { cwd: root, env: { ...process.env, ...env }, stdio: ['ignore', 'pipe', 'pipe'] });
  const progress = () => read(join(folder, 'progress'));
  let [printed, last, still, hung] = ['', '', 0, false];
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      printed += trace ? text : `[near ${progress().split('\n')[0]}] ${text}`;
    });
  }
  const watchdog = setInterval(() => {
    // On a crowded machine the child has had only a share of this second.
    still = progress() === last ? still + Math.min(1, availableParallelism() / loadavg()[0]) : 0;
    last = progress();
    // The debugger answers an interrupt with its backtrace.
    if (still >= SECONDS_FOR_ONE_CALL) hung = child.kill(trace ? 'SIGINT' : 'SIGKILL');
  }, 1000);
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => {
      clearInterval(watchdog);
      const [name, , call] = progress().split('\n');
      if (trace) printed = printed.match(/^#\d.*$/gm)?.join('\n') ?? '';
      resolve({ name, call, printed, end: hung ? 'hangs' : (signal ?? `exit status ${status}`), clean: status === 0 });
    });
  });
}

/**
 * Sweeps these declarations, and returns a line for each problem. `kind` is 'extents', 'misuse' or 'hostile'. `env` is
 * added to the children's environment, `trace` runs them under gdb, and the other settings are those of child.ts.
 */
export async function sweep(kind, routines, { env = {}, trace = false, ...settings } = {}) {
  // Inside the checkout, where the bundle finds the addon. It starts, and runs, several times faster than the source.
  mkdirSync(join(root, '.cache'), { recursive: true });
  const folder = mkdtempSync(join(root, '.cache', 'sweep-'));
  try {
    const files = { entryPoints: [join(root, 'test/sweep/child.ts')], outfile: join(folder, 'child.mjs') };
    buildSync({ ...files, bundle: true, format: 'esm', platform: 'node' });
    const problems = [];
    for (let rest = routines; rest.length > 0; ) {
      const task = { kind, routines: rest, depth: 1, seed: 1, threads: 1, ...settings };
      const { name, call, printed, end, clean } = await runChild(folder, task, { env, trace });
      if (name !== 'done' || !clean) problems.push(`${call}: ${end}`);
      if (printed) problems.push(`printed: ${printed.slice(0, 2000)}`);
      const stop = rest.findIndex((routine) => routine.name === name);
      rest = stop < 0 ? [] : rest.slice(stop + 1);
    }
    return [...read(join(folder, 'problems')).split('\n').filter(Boolean), ...problems];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
