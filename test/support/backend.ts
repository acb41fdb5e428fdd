import { backend } from '../../lib/backend/backend.js';

/** For the differences that docs/backends.md lists. */
export const onMkl = (): boolean => backend().name === 'mkl';

export const WITHHELD_ON_MKL = ['lagge', 'latms', 'gemqr', 'gemlq'];
