import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** Runs an ES module in a fresh Node process, where 'lapack-native' is the built package. Throws if it fails. */
export function runNode(source: string): string {
  const cwd = fileURLToPath(new URL('../..', import.meta.url));
  // Reading extra certificates can double the time that Node takes to start, and so flatter a ratio.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  return execFileSync(process.execPath, ['--input-type=module', '--eval', source], { cwd, env, encoding: 'utf8' });
}

/** The peak resident bytes of a fresh process that runs `source`, which should throw if its result is wrong. */
export function peakMemory(source: string): number {
  // On Linux maxRSS starts from the size of the parent at the fork, while VmHWM starts afresh.
  const output = runNode(`${source};
    console.log('\\n' + (process.platform === 'linux'
      ? /VmHWM:\\s*(\\d+)/.exec((await import('node:fs')).readFileSync('/proc/self/status', 'utf8'))[1]
      : process.resourceUsage().maxRSS));`);
  return 1024 * Number(output.trimEnd().split('\n').at(-1));
}
