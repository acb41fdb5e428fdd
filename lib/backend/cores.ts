import { availableParallelism } from 'node:os';
import { existsSync, readFileSync } from './files.js';

function read(path: string): string {
  try {
    return existsSync(path) ? readFileSync(path, 'utf8') : '';
  } catch {
    return '';
  }
}

/** The cores' worth of time that the control group in `folder` allows, in version 2 or version 1. */
function quotaIn(folder: string): number {
  const limits =
    read(`${folder}/cpu.max`) || `${read(`${folder}/cpu.cfs_quota_us`)} ${read(`${folder}/cpu.cfs_period_us`)}`;
  const [quota, period] = limits.trim().split(/\s+/).map(Number);
  return quota > 0 && period > 0 ? quota / period : Infinity;
}

/** The tightest quota on this process's control group and those above it. `root` is that of the file system. */
export function containerQuota(root = ''): number {
  let quota = Infinity;
  for (const line of read(`${root}/proc/self/cgroup`).split('\n')) {
    const [, controllers, group] = /^\d+:([^:]*):(.*)$/.exec(line) ?? [];
    if (controllers === undefined || !(controllers === '' || controllers.split(',').includes('cpu'))) continue;
    const parts = group.split('/').filter(Boolean);
    for (let depth = parts.length; depth >= 0; depth--) {
      quota = Math.min(quota, quotaIn([`${root}/sys/fs/cgroup`, controllers, ...parts.slice(0, depth)].join('/')));
    }
  }
  return quota;
}

/** The cores that this process may use: those in its affinity mask, within its container's quota. */
export function usableCores(): number {
  const quota = process.platform === 'linux' ? containerQuota() : Infinity;
  return Math.max(1, Math.min(availableParallelism(), Math.floor(quota)));
}
