import { spawnSync } from 'node:child_process';

export function python(source: string, cwd?: string): { status: number | null; stdout: string; stderr: string } {
  return spawnSync('/usr/bin/python3', ['-c', source], { cwd, encoding: 'utf8' });
}

export const hasNumpy = (): boolean => python('import importlib.util as u; assert u.find_spec("numpy")').status === 0;
