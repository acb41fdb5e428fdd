import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Runs Node in the checkout, where 'lapack-native' is the built package. A variable set to undefined is removed. */
export function runNode(args, { env = {}, timeout = 60_000, cwd = root } = {}) {
  return new Promise((resolve, reject) => {
    const options = { cwd, env: { ...process.env, ...env }, timeout, killSignal: 'SIGKILL' };
    const child = spawn(process.execPath, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
    const printed = { stdout: '', stderr: '' };
    for (const name of ['stdout', 'stderr']) {
      child[name].setEncoding('utf8').on('data', (text) => {
        printed[name] += text;
      });
    }
    child.on('error', reject).on('close', (status, signal) => resolve({ status, signal, ...printed }));
  });
}

/** Runs an ES module in a process of its own. Resolves to { status, signal, stdout, stderr }. */
export const runScript = (source, options = {}) =>
  runNode([...(options.flags ?? []), '--input-type=module', '--eval', source], options);
