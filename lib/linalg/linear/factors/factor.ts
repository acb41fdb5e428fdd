// Has the addon factor a matrix and keep it, and fetches the factors.
import type { DType, Owned } from '../../../arrays.js';
import { Handle } from '../../../call/handle.js';
import { snapshotOf } from '../../../call/snapshot.js';
import { run, type Steps } from '../../../call/steps.js';
import { LapackError } from '../../../error.js';
import { assertExpandable, type Band, isBand } from '../../../matrix/band.js';
import { type Dense, dense } from '../../../matrix/dense.js';
import { isComplex } from '../../../matrix/dtype.js';
import type { Matrix } from '../../../matrix/matrix.js';
import { choice } from '../../../matrix/options.js';
import { toMatrix } from '../../../matrix/output.js';
import { family } from '../../../routines/family.js';
import { inRange } from '../../arithmetic/scaling.js';
import { failureOf, type NativeReport, statusOf } from '../solve/native.js';
import { METHODS } from '../solve/result.js';
import { argumentsOf, isBorrowed, type Kept } from '../source.js';

const nativeFactor = family('factor');
const nativeFactorSmall = family('factorsmall');
const nativeUnpack = family('unpack');

export type Method = 'lu' | 'cholesky' | 'ldl' | 'qr';

export interface Factored extends Kept {
  readonly method: Method;
  /** The options of QR. */
  readonly pivot: boolean;
  readonly full: boolean;
  /** Whether it comes from `update` or `downdate`, so that the ordinary solver has its matrix only rounded. */
  readonly updated?: boolean;
  /** The order of the rows, or for QR of the columns. */
  readonly p: Owned<Int32Array>;
}

/** The options of `cholesky` and `ldl`. */
export interface SymmetryOptions {
  /**
   * `'check'`, the default, allows triangles that differ by √eps of the entries' scale, and factors their mean.
   * `'lower'` and `'upper'` read that triangle alone, as that of a symmetric or Hermitian matrix.
   */
  symmetry?: 'check' | 'lower' | 'upper' | undefined;
}

/** Both triangles, the lower or the upper. */
export type Triangle = 'B' | 'L' | 'U';

const TRIANGLES = { check: 'B', lower: 'L', upper: 'U' } as const;

/** For options whose keys have been checked. */
export function triangleOf({ symmetry }: SymmetryOptions): Triangle {
  return TRIANGLES[choice('symmetry', symmetry, ['check', 'lower', 'upper'])];
}

export function refusalOf(report: NativeReport, method: Method, dtype: DType): LapackError {
  const { row, col, value } = report;
  if (statusOf(report) === 'notPositiveDefinite') {
    const message = `A must be positive definite, but its leading ${row}×${row} block is not; ldl factors an indefinite or singular matrix`;
    return new LapackError('ERR_NOT_POSITIVE_DEFINITE', message, { routine: method, argument: 'A', minor: row });
  }
  if (statusOf(report) !== 'notSymmetric') return failureOf(report, false);
  const [kind, mirror] = isComplex(dtype) ? ['Hermitian', 'the conjugate of '] : ['symmetric', ''];
  const fault = `A[${row}][${col}] differs from ${mirror}A[${col}][${row}] by ${value.toPrecision(3)}`;
  const nor = method === 'ldl' && isComplex(dtype) ? 'nor is A complex symmetric; ' : '';
  const advice = `${nor}symmetry: 'lower' or 'upper' reads one triangle, and lu factors any matrix`;
  return new LapackError('ERR_NOT_SYMMETRIC', `A must be ${kind}, but ${fault}; ${advice}`, { argument: 'A' });
}

function* factorAndKeep(
  matrix: Dense | Band,
  method: Method,
  uplo: Triangle,
  pivot: boolean,
  full: boolean,
): Steps<Factored> {
  const { rows, cols, dtype } = matrix;
  if (isBand(matrix) && (method === 'ldl' || method === 'qr' || rows !== cols)) assertExpandable(matrix);
  const { structure, alayout, kl, ku, a } = argumentsOf(matrix, dtype, METHODS.indexOf(method));
  const handle = new Handle();
  const length = method === 'cholesky' ? 0 : method === 'qr' ? cols : rows;
  const thin = method === 'qr' && !full;
  const args = { handle: handle.id, structure, uplo, pivot, thin, alayout, m: rows, n: cols, kl, ku, a, length };
  const result = yield* (isBorrowed(matrix) ? nativeFactor.borrowing : nativeFactor)(dtype, args);
  if (result.info !== 0) throw refusalOf(result, method, dtype);
  handle.weigh(result.bytes);
  return { handle, adjoint: false, rows, cols, dtype, method, pivot, full, p: result.p as Owned<Int32Array> };
}

