import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

// This module runs from lib/call/ in the tests and from dist/ once bundled.
let root = dirname(fileURLToPath(import.meta.url));
while (!existsSync(join(root, 'package.json')) && root !== dirname(root)) root = dirname(root);

/** The absolute path of a file of this package. */
export function packageFile(...parts: string[]): string {
  return join(root, ...parts);
}
