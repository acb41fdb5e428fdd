import { extname } from 'node:path';
import type { Format } from './options.js';

interface FileType {
  readonly format?: Format;
  readonly delimiter?: string;
}

const TYPES = new Map<string, FileType>([
  ['.csv', { format: 'csv' }],
  ['.tsv', { format: 'csv', delimiter: '\t' }],
  ['.txt', { format: 'csv', delimiter: ' ' }],
  ['.dat', { format: 'csv', delimiter: ' ' }],
  ['.mtx', { format: 'mtx' }],
  ['.mm', { format: 'mtx' }],
  ['.npy', { format: 'npy' }],
  ['.json', { format: 'json' }],
]);

export const EXTENSIONS = [...TYPES.keys()];

/** What a path's extension says, in any letter case. */
export function fileTypeOf(path: string): FileType & { gzip: boolean } {
  const name = path.toLowerCase();
  const gzip = name.endsWith('.gz');
  return { ...TYPES.get(extname(gzip ? name.slice(0, -3) : name)), gzip };
}
