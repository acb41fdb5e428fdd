export type { Complex, DType, FloatArray, Layout, Owned } from './arrays.js';
export { type Backend, backend, setThreads } from './backend/backend.js';
export type { AsyncOptions } from './call/signal.js';
export { type ErrorCode, type ErrorDetails, LapackError } from './error.js';
export { type AllCloseOptions, allClose } from './linalg/arithmetic/all-close.js';
export { dot, outer } from './linalg/arithmetic/dot.js';
export { add, divide, multiply, subtract } from './linalg/arithmetic/entrywise.js';
export { hermitianPart } from './linalg/arithmetic/hermitian-part.js';
export { kron } from './linalg/arithmetic/kron.js';
export { matmul } from './linalg/arithmetic/matmul.js';
export { type ChainProduct, multiDot } from './linalg/arithmetic/multi-dot.js';
export { type AxisOptions, mean, type Reduced, sum, vectorNorm } from './linalg/arithmetic/sums.js';
export { trace } from './linalg/arithmetic/trace.js';
export type { BandIfAll, Entrywise, FormOf, OperandLike } from './linalg/arithmetic/types.js';
export { type BatchCholesky, choleskyBatch } from './linalg/batch/cholesky-batch.js';
export { type BatchDeterminant, detBatch } from './linalg/batch/det-batch.js';
export { type BatchEigh, eighBatch } from './linalg/batch/eigh-batch.js';
export { type BatchInverse, invBatch } from './linalg/batch/inv-batch.js';
export { type BatchProduct, matmulBatch } from './linalg/batch/matmul-batch.js';
export type { Batch, HermitianBatch, MatrixBatch } from './linalg/batch/problems.js';
export { type BatchSolution, solveBatch } from './linalg/batch/solve-batch.js';
export { type BatchSvd, svdBatch } from './linalg/batch/svd-batch.js';
export { solveDiscreteLyapunov } from './linalg/equations/discrete-lyapunov.js';
export { solveLyapunov } from './linalg/equations/lyapunov.js';
export {
  type RiccatiDType,
  type RiccatiOptions,
  solveDiscreteRiccati,
  solveRiccati,
} from './linalg/equations/riccati.js';
export { solveSylvester } from './linalg/equations/sylvester.js';
export { expm } from './linalg/functions/expm.js';
export { type ExpmFrechet, expmFrechet } from './linalg/functions/expm-frechet.js';
export { logm } from './linalg/functions/logm.js';
export { type MatrixPower, matrixPower } from './linalg/functions/matrix-power.js';
export { signm } from './linalg/functions/signm.js';
export { sqrtm } from './linalg/functions/sqrtm.js';
export { cosm, sinm } from './linalg/functions/trigonometric.js';
export { type Cholesky, type CholeskyOptions, type CholeskyUpdate, cholesky } from './linalg/linear/cholesky.js';
export { cond } from './linalg/linear/cond.js';
export { type DetOptions, det, type Slogdet, slogdet, type VerifiedSlogdet } from './linalg/linear/det.js';
export type { SymmetryOptions } from './linalg/linear/factors/factor.js';
export type { Factorization, FactorSolve, FactorSolveOptions } from './linalg/linear/factors/object.js';
export type { PivotedCholesky } from './linalg/linear/factors/semidefinite.js';
export { type InvOptions, inv } from './linalg/linear/inv.js';
export { type Ldl, ldl } from './linalg/linear/ldl.js';
export {
  type LeastSquares,
  type LeastSquaresOptions,
  lstsq,
  type VerifiedLeastSquares,
} from './linalg/linear/lstsq.js';
export { type Lu, lu } from './linalg/linear/lu.js';
export { type Qr, type QrOptions, type QrUpdate, qr } from './linalg/linear/qr.js';
export type {
  Accuracy,
  FastSolution,
  Solution,
  SolutionAt,
  SolveMethod,
  SolveOptions,
  VerifiedSolution,
} from './linalg/linear/solve/result.js';
export { solve } from './linalg/linear/solve.js';
export { type Balanced, balance } from './linalg/spectral/balance.js';
export { type Eig, type EigOptions, eig } from './linalg/spectral/eig.js';
export type { EigenRange } from './linalg/spectral/eigen-range.js';
export type { PencilDType } from './linalg/spectral/eigenproblem.js';
export { type Eigh, type EighOptions, eigh } from './linalg/spectral/eigh.js';
export { type Hessenberg, hessenberg } from './linalg/spectral/hessenberg.js';
export { type NormOptions, norm } from './linalg/spectral/norm.js';
export { nullSpace } from './linalg/spectral/null-space.js';
export type { RankOptions } from './linalg/spectral/numerical-rank.js';
export { orth } from './linalg/spectral/orth.js';
export { pinv } from './linalg/spectral/pinv.js';
export { type Polar, polar } from './linalg/spectral/polar.js';
export { procrustes } from './linalg/spectral/procrustes.js';
export { type Qz, qz } from './linalg/spectral/qz.js';
export { rank } from './linalg/spectral/rank.js';
export type { EigenvalueSort } from './linalg/spectral/reordering.js';
export { type Schur, type SchurOptions, type SortedBy, schur } from './linalg/spectral/schur.js';
export { subspaceAngles } from './linalg/spectral/subspace-angles.js';
export { type Svd, type SvdOptions, svd } from './linalg/spectral/svd.js';
export type { SpectralAccuracy, SpectrumAt } from './linalg/spectral/verified.js';
export type { BlockDType, JointDType } from './matrix/assemble.js';
export { BandMatrix, type BandShape } from './matrix/band-matrix.js';
export type { DTypeOptions } from './matrix/cast.js';
export { ComplexVector } from './matrix/complex-vector.js';
export type {
  ComplexDType,
  ComplexOf,
  DataOf,
  IfTyped,
  Promote,
  RealDType,
  RealVectorOf,
  ScalarOf,
} from './matrix/dtype.js';
export { Matrix, type WrapOptions } from './matrix/matrix.js';
export { type NarrowBand, narrowBand, type Triplets } from './matrix/narrow-band.js';
export type { NoOptions } from './matrix/options.js';
export type { DTypeFor, SliceRange } from './matrix/parts.js';
export type { DTypeOf, MatrixLike, ShapedLike, VectorLike, VectorOf } from './matrix/types.js';
