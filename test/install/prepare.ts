// Fetches the tools, packs the checkout, and installs the tarball outside it with no scripts, compiler or LAPACK.
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { candidates } from '../../lib/backend/candidates.js';
import { condaInstall, condaTool } from '../../scripts/setup/conda.js';
import { npm } from '../../scripts/setup/dependencies.js';
import { whenChanged } from '../../scripts/setup/files.js';
import { root } from '../support/child.js';
import {
  bare,
  bareTools,
  decoys,
  installed,
  NODE_VERSIONS,
  NPM_INSTALL,
  newProject,
  succeed,
  TOOLS,
  tarball,
} from './support.js';

function fetchTools(): void {
  const list = 'test/install/tools.json';
  whenChanged('tools', { inputs: [list], outputs: ['.cache/tools/node_modules'] }, () => {
    mkdirSync(TOOLS, { recursive: true });
    writeFileSync(join(TOOLS, 'package.json'), `{ "dependencies": ${readFileSync(join(root, list), 'utf8')} }`);
    // Forced, because one is for another processor.
    npm(['install', '--force', '--no-bin-links'], TOOLS);
  });
  if (condaTool()) for (const version of NODE_VERSIONS) condaInstall(`nodejs=${version}`);
}

async function makeBareMachine(): Promise<void> {
  mkdirSync(bareTools());
  for (const name of ['node', 'npm', 'npx', 'sh']) {
    symlinkSync((await succeed(['sh', '-c', `command -v ${name}`], root)).trim(), join(bareTools(), name));
  }
  // The loader stops at the first file of a name, even if that is no library.
  mkdirSync(decoys());
  const names = ['system', 'bundled'].flatMap(candidates).flatMap(({ libraries }) => libraries);
  for (const name of names) writeFileSync(join(decoys(), name.split('/').at(-1)), '');
}

export default async function prepare() {
  if (`${process.platform}-${process.arch}` !== 'linux-x64') throw new Error('The install tests run on linux-x64.');
  const folder = mkdtempSync(join(tmpdir(), 'lapack-native-install-'));
  process.env.INSTALL_TEST_FOLDER = folder;
  fetchTools();

  // CI must not pass for want of a cross compiler.
  if (process.env.CI) await succeed(['npm', 'run', 'prepublishOnly'], root);
  await succeed(['npm', 'pack', '--pack-destination', folder], root);
  renameSync(join(folder, readdirSync(folder)[0]), tarball());

  await makeBareMachine();
  await succeed([...NPM_INSTALL, '--ignore-scripts', tarball()], newProject(installed()), bare());
  return () => rmSync(folder, { recursive: true });
}
