// Downloads and unpacks the distribution's packages without root, keeping apt's state inside the checkout.
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './files.js';
import { run, succeeds } from './run.js';

/** @type {Record<string, { name: string, triplet: string }>} */
export const ARCHITECTURES = {
  x64: { name: 'amd64', triplet: 'x86_64-linux-gnu' },
  arm64: { name: 'arm64', triplet: 'aarch64-linux-gnu' },
};

// The machine's hooks would clean its own cache, or refresh its own indexes.
const HOOKS = ['APT::Update::Pre-Invoke', 'APT::Update::Post-Invoke', 'APT::Update::Post-Invoke-Success'];

/**
 * @param {string} arch
 * @returns {string[]}
 */
function aptOptions(arch) {
  const state = join(root, '.cache', 'apt', arch);
  for (const folder of ['lists/partial', 'cache/archives/partial']) mkdirSync(join(state, folder), { recursive: true });
  const { name } = ARCHITECTURES[arch];
  const settings = {
    'Dir::State::lists': `${state}/lists`,
    'Dir::State::status': '/dev/null',
    'Dir::Cache': `${state}/cache`,
    'Dir::Cache::pkgcache': 'pkgcache.bin',
    'APT::Architecture': name,
    'APT::Architectures': name,
    'Acquire::Languages': 'none',
    'Acquire::Retries': '2',
  };
  const lines = [
    ...[...HOOKS, 'APT::Architectures'].map((key) => `#clear ${key};`),
    ...Object.entries(settings).map(([key, value]) => `${key} "${value}";`),
  ];
  writeFileSync(join(state, 'apt.conf'), `${lines.join('\n')}\n`);
  return ['-qq', '--config-file', join(state, 'apt.conf')];
}

/**
 * The folder in which these packages lie unpacked, with their .deb files in `debs` under it.
 * @param {string} label names the folder
 * @param {string[]} packages
 * @param {string} [arch] as Node names it
 * @returns {string}
 */
export function unpackPackages(label, packages, arch = process.arch) {
  const folder = join(root, '.cache', 'debian', `${label}-${arch}`);
  if (existsSync(folder)) return folder;
  if (process.platform !== 'linux' || !ARCHITECTURES[arch] || !succeeds('apt-get', ['--version'])) {
    throw new Error('downloading it needs Debian or Ubuntu, on x64 or arm64');
  }

  const partial = `${folder}.partial`;
  const debs = join(partial, 'debs');
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(debs, { recursive: true });
  const options = aptOptions(arch);
  // A test may ask for packages, and apt's check of signatures hangs under a preloaded sanitizer.
  const env = { ...process.env, LD_PRELOAD: undefined };
  const download = () => run('apt-get', [...options, 'download', ...packages], { cwd: debs, env });
  try {
    download();
  } catch {
    // The lists are missing or stale. One unreachable source fails the update, but need not fail the download.
    succeeds('apt-get', [...options, 'update'], env);
    download();
  }
  for (const deb of readdirSync(debs)) run('dpkg-deb', ['--extract', join(debs, deb), partial]);
  renameSync(partial, folder);
  return folder;
}

/**
 * The control fields of each package in a folder that `unpackPackages` returned.
 * @param {string} folder
 * @returns {Record<string, string>[]}
 */
export function describePackages(folder) {
  return readdirSync(join(folder, 'debs'))
    .sort()
    .map((deb) => run('dpkg-deb', ['--field', join(folder, 'debs', deb)]))
    .map((text) => Object.fromEntries([...text.matchAll(/^([\w-]+): (.*)$/gm)].map(([, key, value]) => [key, value])));
}