/** Up to so many entries, a handle costs more than factoring a second time for those who go on to solve. */
const MOST_SMALL: Record<Method, number> = { cholesky: 128 * 128, lu: 24 * 24, ldl: 16 * 16, qr: 16 * 16 };

const NO_PERMUTATION = new Int32Array(0);

/** A small matrix with the data of its factors. The addon keeps nothing of it until the handle is first needed. */
class Small implements Factored {
  readonly adjoint = false;
  readonly rows: number;
  readonly cols: number;
  readonly dtype: DType;
  readonly p: Factored['p'];
  #handle: Handle | undefined;

  constructor(
    private readonly matrix: Dense,
    readonly method: Method,
    private readonly uplo: Triangle,
    readonly pivot: boolean,
    readonly full: boolean,
    readonly factors: ReturnType<typeof nativeFactorSmall.now>,
  ) {
    this.rows = matrix.rows;
    this.cols = matrix.cols;
    this.dtype = matrix.dtype;
    this.p = (factors.p ?? NO_PERMUTATION) as Factored['p'];
  }

  get handle(): Handle {
    this.#handle ??= run(factorAndKeep(this.matrix, this.method, this.uplo, this.pivot, this.full)).handle;
    return this.#handle;
  }
}

export function* factor(
  given: Dense | Band,
  method: Method,
  uplo: Triangle = 'B',
  pivot = false,
  full = false,
): Steps<Factored> {
  const { rows: m, cols: n, dtype } = given;
  if (isBand(given) || m * n === 0 || m * n > MOST_SMALL[method])
    return yield* factorAndKeep(given, method, uplo, pivot, full);
  const a = given.borrowed ? snapshotOf(given.data) : given.data;
  const matrix: Dense = { rows: m, cols: n, dtype, layout: given.layout, data: a, borrowed: given.borrowed };
  const [structure, alayout] = [METHODS.indexOf(method), given.layout === 'col' ? 'C' : 'R'] as const;
  const factors = yield* nativeFactorSmall.borrowing(dtype, { structure, uplo, pivot, alayout, m, n, a });
  if (factors.info === 0) return new Small(matrix, method, uplo, pivot, full, factors);
  // The general way says what is wrong.
  return yield* factorAndKeep(matrix, method, uplo, pivot, full);
}

export const columnsOfQ = ({ rows, cols, full }: Factored): number => (full ? rows : Math.min(rows, cols));

type Part = 'L' | 'U' | 'D' | 'Q';

/** A new copy of one factor, or of A. It throws ERR_NON_FINITE if the factor overflows. */
export function* unpack(factored: Factored, part: Part, m: number, n: number): Steps<Dense> {
  assertExpandable(factored);
  const { f, info } = yield* nativeUnpack(factored.dtype, { handle: factored.handle.id, part, m, n });
  const copy = dense(factored.dtype, m, n, f);
  return info === 0 ? copy : inRange(copy, factored.method);
}

/** A factor that came with a small factorization. A Q with more columns than A did not. */
function unpacked(factored: Factored, part: Part, rows: number, cols: number): Dense | undefined {
  if (!(factored instanceof Small)) return undefined;
  const isLeft = part === 'L' || part === 'Q';
  if ((isLeft ? cols : rows) !== Math.min(factored.rows, factored.cols)) return undefined;
  return dense(factored.dtype, rows, cols, isLeft ? factored.factors.left : factored.factors.right);
}

/** A factor that is unpacked when it is first read. The user gets a copy, which no solve reads. */
export function lazy<D extends DType>(factored: Factored, part: Part, rows: number, cols: number): () => Matrix<D> {
  let matrix: Matrix<D> | undefined;
  return () => {
    matrix ??= toMatrix<D>(unpacked(factored, part, rows, cols) ?? run(unpack(factored, part, rows, cols)));
    return matrix;
  };
}
