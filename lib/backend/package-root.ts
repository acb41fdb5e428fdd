import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { LapackError } from '../error.js';
import { existsSync, readFileSync } from './files.js';

/** This module runs from lib/backend/ in the tests, and from dist/ once built. */
function findRoot(): string {
  // A bundler that writes CommonJS leaves no URL.
  if (import.meta.url) {
    const folder = dirname(fileURLToPath(import.meta.url));
    for (const root of [join(folder, '..'), join(folder, '..', '..')]) {
      const manifest = join(root, 'package.json');
      if (existsSync(manifest) && /"name":\s*"[^"]*lapack-native"/.test(readFileSync(manifest, 'utf8'))) return root;
    }
  }
  throw new LapackError(
    'ERR_BACKEND',
    'lapack-native needs the files of its package, but its code has been bundled into another file. ' +
      'Mark it as external (esbuild: --external:lapack-native), and ship it in node_modules.',
  );
}

const root = findRoot();

/** The absolute path of a file of this package. */
export function packageFile(...parts: string[]): string {
  return join(root, ...parts);
}

/** Loads a file of dist/. */
export function requireBuilt(...parts: string[]): unknown {
  const path = packageFile('dist', ...parts);
  return createRequire(path)(path);
}

const ARCHIVE = /\.asar(?=[\\/]|$)/;

/** Whether the package lies in an Electron archive. */
export const archived = ARCHIVE.test(root);

/** The path of a binary of this package. The system's loader cannot look into an archive, so it lies beside that. */
export function binaryFile(...parts: string[]): string {
  const unpacked = join(root.replace(ARCHIVE, '.asar.unpacked'), ...parts);
  return archived && existsSync(unpacked) ? unpacked : packageFile(...parts);
}
