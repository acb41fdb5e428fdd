// The package's install script. It compiles the addon where no prebuilt one loads, and otherwise does nothing.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { compile } from './setup/compile.js';
import { root } from './setup/files.js';
import { probe, withAdvice } from './setup/probe.js';
import { main, say } from './setup/run.js';

main(() => {
  // npm runs this in a checkout too, where `prepare` builds everything.
  if (existsSync(join(root, 'lib'))) return;
  if (!process.argv.includes('--build') && probe()?.lacks !== 'addon') return;
  say('compiling the addon, which takes a few minutes');
  withAdvice(compile);
  const failure = probe();
  if (failure?.lacks === 'addon') throw new Error(failure.message);
  // A LAPACK can still be installed, or named, before the first call.
  if (failure) say(failure.message);
});
