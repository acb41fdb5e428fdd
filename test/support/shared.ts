import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const folder = fileURLToPath(new URL('../../../shared', import.meta.url));

/** Whether the folder of outside data lies beside the checkout. */
export const hasShared = existsSync(join(folder, 'data'));

export const sharedPath = (...parts) => join(folder, ...parts);
