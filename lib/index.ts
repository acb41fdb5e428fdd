export type { Complex, DType, Layout } from './call/arrays.js';
export { type Backend, backend, setThreads } from './call/backend.js';
export { type ErrorCode, LapackError } from './call/error.js';
export { BandMatrix, type BandShape } from './matrix/band-matrix.js';
export { ComplexVector } from './matrix/complex-vector.js';
export { Matrix } from './matrix/matrix.js';
export type { DTypeOf, MatrixLike, VectorLike, VectorOf } from './matrix/types.js';
