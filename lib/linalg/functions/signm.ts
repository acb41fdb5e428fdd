// The Schur method, checked by A·S = S·A and S·S = I. The safer way is Newton's
// iteration (Roberts, 1971), which takes only inverses and so mixes no small entry with a large one.
import type { Complex, DType } from '../../arrays.js';
import { inBackground } from '../../call/background.js';
import { type AsyncOptions, run, type Steps } from '../../call/steps.js';
import { finiteSquare } from '../../matrix/arguments.js';
import { identity, shiftDiagonal } from '../../matrix/blocks.js';
import { copyOf, type Dense, dense, largestOf, withDType, writable } from '../../matrix/dense.js';
import { epsOf, isComplex, promote } from '../../matrix/dtype.js';
import type { Matrix } from '../../matrix/matrix.js';
import { checkOptions, type NoOptions } from '../../matrix/options.js';
import { toMatrix } from '../../matrix/output.js';
import type { DTypeOf, MatrixLike } from '../../matrix/types.js';
import { family } from '../../routines/family.js';
import { framesToTry, intoFrame, outOfFrame, patternOf } from '../arithmetic/balancing.js';
import { diagonalOf, modulus, quotient } from '../arithmetic/complex.js';
import { isHermitian, makeHermitian } from '../arithmetic/hermitian.js';
import { inRange, scaledDown, timesPowerOfTwo } from '../arithmetic/scaling.js';
import { inverseOf } from '../linear/inv.js';
import { commutatorError, leastInError } from './commutator.js';
import { doubtfulEigenvalue, onAxis } from './imaginary-axis.js';
import { commutes, passesProbe, residualOf, type Trial } from './refinement.js';
import { moderated, type TriangularForm, transformBack, triangularForm } from './triangular-form.js';

const trsign = family('trsign');

/** Enough for an eigenvalue whose real part is eps of its size. */
const MOST_ITERATIONS = 100;
/** A longer Jordan chain that rounding has scattered to both sides of the axis shows itself by a huge sign. */
const USUAL_MULTIPLICITY = 4;

function* bySchurForm(form: TriangularForm, real: boolean): Steps<Dense> {
  const { rows: n, dtype, data: t } = form.t;
  const u = dense(dtype, n, n);
  yield* trsign(dtype, { n, t, u: u.data });
  return yield* transformBack(form, u, real);
}

/** X := (μ·X + (μ·X)⁻¹)/2. The eigenvalues go the same way, and show which μ is best and when to stop. */
function* byNewton(a: Dense, eigenvalues: Complex[]): Steps<Dense> {
  const x = copyOf(a, promote(a.dtype, 'float64'));
  let spectrum = eigenvalues;
  // Once the eigenvalues have arrived, each step doubles the length of the Jordan chains that have.
  for (let step = 0, left = Math.ceil(Math.log2(a.rows)) + 1; left > 0 && step < MOST_ITERATIONS; step++) {
    const arrived = spectrum.every(({ re, im }) => Math.hypot(Math.abs(re) - 1, im) <= Math.sqrt(epsOf(x.dtype)));
    const sizes = Float64Array.from(spectrum, modulus).sort();
    const mu = arrived ? 1 : 1 / Math.sqrt(sizes[0]) / Math.sqrt(sizes[sizes.length - 1]);
    const { data: inverse } = yield* inverseOf(x);
    for (let k = 0; k < inverse.length; k++) x.data[k] = (mu * x.data[k] + inverse[k] / mu) / 2;
    spectrum = spectrum.map((z) => {
      const reciprocal = quotient({ re: 1 / mu, im: 0 }, z);
      return { re: (mu * z.re + reciprocal.re) / 2, im: (mu * z.im + reciprocal.im) / 2 };
    });
    if (arrived) left--;
  }
  return x;
}

function* sign(a: Dense): Steps<Dense> {
  const { rows: n, dtype } = a;
  const pattern = yield* patternOf(a);
  const frames = yield* framesToTry(a, pattern);
  const { a: b, exponent } = moderated(yield* intoFrame(a, frames[0]));
  const form = yield* triangularForm(b, pattern);
  function* assertOffAxis(multiplicity: number): Steps<void> {
    const z = yield* doubtfulEigenvalue(b, form, multiplicity);
    if (z) throw onAxis({ re: timesPowerOfTwo(z.re, exponent), im: timesPowerOfTwo(z.im, exponent) });
  }
  yield* assertOffAxis(USUAL_MULTIPLICITY);
  const eigenvalues = diagonalOf(form.t);
  const k = eigenvalues.filter(({ re }) => re < 0).length;
  if (k === 0 || k === n) return shiftDiagonal(dense(dtype, n, n), k === 0 ? 1 : -1);

  const framed = yield* bySchurForm(form, !isComplex(dtype));
  if (!(largestOf(framed.data) * Math.sqrt(epsOf(dtype)) < 1)) yield* assertOffAxis(Infinity);
  const direct = yield* outOfFrame(framed, frames[0]);
  const c = identity(dtype, n);
  if (!pattern.uneven && (yield* commutes(a, direct)) && (yield* passesProbe({ a: direct, c }, direct))) return direct;
  function* judged(x: Dense): Steps<Trial> {
    const error = yield* commutatorError(a, x);
    return { x, error: error < Infinity ? Math.max(error, (yield* residualOf({ a: x, c }, x)).error) : error };
  }
  const best = yield* leastInError(yield* judged(direct), frames, function* (frame) {
    const x = yield* byNewton(scaledDown(yield* intoFrame(a, frame), exponent), eigenvalues);
    return yield* judged(withDType(yield* outOfFrame(x, frame), dtype));
  });
  return best.x;
}

function* signmSteps<D extends DType>(input: unknown, options?: object): Steps<Matrix<D>> {
  checkOptions('signm', options, []);
  const a = writable(finiteSquare(input, 'A'));
  const x = yield* sign(a);
  return toMatrix(inRange((yield* isHermitian(a)) ? yield* makeHermitian(x) : x, 'signm'));
}

/**
 * The matrix sign, which has the eigenvectors of A, with the eigenvalue −1 for those of the left half-plane and 1 for
 * the others. It throws ERR_SINGULAR if an eigenvalue is on the imaginary axis, to working precision.
 *
 * @example
 * ```js
 * import { signm } from 'lapack-native';
 *
 * console.log(signm([[2, 5], [0, -3]]).toArray()); // [[1, 2], [0, -1]]
 * ```
 */
export function signm<A extends MatrixLike>(a: A, options?: NoOptions): Matrix<DTypeOf<A>> {
  return run(signmSteps(a, options));
}

signm.async = <A extends MatrixLike>(a: A, options?: AsyncOptions): Promise<Matrix<DTypeOf<A>>> =>
  inBackground(options, (rest) => signmSteps(a, rest));
