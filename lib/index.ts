export type { Complex, DType, FloatArray, Layout } from './call/arrays.js';
export { type Backend, backend, setThreads } from './call/backend.js';
export { type ErrorCode, type ErrorDetails, LapackError } from './call/error.js';
export type { AsyncOptions } from './call/signal.js';
export { type Cholesky, cholesky } from './linalg/cholesky.js';
export type { EigenRange } from './linalg/common/eigen-range.js';
export type { EigOptions, PencilDType } from './linalg/common/eigenproblem.js';
export type { RankOptions } from './linalg/common/numerical-rank.js';
export { cond } from './linalg/cond.js';
export { det, type Slogdet, slogdet } from './linalg/det.js';
export { type Eig, eig } from './linalg/eig.js';
export { type Eigh, type EighOptions, eigh } from './linalg/eigh.js';
export { expm } from './linalg/expm.js';
export type { FactorSolve, FactorSolveOptions } from './linalg/factors/object.js';
export { type Hessenberg, hessenberg } from './linalg/hessenberg.js';
export { inv } from './linalg/inv.js';
export { type Ldl, ldl } from './linalg/ldl.js';
export { logm } from './linalg/logm.js';
export { type LeastSquares, lstsq } from './linalg/lstsq.js';
export { type Lu, lu } from './linalg/lu.js';
export { solveLyapunov } from './linalg/lyapunov.js';
export { matmul } from './linalg/matmul.js';
export { type NormOptions, norm } from './linalg/norm.js';
export { nullSpace } from './linalg/null-space.js';
export { orth } from './linalg/orth.js';
export { pinv } from './linalg/pinv.js';
export { type Qr, type QrOptions, qr } from './linalg/qr.js';
export { rank } from './linalg/rank.js';
export { type Schur, schur } from './linalg/schur.js';
export type {
  Accuracy,
  FastSolution,
  Solution,
  SolutionAt,
  SolveMethod,
  SolveOptions,
  VerifiedSolution,
} from './linalg/solve/result.js';
export { solve } from './linalg/solve.js';
export { type Batch, type BatchSolution, solveBatch } from './linalg/solve-batch.js';
export { sqrtm } from './linalg/sqrtm.js';
export { type Svd, type SvdOptions, svd } from './linalg/svd.js';
export { solveSylvester } from './linalg/sylvester.js';
export { BandMatrix, type BandShape } from './matrix/band-matrix.js';
export type { DTypeOptions } from './matrix/cast.js';
export { ComplexVector } from './matrix/complex-vector.js';
export type { ComplexDType, ComplexOf, DataOf, Promote, ScalarOf } from './matrix/dtype.js';
export { Matrix, type WrapOptions } from './matrix/matrix.js';
export type { NoOptions } from './matrix/options.js';
export type { DTypeOf, MatrixLike, ShapedLike, VectorLike, VectorOf } from './matrix/types.js';
