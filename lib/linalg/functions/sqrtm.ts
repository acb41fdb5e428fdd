import type { DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { copyOf, type Dense, largestOf } from '../../matrix/dense.js';
import { type ComplexOf, epsOf, isComplex, widthOf } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { diagonalOf, modulus } from '../arithmetic/complex.js';
import { makeHermitian } from '../arithmetic/hermitian.js';
import { inRange, scale } from '../arithmetic/scaling.js';
import { settleBranch, takeRoot, turn } from './branch-cut.js';
import { smallEigenvaluesHold } from './small-eigenvalues.js';
import { moderateSquare, type TriangularForm, transformBack, triangularForm } from './triangular-form.js';

const trsen = family('trsen');

/** A root whose residual would be larger than this is refused. */
const WORST_RESIDUAL = 2 ** -7;

/**
 * The recurrence divides by sums of roots of eigenvalues. So those that are zero up to rounding are brought together,
 * and their block is cleared if it is all rounding error, as it is unless the eigenvalue is defective.
 */
function* clearNullBlock(a: Dense, form: TriangularForm): Steps<void> {
  const { t, z, hermitian, size, noise } = form;
  const { rows: n, dtype } = t;
  const select = Int32Array.from(diagonalOf(t), (lambda) => Number(modulus(lambda) <= noise));
  const count = select.reduce((sum, selected) => sum + selected, 0);
  if (count === 0 || (yield* smallEigenvaluesHold(a, form))) return;
  let first = select.indexOf(1);
  if (select.lastIndexOf(1) >= first + count) {
    yield* trsen(dtype, { job: 'N', compq: 'V', select, n, t: t.data, q: z.data });
    first = 0;
  }
  const width = widthOf(dtype);
  const columns = Array.from({ length: count }, (_, k) => {
    const top = first + (first + k) * n;
    return t.data.subarray(top * width, (top + k + 1) * width);
  });
  const negligible = (x: number): boolean => Math.abs(x) <= 64 * epsOf(dtype) * size;
  if (hermitian || columns.every((column) => column.every(negligible))) for (const column of columns) column.fill(0);
}

// The Schur method of Björck and Hammarling.
function* sqrtmSteps<D extends DType>(input: unknown, options?: object): Steps<Matrix<D>> {
  checkOptions('sqrtm', options, []);
  const { a, exponent } = moderateSquare(input, 'A');
  const real = !isComplex(a.dtype);
  const form = yield* triangularForm(copyOf(a));
  yield* clearNullBlock(a, form);
  const { angle, crossed } = yield* settleBranch(form, real);
  const residual = yield* takeRoot(form.t, form.size);
  if (!(residual < WORST_RESIDUAL) && (form.noise > 0 || !Number.isFinite(largestOf(form.t.data)))) {
    const message = 'A has no square root that is a function of it: to working precision, 0 is a defective eigenvalue';
    throw new LapackError('ERR_SINGULAR', message, { routine: 'sqrtm', argument: 'A' });
  }
  const x = yield* transformBack(form, yield* turn(form.t, angle / 2), real && !crossed);
  if (form.hermitian && !crossed) yield* makeHermitian(x);
  return toMatrix(inRange(scale(x, exponent / 2), 'sqrtm'));
}

/** The principal square root. That of a real matrix is real, unless it has a negative eigenvalue. */
export function sqrtm<A extends MatrixLike>(a: A, options?: NoOptions): Matrix<DTypeOf<A> | ComplexOf<DTypeOf<A>>> {
  return run(sqrtmSteps(a, options));
}

sqrtm.async = <A extends MatrixLike>(
  a: A,
  options?: AsyncOptions,
): Promise<Matrix<DTypeOf<A> | ComplexOf<DTypeOf<A>>>> => inBackground(options, (rest) => sqrtmSteps(a, rest));
