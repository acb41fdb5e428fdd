// eig's default. The drivers are backward stable on a matrix that needs no scaling, and there they are all that runs.
import type { Steps } from '../../../call/steps.js';
import { copyOf, type Dense, withDType } from '../../../matrix/dense.js';
import { complexOf } from '../../../matrix/dtype.js';
import {
  balance,
  type Frames,
  fallbacks,
  isIdentity,
  isScaled,
  MILD_RANGE,
  patternOf,
  similarity,
  unscaled,
} from '../../arithmetic/balancing.js';
import { timesPowerOfTwo } from '../../arithmetic/scaling.js';
import { byDriver, type Eigenproblem, type Eigensystem, type Sides } from './drivers.js';
import { balancePencil, problemIn, systemOutOf } from './frames.js';
import { recoverLargeValues } from './large-values.js';
import { isNonsingular } from './nonsingular.js';
import { refinedEigensystem, residualTolerance } from './refined.js';
import { adjointOf, conjugates, mapProblem, moderateProblem, relativeResiduals, timesPower } from './residuals.js';
import { isClearlyRegular, singularEigensystem } from './singular-pencil.js';

/** A scaling by no more bits than this is lost in the scatter of the driver's rounding errors. */
const NEGLIGIBLE_RANGE = 2;

/** The driver alone, in `frames`. It destroys the problem unless they scale it. */
function* byDriverIn(frames: Frames, problem: Eigenproblem, sides: Sides): Steps<Eigensystem> {
  if (isIdentity(frames.rows) && isIdentity(frames.cols)) return yield* byDriver(problem, sides, 'N');
  const framed = yield* problemIn(frames, problem);
  return systemOutOf(frames, yield* byDriver(framed, sides, 'N'), framed.exponent, sides);
}

function* vectorsPass(problem: Eigenproblem, system: Eigensystem): Steps<boolean> {
  const { exponent, ...judge } = moderateProblem(mapProblem(problem, (x) => withDType(x, complexOf(x.dtype))));
  const values = timesPower(system.values, -exponent);
  const right = system.right ? yield* relativeResiduals(judge, values, system.right) : [];
  const left = system.left ? yield* relativeResiduals(adjointOf(judge), conjugates(values), system.left) : [];
  return [...left, ...right].every((residual) => residual <= residualTolerance(problem.a));
}

/** Where the first frames are `mild` the driver is tried in them, and otherwise or if it fails, the careful way. */
function* byLadder(problem: Eigenproblem, ladder: Frames[], mild: boolean, sides: Sides): Steps<Eigensystem> {
  if (mild) {
    const system = yield* byDriverIn(ladder[0], problem, sides);
    const scaled = isScaled(ladder[0].rows) || isScaled(ladder[0].cols);
    if (!scaled || !(sides.left || sides.right) || (yield* vectorsPass(problem, system))) return system;
  }
  return yield* refinedEigensystem(problem, ladder, sides, true);
}

function* standard(problem: Eigenproblem, sides: Sides, mayScale: boolean): Steps<Eigensystem> {
  const pattern = yield* patternOf(problem.a);
  const { plain, triangular, graded, balanced, range } = pattern;
  const even = balanced || range <= NEGLIGIBLE_RANGE;
  if (triangular || (!graded && (even || !mayScale))) return yield* byDriverIn(similarity(plain), problem, sides);
  const found = yield* balance(problem.a, pattern);
  if (!mayScale) return yield* refinedEigensystem(problem, [similarity(unscaled(found.full.order))], sides, false);
  if (!graded && found.range <= NEGLIGIBLE_RANGE) return yield* byDriverIn(similarity(plain), problem, sides);
  return yield* byLadder(problem, fallbacks(found).map(similarity), !graded && found.range <= MILD_RANGE, sides);
}

function* generalized(problem: Eigenproblem & { b: Dense }, sides: Sides, mayScale: boolean): Steps<Eigensystem> {
  const { a, b } = problem;
  // A rank means nothing in bad units, so this much is scaled in any case.
  const { frames, range, even } = yield* balancePencil(a, b);
  const framed = yield* problemIn(frames, problem);
  const pencil = { ...framed, b: framed.b as Dense };
  if (!(yield* isClearlyRegular(pencil)) && !(yield* isNonsingular(a)) && !(yield* isNonsingular(b))) {
    const singular = yield* singularEigensystem(pencil);
    if (singular) return systemOutOf(frames, singular, framed.exponent, sides);
  }
  if (even || !mayScale) return yield* byDriver(problem, sides, 'N');
  const size = timesPowerOfTwo(framed.sizeOfA / framed.sizeOfB, framed.exponent);
  const ladder = [frames, similarity(unscaled(frames.rows.order))];
  const system = yield* byLadder({ a: copyOf(a), b: copyOf(b) }, ladder, range <= MILD_RANGE, sides);
  yield* recoverLargeValues(problem, system, size, (reduced, wanted) => standard(reduced, wanted, true));
  return system;
}

/** The vectors are of the problem's precision. The problem is destroyed. */
export function* checkedEigensystem({ a, b }: Eigenproblem, sides: Sides, mayScale: boolean): Steps<Eigensystem> {
  if (a.rows === 0) return yield* byDriver({ a, b }, sides, 'N');
  const { values, left, right } = yield* b
    ? generalized({ a, b }, sides, mayScale)
    : standard({ a, b }, sides, mayScale);
  const dtype = complexOf(a.dtype);
  return { values, left: left && withDType(left, dtype), right: right && withDType(right, dtype) };
}
