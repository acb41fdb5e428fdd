// Downloads and unpacks the distribution's packages without root, keeping apt's state inside the checkout.
import { existsSync, mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './files.js';
import { run } from './run.js';

/** @type {Record<string, { name: string, triplet: string }>} */
export const ARCHITECTURES = {
  x64: { name: 'amd64', triplet: 'x86_64-linux-gnu' },
  arm64: { name: 'arm64', triplet: 'aarch64-linux-gnu' },
};

/**
 * @param {string} arch
 * @returns {string[]}
 */
function aptOptions(arch) {
  const state = join(root, '.cache', 'apt', arch);
  for (const folder of ['lists/partial', 'cache/archives/partial']) mkdirSync(join(state, folder), { recursive: true });
  const { name } = ARCHITECTURES[arch];
  const settings = [`Dir::State::lists=${state}/lists`, `Dir::Cache=${state}/cache`, 'Dir::State::status=/dev/null'];
  settings.push(
    `APT::Architecture=${name}`,
    `APT::Architectures=${name}`,
    'Acquire::Languages=none',
    'Acquire::Retries=2',
  );
  return ['-qq', ...settings.flatMap((setting) => ['-o', setting])];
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
  if (process.platform !== 'linux' || !ARCHITECTURES[arch])
    throw new Error(`there are no packages for ${process.platform}-${arch}`);

  const partial = `${folder}.partial`;
  const debs = join(partial, 'debs');
  rmSync(partial, { recursive: true, force: true });
  mkdirSync(debs, { recursive: true });
  const options = aptOptions(arch);
  const download = () => run('apt-get', [...options, 'download', ...packages], { cwd: debs });
  try {
    download();
  } catch {
    // The lists are missing or stale. One unreachable source fails the update, but need not fail the download.
    try {
      run('apt-get', [...options, 'update']);
    } catch {}
    download();
  }
  for (const deb of readdirSync(debs)) run('dpkg-deb', ['--extract', join(debs, deb), partial]);
  renameSync(partial, folder);
  return folder;
}
