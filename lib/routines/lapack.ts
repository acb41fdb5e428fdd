export type { Complex, Layout } from '../arrays.js';
export type { Region } from '../call/scalars.js';
export type { AsyncOptions } from '../call/signal.js';
export { type ErrorCode, LapackError } from '../error.js';
export * from './generated/lapack.js';
export type { Routine } from './routine.js';
