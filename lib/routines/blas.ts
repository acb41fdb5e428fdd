export type { Complex, Layout } from '../call/arrays.js';
export { type ErrorCode, LapackError } from '../call/error.js';
export type { AsyncOptions } from '../call/signal.js';
export * from './generated/blas.js';
export type { Routine } from './routine.js';
