export type { Complex, DType, Layout } from './call/arrays.js';
export { type ErrorCode, LapackError } from './call/error.js';
