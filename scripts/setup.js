// Makes a checkout ready to use. It needs no root, keeps what it fetches inside the checkout, and redoes only what has changed.
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { buildAddon } from './setup/addon.js';
import { bundleBackend, bundled, isPinned, PINNED } from './setup/backend.js';
import { condaTool } from './setup/conda.js';
import { installDependencies } from './setup/dependencies.js';
import { filesUnder, root, whenChanged } from './setup/files.js';
import { probe } from './setup/probe.js';
import { main, runTool, say } from './setup/run.js';

/** @param {string} script */
const runScript = (script) => runTool('tsx/dist/cli.mjs', ['--no-cache', script]);

function generate() {
  const inputs = [
    ...filesUnder('lib/routines', /\.decl$/),
    ...filesUnder('lib/call', /\.ts$/),
    ...filesUnder('scripts/generate', /\.ts$/),
  ];
  const outputs = ['lib/routines/generated', 'addon/generated', 'dist/routines', 'docs/reference'];
  whenChanged('generate', { inputs, outputs }, () => {
    say('generating the routines');
    runScript('scripts/generate/main.ts');
  });
}

function buildLibrary() {
  const inputs = [
    ...filesUnder('lib', /\.ts$/),
    'scripts/build.ts',
    'scripts/commonjs.ts',
    'tsconfig.json',
    'tsconfig.types.json',
  ];
  whenChanged('library', { inputs, outputs: ['dist/index.js', 'dist/types'] }, () => {
    say('building the library');
    runScript('scripts/build.ts');
    runTool('typescript/bin/tsc', ['--project', 'tsconfig.types.json']);
  });
}

/** Names the last attempt that did not bring the pinned backend, so that set-up does not wait for it every time. */
const ATTEMPT = join(root, '.cache', 'stamps', 'backend-attempt');

/** @returns {boolean} whether there is a bundled backend */
function tryToBundleBackend() {
  const { arch } = process;
  if (isPinned(arch)) return true;
  const attempt = `${condaTool()} ${PINNED}`;
  if (existsSync(ATTEMPT) && readFileSync(ATTEMPT, 'utf8') === attempt) {
    if (bundled(arch)) return true;
    if (probe()?.lacks !== 'backend') return false;
  }
  try {
    bundleBackend(arch);
  } catch (error) {
    say(`the system's LAPACK is needed, since there is no bundled one: ${/** @type {Error} */ (error).message}`);
  }
  mkdirSync(dirname(ATTEMPT), { recursive: true });
  writeFileSync(ATTEMPT, isPinned(arch) ? '' : attempt);
  return bundled(arch) !== undefined;
}

/** Debian 12 and Ubuntu 24.04 come with Node 18, on which the tools fail in obscure ways. */
function checkNode() {
  const [major, minor] = process.versions.node.split('.').map(Number);
  if (major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19)) return;
  throw new Error(`Set-up needs Node ^20.19 or >=22.12, but it runs on ${process.versions.node}.`);
}

main(() => {
  checkNode();
  installDependencies();
  const hasBackend = tryToBundleBackend();
  generate();
  buildLibrary();
  buildAddon();
  const failure = hasBackend ? undefined : probe();
  if (failure) throw new Error(failure.message);
});
