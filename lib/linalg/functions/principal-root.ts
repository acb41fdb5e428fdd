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
import { scale } from '../arithmetic/scaling.js';
import { settleBranch, takeRoot, turn } from './branch-cut.js';
import { passesProbe, refine, type Trial } from './refinement.js';
import { solveInSchurBases } from './schur-sylvester.js';
import { clearNullBlock } from './small-eigenvalues.js';
import { bestOf } from './trials.js';
import { moderated, type SchurForm, type TriangularForm, transformBack, triangularForm } from './triangular-form.js';

const plainroot = family('plainroot');

/** What `plainroot` leaves in X. */
const [ROOT, SCHUR_FORM] = [0, 1];

/** A root whose residual would be larger than this is refused. */
const WORST_RESIDUAL = 2 ** -7;

/** Replaces T by its square root, or refuses `what` for A if 0 is a defective eigenvalue. */
export function* takeTrustedRoot({ t, size, noise }: TriangularForm, routine: string, what: string): Steps<void> {
  if ((yield* takeRoot(t, size)) < WORST_RESIDUAL || (noise === 0 && Number.isFinite(largestOf(t.data)))) return;
  const message = `A has no ${what} that is a function of it: to working precision, 0 is a defective eigenvalue`;
  throw new LapackError('ERR_SINGULAR', message, { routine, argument: 'A' });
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

/** That of a private A, which is kept. If it is known to be `nonsingular`, no eigenvalue is taken for 0. */
export function* principalRoot(a: Dense, nonsingular = false): Steps<Root> {
  const { rows: n, dtype } = a;
  if (n === 0) return { x: a, error: 0, crossed: false };
  const { x, z, info } = yield* plainroot(dtype, { n, a: a.data });
  if (info === ROOT) return { x: dense(dtype, n, n, x), error: 0, crossed: false };
  const known = info === SCHUR_FORM ? { t: dense(dtype, n, n, x), z: dense(dtype, n, n, z) } : undefined;
  const pattern = yield* patternOf(a);
  const ladder = (yield* framesToTry(a, pattern)).map(similarity);
  const best = yield* bestOf(
    ladder,
    ({ rows }) => rootIn(rows, a, pattern, nonsingular, known),
    (y) => ({ a: y, c: withDType(a, y.dtype) }),
  );
  if (!best.crossed && (yield* isHermitian(a))) yield* makeHermitian(best.x);
  return best;
}
