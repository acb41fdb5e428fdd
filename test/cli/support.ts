import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from '../support/child.js';

export const CLI = join(root, 'dist', 'cli.js');

/** Idle threads of the backend spin, which would double the cost of each run. */
export const optionsIn = (cwd: string) => ({
  cwd,
  env: { ...process.env, OPENBLAS_NUM_THREADS: '1', MKL_NUM_THREADS: '1' },
});

/** A function that runs the command line in a folder. */
export function commandIn(cwd: string) {
  return (args: string | string[], input?: string | Uint8Array) => {
    const list = typeof args === 'string' ? args.split(' ') : args;
    return spawnSync(process.execPath, [CLI, ...list], { ...optionsIn(cwd), input, encoding: 'utf8', timeout: 60_000 });
  };
}
