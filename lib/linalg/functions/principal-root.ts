// The Schur method of Björck and Hammarling, checked by X·X = A and mended by Newton's method.
import type { Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { type Dense, dense, largestOf, withDType } from '../../matrix/dense.js';
import { isComplex } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import {
  type Frame,
  framesToTry,
  intoFrame,
  outOfFrame,
  type Pattern,
  patternOf,
  similarity,
} from '../arithmetic/balancing.js';
import { isHermitian, makeHermitian } from '../arithmetic/hermitian.js';
import { inRange, scale } from '../arithmetic/scaling.js';
import { settleBranch, takeRoot, turn } from './branch-cut.js';
import { passesProbe, refine, type Trial } from './refinement.js';
import { solveInSchurBases } from './schur-sylvester.js';
import { clearNullBlock } from './small-eigenvalues.js';
import { bestOf } from './trials.js';
import { moderated, type SchurForm, type TriangularForm, transformBack, triangularForm } from './triangular-form.js';

const plainroot = family('plainroot');

/** How far `plainroot` has come. */
const [ROOT, SCHUR_FORM] = [0, 1];
/** Up to this order, room for a Schur form would cost every call more than a second one costs the few that go on. */
const LARGEST_REDONE = 16;

/** A root whose residual would be larger than this is refused. */
const WORST_RESIDUAL = 2 ** -7;

export function defectiveZero(routine: string, what: string): LapackError {
  const message = `A has no ${what} that is a function of it: to working precision, 0 is a defective eigenvalue`;
  return new LapackError('ERR_SINGULAR', message, { routine, argument: 'A' });
}

/** Replaces T by its square root, or refuses `what` for A if 0 is a defective eigenvalue. */
export function* takeTrustedRoot({ t, size, noise }: TriangularForm, routine: string, what: string): Steps<void> {
  if ((yield* takeRoot(t, size)) < WORST_RESIDUAL || (noise === 0 && Number.isFinite(largestOf(t.data)))) return;
  throw defectiveZero(routine, what);
}

/** A root, and whether an eigenvalue lay on the branch cut. */
export interface Root extends Trial {
  crossed: boolean;
}

function* rootIn(frame: Frame, a: Dense, pattern: Pattern, nonsingular: boolean, known?: SchurForm): Steps<Root> {
  const { a: b, exponent } = moderated(yield* intoFrame(a, frame));
  const real = !isComplex(a.dtype);
  const form = yield* triangularForm(b, pattern, known && { t: scale(known.t, -exponent), z: known.z });
  if (!nonsingular) yield* clearNullBlock(b, form);
  const { angle, crossed } = yield* settleBranch(form, real);
  yield* takeTrustedRoot(form, 'sqrtm', 'square root');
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

/** The best root of a private A that the ladder of frames gives. */
function* carefulRoot(a: Dense, nonsingular: boolean, known?: SchurForm): Steps<Root> {
  const pattern = yield* patternOf(a);
  const ladder = (yield* framesToTry(a, pattern)).map(similarity);
  const best = yield* bestOf(
    ladder,
    ({ rows }) => rootIn(rows, a, pattern, nonsingular, known),
    (y) => ({ a: y, c: withDType(a, y.dtype) }),
  );
  if (!best.crossed && (yield* isHermitian(a))) yield* makeHermitian(best.x);
  inRange(best.x, 'sqrtm');
  return best;
}

/**
 * That of a column-major A, which is kept. If it is borrowed, this must be the first step. If it is known to be
 * `nonsingular`, no eigenvalue is taken for 0.
 */
export function* principalRoot({ rows: n, dtype, data: a, borrowed }: Dense, nonsingular = false): Steps<Root> {
  if (n === 0) return { x: dense(dtype, 0, 0), error: 0, crossed: false };
  const keeps = n > LARGEST_REDONE;
  // An array that is not referenced spares the call an empty one.
  const args = { n, a, keeps, form: keeps ? undefined : a };
  const { x, form, info } = yield* (borrowed ? plainroot.borrowing : plainroot)(dtype, args);
  if (info === ROOT) return { x: dense(dtype, n, n, x), error: 0, crossed: false };
  const half = (k: number): Dense => dense(dtype, n, n, form.subarray(k * x.length, (k + 1) * x.length));
  const known = keeps && info === SCHUR_FORM ? { t: half(0), z: half(1) } : undefined;
  return yield* carefulRoot(dense(dtype, n, n, x), nonsingular, known);
}
