// Runs node-gyp, in a checkout or in the installed package.
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { root } from './files.js';
import { run } from './run.js';

/** Where node-gyp puts the addon. */
export const ADDON = 'build/Release/lapack_native.node';

// Each compiler takes up to a gigabyte.
const MOST_JOBS = 8;

// What make and node-gyp print around the cause of a failure.
const CHATTER = /^( *CXX\(target\)|make: (Entering|Leaving)|gyp ERR! (?!stack Error)).*\n?/gm;

const programs = dirname(process.execPath);
const prefix = dirname(programs);

/** The checkout's node-gyp, the package manager's, or that of the npm which came with Node. */
function nodeGyp() {
  const script = 'node_modules/node-gyp/bin/node-gyp.js';
  const path = [
    join(root, script),
    process.env.npm_config_node_gyp,
    join(prefix, 'lib/node_modules/npm', script),
    join(programs, 'node_modules/npm', script),
  ].find((candidate) => candidate?.endsWith('.js') && existsSync(candidate));
  return path ? [process.execPath, path] : ['node-gyp'];
}

/**
 * Compiles the addon, as far as its sources have changed.
 * @param {{ folder?: string, arch?: string, env?: NodeJS.ProcessEnv }} [options] `folder` holds binding.gyp
 */
export function compile({ folder = root, arch = process.arch, env = {} } = {}) {
  const [program, ...args] = nodeGyp();
  args.push('configure', 'build', '--loglevel=error', `--arch=${arch}`);
  args.push(`--jobs=${Math.min(availableParallelism(), MOST_JOBS)}`, `--devdir=${join(root, '.cache', 'node-gyp')}`);
  // Most installations of Node have its headers, which saves a download.
  if (existsSync(join(prefix, 'include', 'node', 'common.gypi'))) args.push(`--nodedir=${prefix}`);
  try {
    run(program, args, { cwd: folder, env: { ...process.env, ...env } });
  } catch (error) {
    throw new Error(/** @type {Error} */ (error).message.replace(CHATTER, '').trim());
  }
}
