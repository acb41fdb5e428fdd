import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { LapackError } from 'lapack-native';
import { afterAll } from 'vitest';

/** Paths in a folder that is removed after the tests of the calling file. */
export function scratchFolder(): (...name: string[]) => string {
  const folder = mkdtempSync(join(tmpdir(), 'lapack-native-'));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return (...name) => join(folder, ...name);
}

/** The `LapackError` that `action` must throw. */
export function refusal(action: () => unknown): LapackError {
  let result: unknown;
  try {
    result = action();
  } catch (error) {
    if (error instanceof LapackError) return error;
    throw error;
  }
  throw new Error(`expected a refusal, but got ${JSON.stringify(result)}`);
}

export function python(source: string, cwd?: string): { status: number | null; stdout: string; stderr: string } {
  return spawnSync('/usr/bin/python3', ['-c', source], { cwd, encoding: 'utf8' });
}

export const hasNumpy = (): boolean => python('import importlib.util as u; assert u.find_spec("numpy")').status === 0;
