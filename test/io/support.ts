import { spawnSync } from 'node:child_process';

export function python(source: string, cwd?: string): { status: number | null; stdout: string; stderr: string } {
  return spawnSync('/usr/bin/python3', ['-c', source], { cwd, encoding: 'utf8' });
}

export const hasPython = (...modules: string[]): boolean =>
  python(`import importlib.util as u; assert all(map(u.find_spec, ${JSON.stringify(modules)}))`).status === 0;

export const hasNumpy = (): boolean => hasPython('numpy');
