// Says what the bundled libraries are, under which terms, and where their sources lie.
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isPinned, PINNED } from './backend.js';
import { condaInstall, condaRecords } from './conda.js';
import { describePackages, unpackPackages } from './debian.js';
import { LIBRARIES, unpackBackend } from './distribution.js';
import { prebuildFolder } from './files.js';

/**
 * One package's part of the bundle. `text` is its licence, and `name` that of the file which gets it.
 * @typedef {{ files: string[], label: string, name: string, text: string, source: string }} Notice
 */

/** @param {string} file */
function termsOf(file) {
  if (file.startsWith('libquadmath')) return 'LGPL-2.1-or-later';
  return file.startsWith('libgfortran') ? 'GPL-3.0-or-later WITH GCC-exception-3.1' : 'BSD-3-Clause';
}

// Neither conda-forge's packages nor the distribution's hold the texts of the GNU licences.
const COMMON_LICENCES = '/usr/share/common-licenses';

/**
 * @param {string} arch
 * @returns {Notice[]}
 */
function distributionNotices(arch) {
  return describePackages(unpackBackend(arch)).map(({ Package, Version, Source = Package, Maintainer, Depends }) => {
    const [, name, version = Version] = /^(\S+)(?: \((.*)\))?$/.exec(Source) ?? [];
    const archive = /ubuntu/i.test(Maintainer)
      ? 'https://launchpad.net/ubuntu/+source'
      : 'https://snapshot.debian.org/package';
    // GCC's libraries keep their copyright file in a package that they all depend on.
    const [base] = /gcc-[\d.]+-base/.exec(Depends ?? '') ?? [];
    const folder = base ? unpackPackages(base, [base], arch) : unpackBackend(arch);
    return {
      files: LIBRARIES[Package].map((path) => basename(path)),
      label: `${Package} ${Version}`,
      name,
      text: readFileSync(join(folder, 'usr', 'share', 'doc', base ?? Package, 'copyright'), 'utf8'),
      source: `${archive}/${name}/${encodeURIComponent(version)}/`,
    };
  });
}

/**
 * @param {string} arch
 * @returns {Notice[]}
 */
function condaNotices(arch) {
  const prefix = condaInstall(PINNED, arch);
  const libraries = readdirSync(prebuildFolder(arch)).filter((file) => file.includes('.so.'));
  return condaRecords(prefix).flatMap(({ name, version, build, files: installed, extracted_package_dir: unpacked }) => {
    const files = libraries.filter((file) => installed.includes(`lib/${file}`));
    if (files.length === 0) return [];
    const licences =
      name === 'libopenblas'
        ? ['LICENSE', 'lapack-netlib/LICENSE'].map((file) => join(unpacked, 'info', 'licenses', file))
        : installed.filter((file) => file.startsWith('share/licenses/')).map((file) => join(prefix, file));
    const text = licences.map((file) => readFileSync(file, 'utf8')).join('\n\n');
    // The recipe names the archive that was built, and holds the patches.
    const { remote_url: recipe, sha } = JSON.parse(readFileSync(join(unpacked, 'info', 'about.json'), 'utf8')).extra;
    return [{ files, label: `${name} ${version}-${build}`, name, text, source: `${recipe}/tree/${sha}` }];
  });
}

/**
 * Writes NOTICE.md and the licence texts beside the libraries.
 * @param {string} arch as Node names it
 * @param {{ release?: boolean }} options a release may lack no text
 */
export function writeNotices(arch, { release }) {
  const licences = join(prebuildFolder(arch), 'licenses');
  rmSync(licences, { recursive: true, force: true });
  mkdirSync(licences);

  const pinned = isPinned(arch);
  const rows = (pinned ? condaNotices : distributionNotices)(arch).map(({ files, label, name, text, source }) => {
    writeFileSync(join(licences, `${name}.txt`), text);
    const terms = termsOf(files[0]);
    const cited = [...text.matchAll(/common-licenses\/([\w.-]*\w)/g)].map(([, licence]) => licence);
    if (terms.includes('GPL')) cited.push(terms.replace(/(\.0)?-or-later.*/, ''));
    for (const licence of cited) {
      const path = join(COMMON_LICENCES, licence);
      if (release || existsSync(path)) copyFileSync(path, join(licences, `${licence}.txt`));
    }
    const names = files.map((file) => `\`${file}\``).join(', ');
    return `| ${names} | ${label} | [${terms}](licenses/${name}.txt) | <${source}> |`;
  });

  const origin = pinned
    ? `conda-forge's. GCC's have been stripped of their debugging information, and OpenBLAS of its SONAME.
Each link under Source leads to the recipe, which names the source archive and holds the patches`
    : "the distribution's, unchanged";
  writeFileSync(
    join(prebuildFolder(arch), 'NOTICE.md'),
    `# Bundled libraries for ${process.platform}-${arch}

These files are ${origin}.
They are opened at run time, and any of them may be replaced by another build. Each link under Terms leads to the
package's licence; the texts of the GNU licences that they refer to are in \`licenses/\` too.

| Files | Package and version | Terms | Source |
| --- | --- | --- | --- |
${rows.join('\n')}

\`lapack_native.node\` is this package's own code (MIT). It holds parts of node-addon-api (MIT) and of GCC's libstdc++
(GPL-3.0-or-later WITH GCC-exception-3.1).
`,
  );
}
