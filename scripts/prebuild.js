// Fills prebuilds/ for the package, after set-up.
//   (no option)  for this machine
//   --cross      for each other processor whose cross compiler is installed
//   --release    for every processor, and fails if one is missing, lacks the pinned OpenBLAS or needs too new a glibc
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { buildAddon, crossBuildAddon, crossTool, prebuiltAddon } from './setup/addon.js';
import { bundleBackend, bundled, bundlePinned } from './setup/backend.js';
import { ARCHITECTURES } from './setup/debian.js';
import { prebuildFolder } from './setup/files.js';
import { writeNotices } from './setup/notices.js';
import { main, say, succeeds } from './setup/run.js';

const RELEASE_GLIBC = '2.34';

/** @type {(a: string, b: string) => number} */
const compareVersions = new Intl.Collator('en', { numeric: true }).compare;

/**
 * The newest version of glibc that a binary in the folder names.
 * @param {string} folder
 */
function glibcNeeded(folder) {
  return readdirSync(folder)
    .filter((name) => /\.node$|\.so\./.test(name))
    .flatMap((name) => [...readFileSync(join(folder, name), 'latin1').matchAll(/\0GLIBC_(2\.\d+)(?=\0)/g)])
    .map(([, version]) => version)
    .sort(compareVersions)
    .at(-1);
}

/**
 * @param {string} arch
 * @param {{ release?: boolean }} options
 */
function prebuild(arch, { release }) {
  const native = arch === process.arch;
  const folder = prebuildFolder(arch);
  try {
    // The libraries are copied afresh, so that they are the ones that the notices describe.
    (release ? bundlePinned : bundleBackend)(arch);
    writeNotices(arch, { release });
  } catch (error) {
    const { message } = /** @type {Error} */ (error);
    if (release) throw new Error(`A release bundles the pinned OpenBLAS of conda-forge, with its notices: ${message}`);
    // No library may be packed without its notices.
    if (!native || bundled(arch)) throw error;
    say(`the package will have no bundled backend: ${message}`);
  }
  const addon = native ? buildAddon() : crossBuildAddon(arch);
  mkdirSync(folder, { recursive: true });
  rmSync(prebuiltAddon(arch), { force: true });
  copyFileSync(addon, prebuiltAddon(arch));
  if (process.platform !== 'linux') return;

  succeeds(native ? 'strip' : crossTool(arch, 'strip'), ['--strip-unneeded', prebuiltAddon(arch)]);
  const glibc = glibcNeeded(folder);
  writeFileSync(join(folder, 'requirements.json'), `${JSON.stringify({ glibc })}\n`);
  if (release && (glibc === undefined || compareVersions(glibc, RELEASE_GLIBC) > 0)) {
    throw new Error(`A release must run on glibc ${RELEASE_GLIBC}, but ${folder} needs ${glibc}. Pack on Debian 12.`);
  }
}

/**
 * @param {string} arch
 * @param {{ release?: boolean }} options
 */
function crossPrebuild(arch, options) {
  try {
    if (!succeeds(crossTool(arch, 'g++'), ['--version'])) {
      throw new Error(
        `its compiler is missing (sudo apt-get install g++-${ARCHITECTURES[arch].triplet.replace('_', '-')})`,
      );
    }
    prebuild(arch, options);
  } catch (error) {
    // What an earlier run left there is of older sources.
    rmSync(prebuildFolder(arch), { recursive: true, force: true });
    const { message } = /** @type {Error} */ (error);
    if (options.release) throw new Error(`A release needs linux-${arch}: ${message}`);
    say(`leaving out linux-${arch}: ${message}`);
  }
}

main(() => {
  const { values } = parseArgs({ options: { cross: { type: 'boolean' }, release: { type: 'boolean' } } });
  if (values.release && process.platform !== 'linux') throw new Error('A release is packed on Debian 12.');
  if (!values.cross) prebuild(process.arch, values);
  if ((values.cross || values.release) && process.platform === 'linux') {
    for (const arch of Object.keys(ARCHITECTURES)) if (arch !== process.arch) crossPrebuild(arch, values);
  }
});
