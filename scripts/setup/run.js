import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { root } from './files.js';

/** @param {string} message */
export function say(message) {
  console.error(`setup: ${message}`);
}

/**
 * Runs a program and returns what it printed. If it fails, that is the error's message.
 * @param {string} program
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {string}
 */
export function run(program, args, options = {}) {
  const { status, error, stdout, stderr } = spawnSync(program, args, { cwd: root, maxBuffer: 1 << 28, ...options });
  if (status === 0) return String(stdout);
  throw new Error(
    error ? `${program}: ${error.message}` : `${stdout ?? ''}${stderr ?? ''}`.trim() || `${program} failed`,
  );
}

/**
 * Whether a program is installed, and ends well.
 * @param {string} program
 * @param {string[]} args
 * @param {NodeJS.ProcessEnv} [env]
 */
export function succeeds(program, args, env = process.env) {
  return spawnSync(program, args, { cwd: root, env, stdio: 'ignore' }).status === 0;
}

/**
 * Runs the body of a script, whose errors are messages for the user.
 * @param {() => void} body
 */
export function main(body) {
  try {
    body();
  } catch (error) {
    console.error(/** @type {Error} */ (error).message);
    process.exitCode = 1;
  }
}

/**
 * Runs a script of one of the dependencies.
 * @param {string} script
 * @param {string[]} args
 * @returns {string}
 */
export function runTool(script, args) {
  return run(process.execPath, [join(root, 'node_modules', script), ...args]);
}
