import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

/** Paths in a folder that is removed after the tests of the calling file. */
export function scratchFolder(): (...name: string[]) => string {
  const folder = mkdtempSync(join(tmpdir(), 'lapack-native-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (...name) => join(folder, ...name);
}
