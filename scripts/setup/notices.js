// Says what the bundled libraries are, under which terms, and where their sources lie.
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { LIBRARIES, unpackBackend } from './backend.js';
import { describePackages, unpackPackages } from './debian.js';
import { prebuildFolder } from './files.js';

/** @type {Record<string, string>} */
const TERMS = {
  libquadmath0: 'LGPL-2.1-or-later',
  libgfortran5: 'GPL-3.0-or-later WITH GCC-exception-3.1',
  'libopenblas0-pthread': 'BSD-3-Clause',
  libtmglib3: 'BSD-3-Clause',
  liblapacke: 'BSD-3-Clause',
};

// The distribution's copyright files point there for the text of a common licence.
const COMMON_LICENCES = '/usr/share/common-licenses';

/** @param {Record<string, string>} fields a package's control fields */
function sourceOf({ Package, Version, Source = Package, Maintainer }) {
  const [, name, version = Version] = /^(\S+)(?: \((.*)\))?$/.exec(Source) ?? [];
  const archive = /ubuntu/i.test(Maintainer)
    ? 'https://launchpad.net/ubuntu/+source'
    : 'https://snapshot.debian.org/package';
  return { name, url: `${archive}/${name}/${encodeURIComponent(version)}/` };
}

/**
 * GCC's libraries keep their copyright file in a package that they all depend on.
 * @param {Record<string, string>} fields
 * @param {string} arch
 */
function copyrightFile({ Package, Depends = '' }, arch) {
  const [base] = /gcc-[\d.]+-base/.exec(Depends) ?? [];
  const folder = base ? unpackPackages(base, [base], arch) : unpackBackend(arch);
  return join(folder, 'usr', 'share', 'doc', base ?? Package, 'copyright');
}

/**
 * Writes NOTICE.md and the licence texts beside the libraries.
 * @param {string} arch as Node names it
 */
export function writeNotices(arch) {
  const licences = join(prebuildFolder(arch), 'licenses');
  rmSync(licences, { recursive: true, force: true });
  mkdirSync(licences);

  const rows = describePackages(unpackBackend(arch)).map((fields) => {
    const source = sourceOf(fields);
    const copyright = readFileSync(copyrightFile(fields, arch), 'utf8');
    writeFileSync(join(licences, `${source.name}.txt`), copyright);
    const cited = [...copyright.matchAll(/common-licenses\/([\w.-]*\w)/g)].map(([, name]) => name);
    for (const name of [...cited, TERMS[fields.Package].replace(/(\.0)?-or-later.*/, '')]) {
      const text = join(COMMON_LICENCES, name);
      if (existsSync(text)) copyFileSync(text, join(licences, `${name}.txt`));
    }
    const files = LIBRARIES[fields.Package].map((path) => `\`${basename(path)}\``).join(', ');
    const terms = `[${TERMS[fields.Package]}](licenses/${source.name}.txt)`;
    return `| ${files} | ${fields.Package} ${fields.Version} | ${terms} | <${source.url}> |`;
  });

  writeFileSync(
    join(prebuildFolder(arch), 'NOTICE.md'),
    `# Bundled libraries for ${process.platform}-${arch}

These files are the distribution's, unchanged. They are opened at run time, and any of them may be replaced by another
build. Each link under Terms leads to the package's copyright file, which has the terms of every part; the texts that
it refers to in ${COMMON_LICENCES} are in \`licenses/\` too.

| Files | Package and version | Terms | Complete source |
| --- | --- | --- | --- |
${rows.join('\n')}

\`lapack_native.node\` is this package's own code (MIT). It holds parts of node-addon-api (MIT) and of GCC's libstdc++
(GPL-3.0-or-later WITH GCC-exception-3.1).
`,
  );
}
