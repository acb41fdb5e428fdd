import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { filesUnder, root, whenChanged } from './files.js';
import { runTool, say } from './run.js';

/** Compiles the addon with node-gyp, as far as its sources have changed. */
export function buildAddon() {
  const inputs = ['binding.gyp', ...filesUnder('addon', /\.(cc|h|inc)$/)];
  whenChanged('addon', { inputs, outputs: ['build/Release/lapack_native.node'] }, () => {
    say('compiling the addon');
    // Most installations of Node have its headers, which saves a download.
    const prefix = dirname(dirname(process.execPath));
    const headers = existsSync(join(prefix, 'include', 'node', 'common.gypi')) ? [`--nodedir=${prefix}`] : [];
    const options = ['--loglevel=silent', '--jobs=max', `--devdir=${join(root, '.cache', 'node-gyp')}`, ...headers];
    runTool('node-gyp/bin/node-gyp.js', ['configure', 'build', ...options]);
  });
}
