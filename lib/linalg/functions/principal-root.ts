// The Schur method of Björck and Hammarling, checked by X·X = A and mended by Newton's method.
import type { Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { type Dense, largestOf, withDType } from '../../matrix/dense.js';
import { epsOf, isComplex, widthOf } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import { type Frame, framesToTry, intoFrame, outOfFrame, type Pattern, similarity } from '../arithmetic/balancing.js';
import { diagonalOf, modulus } from '../arithmetic/complex.js';
import { scale } from '../arithmetic/scaling.js';
import { settleBranch, takeRoot, turn } from './branch-cut.js';
import { passesProbe, refine, type Trial } from './refinement.js';
import { solveInSchurBases } from './schur-sylvester.js';
import { smallEigenvaluesHold } from './small-eigenvalues.js';
import { bestOf } from './trials.js';
import { moderated, type TriangularForm, transformBack, triangularForm } from './triangular-form.js';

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

/** A root, and whether an eigenvalue lay on the branch cut. */
export interface Root extends Trial {
  crossed: boolean;
}

function* rootIn(frame: Frame, a: Dense, pattern: Pattern, nonsingular: boolean): Steps<Root> {
  const { a: b, exponent } = moderated(yield* intoFrame(a, frame));
  const real = !isComplex(a.dtype);
  const form = yield* triangularForm(b, pattern);
  if (!nonsingular) yield* clearNullBlock(b, form);
  const { angle, crossed } = yield* settleBranch(form, real);
  const residual = yield* takeRoot(form.t, form.size);
  if (!(residual < WORST_RESIDUAL) && (form.noise > 0 || !Number.isFinite(largestOf(form.t.data)))) {
    const message = 'A has no square root that is a function of it: to working precision, 0 is a defective eigenvalue';
    throw new LapackError('ERR_SINGULAR', message, { routine: 'sqrtm', argument: 'A' });
  }
  const root = yield* transformBack(form, yield* turn(form.t, angle / 2), real && !crossed);
  const x = yield* outOfFrame(scale(root, exponent / 2), frame);
  if (pattern.triangular) return { x, error: 0, crossed };
  const c = withDType(a, x.dtype);
  if (!pattern.uneven && (yield* passesProbe({ a: x, c }, x))) return { x, error: 0, crossed };
  const longestStep = largestOf(root.data) / 16;
  // Newton's correction E solves X·E + E·X = A − X·X.
  function* correction(r: Dense): Steps<Dense> {
    const e = yield* solveInSchurBases(form, form, 'N', scale(yield* intoFrame(r, frame), -exponent / 2));
    // Where two eigenvalues of X nearly cancel, a long step may lead to another root.
    if (!(largestOf(e.data) <= longestStep)) e.data.fill(Number.NaN);
    return yield* outOfFrame(e, frame);
  }
  return { ...(yield* refine((y) => ({ a: y, c }), x, correction)), crossed };
}

/** That of a private A, which is kept. If it is known to be `nonsingular`, no eigenvalue is taken for 0. */
export function* principalRoot(a: Dense, pattern: Pattern, nonsingular = false): Steps<Root> {
  const ladder = (yield* framesToTry(a, pattern)).map(similarity);
  return yield* bestOf(
    ladder,
    ({ rows }) => rootIn(rows, a, pattern, nonsingular),
    (x) => ({ a: x, c: withDType(a, x.dtype) }),
  );
}
