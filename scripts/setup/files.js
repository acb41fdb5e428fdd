import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/**
 * The files under a folder of the checkout whose names match, relative to its root.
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
 * Runs a step, unless its outputs exist and it last succeeded on inputs with the same contents.
 * @param {string} name
 * @param {{ inputs: string[], outputs: string[] }} files
 * @param {() => void} step
 */
export function whenChanged(name, { inputs, outputs }, step) {
  const hash = createHash('sha1').update(`${process.platform} ${process.arch}`);
  for (const file of inputs) hash.update(file).update(readFileSync(join(root, file)));
  const digest = hash.digest('hex');
  const stamp = join(root, '.cache', 'stamps', name);
  const built = outputs.every((file) => existsSync(join(root, file)));
  if (built && existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  rmSync(stamp, { force: true });
  step();
  mkdirSync(join(stamp, '..'), { recursive: true });
  writeFileSync(stamp, digest);
}
