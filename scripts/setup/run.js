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
 * Runs a script of one of the dependencies.
 * @param {string} script
 * @param {string[]} args
 * @returns {string}
 */
export function runTool(script, args) {
  return run(process.execPath, [join(root, 'node_modules', script), ...args]);
}
