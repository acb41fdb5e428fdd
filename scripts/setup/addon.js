// Builds the addon in a checkout, for this machine or for another processor.
import { existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { basename, isAbsolute, join } from 'node:path';
import { ADDON, compile } from './compile.js';
import { ARCHITECTURES } from './debian.js';
import { filesUnder, prebuildFolder, root, whenChanged } from './files.js';
import { withAdvice } from './probe.js';
import { run, say, succeeds } from './run.js';

const inputs = () => ['binding.gyp', 'scripts/setup/addon.js', ...filesUnder('addon', /\.(cc|h|inc|map)$/)];

// Among the unused parts of the C++ library is one that needs a newer glibc than the rest. The linker runs in build/.
const SELF_CONTAINED = '-static-libstdc++ -Wl,--gc-sections,--exclude-libs=ALL,--version-script=../addon/exports.map';

/**
 * With the C++ library inside it, a prebuilt addon does not depend on the version of the user's.
 * @param {string} compiler a command line
 */
function linkerFlags(compiler) {
  const [program, ...args] = compiler.split(' ');
  const flags = process.env.LDFLAGS ?? '';
  if (process.platform !== 'linux' || !succeeds(program, [...args, '--version'])) return flags;
  const hasArchive = isAbsolute(run(program, [...args, '-print-file-name=libstdc++.a']));
  return hasArchive ? `${flags} ${SELF_CONTAINED}` : flags;
}

/**
 * Where the package has its addon for a processor.
 * @param {string} arch as Node names it
 */
export const prebuiltAddon = (arch) => join(prebuildFolder(arch), basename(ADDON));

/** @returns {string} the addon's path */
export function buildAddon() {
  whenChanged('addon', { inputs: inputs(), outputs: [ADDON] }, () => {
    say('compiling the addon, which takes a few minutes the first time');
    // Should this build fail, no addon of older sources may be left to load.
    for (const stale of [join(root, ADDON), prebuiltAddon(process.arch)]) rmSync(stale, { force: true });
    withAdvice(() => compile({ env: { LDFLAGS: linkerFlags(process.env.CXX ?? 'g++') } }));
  });
  return join(root, ADDON);
}

/**
 * The name of a cross tool, such as aarch64-linux-gnu-g++.
 * @param {string} arch
 * @param {string} tool
 */
export const crossTool = (arch, tool) => `${ARCHITECTURES[arch].triplet}-${tool}`;

/**
 * @param {string} arch
 * @returns {string} the addon's path
 */
export function crossBuildAddon(arch) {
  const name = `.cache/cross/${arch}`;
  const folder = join(root, name);
  whenChanged(`addon-${arch}`, { inputs: inputs(), outputs: [`${name}/${ADDON}`] }, () => {
    say(`compiling the addon for ${arch}`);
    // node-gyp writes beside binding.gyp, so each processor gets a folder that stands in for the checkout.
    mkdirSync(folder, { recursive: true });
    for (const entry of ['binding.gyp', 'addon', 'scripts']) {
      if (!existsSync(join(folder, entry))) symlinkSync(`../../../${entry}`, join(folder, entry));
    }
    const CXX = crossTool(arch, 'g++');
    compile({ folder, arch, env: { CXX, LINK: CXX, LDFLAGS: linkerFlags(CXX) } });
  });
  return join(folder, ADDON);
}
