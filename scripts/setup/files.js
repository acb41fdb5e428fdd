import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/**
 * The files under a folder of the package whose names match, relative to its root.
 * @param {string} folder
 * @param {RegExp} pattern
 * @returns {string[]}
 */
export function filesUnder(folder, pattern) {
  return readdirSync(join(root, folder), { recursive: true, encoding: 'utf8' })
    .map((file) => `${folder}/${file.replaceAll('\\', '/')}`)
    .filter((file) => pattern.test(file))
    .sort();
}

/**
 * The folder of the binaries for a processor.
 * @param {string} arch as Node names it
 */
export const prebuildFolder = (arch) => join(root, 'prebuilds', `${process.platform}-${arch}`);

/**
 * Runs a step, unless it last succeeded on inputs with the same contents and its outputs are as it left them.
 * @param {string} name
 * @param {{ inputs: string[], outputs: string[] }} paths of the outputs, a folder need only exist
 * @param {() => void} step
 */
export function whenChanged(name, { inputs, outputs }, step) {
  const hash = createHash('sha1').update(`${process.platform} ${process.arch}`);
  for (const file of inputs) hash.update(file).update(readFileSync(join(root, file)));
  const digest = hash.digest('hex');
  /** @param {string} output */
  const condition = (output) => {
    const found = statSync(join(root, output), { throwIfNoEntry: false });
    return found?.isFile() ? `${found.size}@${found.mtimeMs}` : found !== undefined;
  };
  const state = () => [digest, ...outputs.map(condition)].join(' ');

  const stamp = join(root, '.cache', 'stamps', name);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === state()) return;
  rmSync(stamp, { force: true });
  step();
  mkdirSync(dirname(stamp), { recursive: true });
  writeFileSync(stamp, state());
}
