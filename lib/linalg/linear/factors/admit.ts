// Takes in the matrix of a factorization: one copy to factor, and a way back to the matrix for the residuals.
import type { FloatArray } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { assertFinite, copyOf, type Dense, dense, isColumnMajor } from '../../../matrix/dense.js';
import { createData, isSingle, widthOf } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';
import { scale } from '../../arithmetic/scaling.js';
import { type Factors, factor, factorWithPivoting, type Method } from './factor.js';
import { symmetryOf } from './symmetry.js';

const admit = family('admit');
const unmirror = family('unmirror');

/** A matrix A with the factors of 2^`exponent`·A. */
export interface Factored {
  readonly factors: Factors;
  /** Even, and 0 unless the entries are at an end of the range. */
  readonly exponent: number;
  /** Whether no row or column is so large or so small that a plain solution could overflow or underflow on the way. */
  readonly tame: boolean;
  /** Whether the factors are those of one triangle, from which the other differs by rounding errors. */
  readonly lopsided: boolean;
  /** A itself, column-major, to be read. */
  matrix(): Steps<Dense>;
}

/** In the order of `Mirror` in addon/kernels/view.h. */
const MIRRORS = ['none', 'symmetric', 'hermitian'] as const;

function diagonalData({ dtype, data, rows, cols }: Dense): FloatArray {
  const width = widthOf(dtype);
  const diagonal = createData(dtype, Math.min(rows, cols));
  for (let k = 0; k < diagonal.length; k++) diagonal[k] = data[k + Math.floor(k / width) * rows * width];
  return diagonal;
}

function* copiesOf(a: Dense, symmetric: boolean) {
  const { rows: m, cols: n, dtype } = a;
  if (m * n === 0) return { f: dense(dtype, m, n).data, copy: createData(dtype, 0), largest: 1, least: 1, mirror: 2 };
  const order = isColumnMajor(a) ? 'C' : 'R';
  const call = a.borrowed ? admit.borrowing : admit;
  return yield* call(dtype, { order, twice: !symmetric, square: symmetric, m, n, a: a.data });
}

/** A itself, or until it is needed what it takes to rebuild it from `f`. */
interface Kept {
  a: Dense | undefined;
  readonly f: Dense;
  readonly hermitian: boolean;
  readonly diagonal: FloatArray | undefined;
}

function* matrixOf(kept: Kept): Steps<Dense> {
  if (kept.a) return kept.a;
  const { rows: n, dtype, data: f } = kept.f;
  const { a } = yield* unmirror(dtype, { conjugate: kept.hermitian, n, f, diagonal: kept.diagonal as FloatArray });
  kept.a = dense(dtype, n, n, a);
  return kept.a;
}

function* scaledCopyOf(kept: Kept, exponent: number): Steps<Dense> {
  return scale(copyOf(yield* matrixOf(kept)), exponent);
}

/** Factors any finite matrix of a shape that suits the method. */
export function* admitAndFactor(given: Dense, method: Method, pivot = false): Steps<Factored> {
  const { rows: m, cols: n, dtype } = given;
  const symmetric = method === 'cholesky' || method === 'ldl';
  const copies = yield* copiesOf(given, symmetric);
  const f = dense(dtype, m, n, copies.f);
  const largest = copies.largest < Infinity ? copies.largest : assertFinite(f, 'A');
  const mirror = MIRRORS[copies.mirror];
  const lopsided = symmetric && mirror !== 'hermitian' && !(mirror === 'symmetric' && method === 'ldl');
  const hermitian = lopsided ? (yield* symmetryOf(f, method)) === 'hermitian' : mirror !== 'symmetric';

  const [range, top] = isSingle(dtype) ? [2 ** 100, 2 ** 120] : [2 ** 900, 2 ** 1016];
  const tiny = largest > 0 && largest < 1 / range;
  const exponent = tiny ? -2 * Math.round(Math.log2(largest) / 2) : largest > top && method !== 'cholesky' ? -8 : 0;
  const tame = largest <= range && copies.least >= 1 / range;

  // A symmetric factorization leaves the upper triangle alone, so until A is needed its diagonal is enough to keep.
  const whole = !symmetric ? dense(dtype, m, n, copies.copy) : lopsided || exponent !== 0 ? copyOf(f) : undefined;
  const kept: Kept = { a: whole, f, hermitian, diagonal: whole ? undefined : diagonalData(f) };
  const matrix = () => matrixOf(kept);
  const original = () => scaledCopyOf(kept, exponent);
  scale(f, exponent);
  const factors = yield* pivot ? factorWithPivoting(f) : factor(method, hermitian, f, original);
  return { factors, exponent, tame, lopsided, matrix };
}
