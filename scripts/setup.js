// Makes a checkout ready to use. It needs no root, writes only inside the checkout, and redoes only what has changed.
import { buildAddon } from './setup/addon.js';
import { bundleBackend } from './setup/backend.js';
import { installDependencies } from './setup/dependencies.js';
import { filesUnder, whenChanged } from './setup/files.js';
import { run, runTool, say } from './setup/run.js';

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
  const inputs = [...filesUnder('lib', /\.ts$/), 'scripts/build.ts', 'tsconfig.json', 'tsconfig.types.json'];
  whenChanged('library', { inputs, outputs: ['dist/index.js', 'dist/types'] }, () => {
    say('building the library');
    runScript('scripts/build.ts');
    runTool('typescript/bin/tsc', ['--project', 'tsconfig.types.json']);
  });
}

/** @returns {string | undefined} why the backend could not be downloaded */
function tryToBundleBackend() {
  try {
    bundleBackend();
    return undefined;
  } catch (error) {
    return /** @type {Error} */ (error).message;
  }
}

/** Throws the library's own message, which ends with the command that installs a LAPACK. */
function loadBackend() {
  const script =
    "import('./dist/index.js').then((m) => m.backend()).catch((e) => { console.error(e.message); process.exit(1); })";
  run(process.execPath, ['--eval', script]);
}

try {
  installDependencies();
  const failure = tryToBundleBackend();
  generate();
  buildAddon();
  buildLibrary();
  if (failure !== undefined) {
    say(`OpenBLAS could not be downloaded (${failure}), so the system's LAPACK is needed`);
    loadBackend();
  }
} catch (error) {
  console.error(/** @type {Error} */ (error).message);
  process.exitCode = 1;
}
