// Eigenvalues that are zero, or could be for all that rounding shows.
import type { Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { adjointOfRows, columnsOf, setBlock } from '../../matrix/blocks.js';
import { copyOf, type Dense, dense } from '../../matrix/dense.js';
import { epsOf, widthOf } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import { diagonalOf, modulus } from '../arithmetic/complex.js';
import { product } from '../arithmetic/product.js';
import { determinantOf } from '../linear/determinant.js';
import { isNonsingular } from '../spectral/nonsymmetric/nonsingular.js';
import { reduceBlocksToSchur } from '../spectral/schur.js';
import { singularFactors } from '../spectral/svd.js';
import { type TriangularForm, withoutPairs } from './triangular-form.js';

const trcon = family('trcon');
const trsen = family('trsen');

/** Newton's method removes a relative error of this size from a root. */
const AGREEMENT = 1 / 64;

/** A matrix is singular to working precision if its singular values have a ratio of so many eps. */
const NULL_SINGULAR_VALUE = 8;
/** The ratio by which eigenvalues must stand apart from the next one to be taken for a scattered zero. */
const LEAST_GAP = 8;

/** How far rounding moves a double eigenvalue. A simple one that moves further cannot be told from it. */
const scatterOf = ({ size, noise }: TriangularForm): number => Math.sqrt(noise) * Math.sqrt(size);

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

/**
 * Whether eigenvalues that are tiny beside ‖A‖ are right all the same, as they often are where A is only badly scaled.
 * Then the equilibrated A is well conditioned, so that its determinant is accurate, and their product agrees with it.
 */
export function* smallEigenvaluesHold(a: Dense, { t }: Pick<TriangularForm, 't'>): Steps<boolean> {
  const { mantissa, exponent, pivotRatio } = yield* determinantOf(a);
  const limit = Math.sqrt(epsOf(a.dtype));
  if (!(pivotRatio > limit || (yield* isNonsingular(a, limit)))) return false;
  const logarithms = diagonalOf(t).map((z) => Math.log(modulus(z)));
  return Math.abs(Math.log(modulus(mantissa)) + exponent * Math.LN2 - sum(logarithms)) < AGREEMENT;
}

/** Where T is exact, only an eigenvalue of exactly zero makes it singular. */
export function* assertNonsingular(a: Dense, form: TriangularForm, routine: string, what: string): Steps<void> {
  const { t, noise } = form;
  const { rows: n, dtype } = t;
  let rcond = 0;
  if (diagonalOf(t).every((lambda) => modulus(lambda) > 0)) {
    if (noise === 0) return;
    ({ rcond } = yield* trcon(dtype, { norm: '1', uplo: 'U', diag: 'N', n, a: t.data }));
    if (rcond > 4 * epsOf(dtype) || (yield* smallEigenvaluesHold(a, form))) return;
  }
  const message = `A must be nonsingular to have ${what}, but is singular to working precision`;
  throw new LapackError('ERR_SINGULAR', message, { routine, argument: 'A', rcond });
}

/** Brings the eigenvalues within the noise together, and says whether their block was all noise, and is now zero. */
function* clearNoise({ t, z, hermitian, size, noise }: TriangularForm): Steps<boolean> {
  const { rows: n, dtype } = t;
  const select = Int32Array.from(diagonalOf(t), (lambda) => Number(modulus(lambda) <= noise));
  const count = select.reduce((sum, selected) => sum + selected, 0);
  if (count === 0) return true;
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
  if (!hermitian && !columns.every((column) => column.every(negligible))) return false;
  for (const column of columns) column.fill(0);
  return true;
}

/**
 * Rounding moves an ill-conditioned zero eigenvalue far beyond the noise, but not a zero singular value. So the form is
 * found anew, in a basis that begins with the null space. False if 0 is defective: the left null space is then at a
 * right angle to a null vector.
 */
function* deflateNullSpace(a: Dense, form: TriangularForm): Steps<boolean> {
  const { rows: n, dtype } = a;
  const { u, s, vt } = yield* singularFactors(copyOf(a), 'thin');
  if (s[n - 1] > NULL_SINGULAR_VALUE * epsOf(dtype) * s[0]) return true;
  const rank = s.findIndex((sigma) => sigma <= form.noise);
  const basis = dense(dtype, n, n);
  const nullSpace = adjointOfRows(vt, rank);
  setBlock(basis, 0, 0, nullSpace);
  setBlock(basis, 0, n - rank, columnsOf(adjointOfRows(vt, 0), 0, rank));
  const overlap = yield* product(columnsOf(u, rank, n), nullSpace, { transa: 'C' });
  const { s: cosines } = yield* singularFactors(overlap, 'none');
  // A null space that is not well apart from the rest is too uncertain to show a defect.
  if (cosines[n - rank - 1] <= Math.sqrt(epsOf(dtype))) return s[rank - 1] <= scatterOf(form);
  const t = yield* product(basis, yield* product(a, basis), { transa: 'C' });
  t.data.fill(0, 0, nullSpace.data.length);
  const deflated = { t, z: yield* product(basis, yield* reduceBlocksToSchur(t)) };
  Object.assign(form, yield* withoutPairs(deflated));
  yield* clearNoise(form);
  return true;
}

/**
 * The recurrence for a root divides by sums of roots of eigenvalues, and a small power of a tiny one is far from 0. So
 * those that are zero up to rounding become one block of zeros. False if 0 was seen to be defective instead.
 */
export function* clearNullBlock(a: Dense, form: TriangularForm): Steps<boolean> {
  const { t, hermitian, stiff, noise } = form;
  const reach = hermitian || stiff ? noise : scatterOf(form);
  const sizes = Float64Array.from(diagonalOf(t), modulus).sort();
  const count = sizes.filter((x) => x <= reach).length;
  if (count === 0 || (yield* smallEigenvaluesHold(a, form))) return true;
  const cleared = yield* clearNoise(form);
  const largest = sizes[count - 1];
  // Eigenvalues that dwindle into the noise with no gap have no null space to set apart.
  if (reach === noise || (cleared && largest <= noise) || sizes[count] < LEAST_GAP * largest) return true;
  return yield* deflateNullSpace(a, form);
}
