// The careful way to the eigenpairs: in double precision, refined, and in the first frame whose results pass.
import type { Complex } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { copyOf, type Dense, withDType } from '../../../matrix/dense.js';
import { epsOf, isComplex, promote } from '../../../matrix/dtype.js';
import { type Frame, type Frames, naturalOrder, similarity, unscaled } from '../../arithmetic/balancing.js';
import { modulus } from '../../arithmetic/complex.js';
import { product } from '../../arithmetic/product.js';
import { unlessRefused } from '../convergence.js';
import { restoreConjugacy, vectorsOutOfFrame } from './columns.js';
import { conditioningFrame } from './conditioning.js';
import { byDriver, type Eigenproblem, type Eigensystem, type Sides } from './drivers.js';
import { problemIn, systemOutOf } from './frames.js';
import { partGrades } from './grades.js';
import { gapsOf, refineEigenpairs } from './newton.js';
import {
  adjointOf,
  conjugates,
  iterateInversely,
  mapProblem,
  moderateProblem,
  relativeResiduals,
  timesPower,
} from './residuals.js';

/** How often the eigenvectors are asked for a better scaling. */
const MOST_RESCALINGS = 2;

/** The relative residual that the drivers leave, with room to spare. */
export const residualTolerance = ({ rows, dtype }: Dense): number => 4 * (2 + Math.sqrt(rows)) * epsOf(dtype);

const inComplex128 = (problem: Eigenproblem): Eigenproblem => mapProblem(problem, (x) => withDType(x, 'complex128'));

/**
 * With an estimate of the error of each value, the `size` of a typical one, and the scaling that the vectors suggest.
 */
type Refined = Eigensystem & { errors: number[]; size: number; betterFrame(): Frame };

function* refinedIn(frames: Frames, problem: Eigenproblem, sides: Sides): Steps<Refined> {
  const framed = yield* problemIn(frames, problem);
  const start = mapProblem(framed, (x) => copyOf(x));
  const basis = start.b ? undefined : yield* partGrades(start.a);
  const { values: first, left, right } = yield* byDriver(start, { left: true, right: true }, 'N');
  const complex = inComplex128(framed);
  const q = basis && withDType(basis, 'complex128');
  const x = q ? yield* product(q, right as Dense) : (right as Dense);
  const y = q ? yield* product(q, left as Dense) : (left as Dense);
  let values = [...first];
  const errors = yield* refineEigenpairs(complex, values, x, y, sides.right ? 2 : 0);
  if (sides.left) yield* refineEigenpairs(adjointOf(complex), conjugates(values), y, x, 2);
  if (!isComplex(problem.a.dtype)) {
    values = values.map((z, j) =>
      first[j].im === 0 ? { re: z.re, im: 0 } : first[j].im > 0 ? z : conjugates([values[j - 1]])[0],
    );
    for (const vectors of [x, y]) restoreConjugacy(vectors, first);
  }
  const unit = 2 ** framed.exponent;
  const size = (unit * framed.sizeOfA) / framed.sizeOfB;
  const system = systemOutOf(frames, { values, left: y, right: x }, framed.exponent, sides);
  return {
    ...system,
    errors: errors.map((error) => error * unit),
    size,
    betterFrame: () => conditioningFrame(frames.cols, x, y),
  };
}

/**
 * The largest relative residual of one side's vectors, after those that failed have been replaced where that is safe.
 */
function* mend(
  problem: Eigenproblem,
  values: Complex[],
  x: Dense,
  tolerance: number,
  resolution: number,
  real: boolean,
): Steps<number> {
  let residuals = yield* relativeResiduals(problem, values, x);
  const failing = residuals.flatMap((residual, j) => (residual > tolerance ? [j] : []));
  // Inverse iteration would give a multiple eigenvalue one vector several times.
  const gaps = gapsOf(failing.length > 0 ? values : []);
  if (failing.length > 0 && !problem.b && failing.every((j) => gaps[j] > resolution)) {
    const found = copyOf(x);
    yield* iterateInversely(problem.a, values, found, failing);
    const unit = unscaled(naturalOrder(x.rows));
    const turned = vectorsOutOfFrame(found, unit);
    if (real) restoreConjugacy(turned, values);
    x.data.set(turned.data);
    residuals = yield* relativeResiduals(problem, values, x);
  }
  return residuals.reduce((p, q) => Math.max(p, q), 0);
}

/** The results are in complex128. */
export function* refinedEigensystem(
  given: Eigenproblem,
  ladder: Frames[],
  sides: Sides,
  mayScale: boolean,
): Steps<Eigensystem> {
  const tolerance = residualTolerance(given.a);
  const real = !isComplex(given.a.dtype);
  const problem = mapProblem(given, (x) => withDType(x, promote(x.dtype, 'float64')));
  const { exponent, ...judge } = moderateProblem(inComplex128(problem));
  let best: { system: Refined; score: number } | undefined;
  let size = 0;
  let rescalings = problem.b || !mayScale ? 0 : MOST_RESCALINGS;
  const queue = [...ladder];
  for (let frames = queue.shift(); frames; frames = queue.shift()) {
    const steps = refinedIn(frames, problem, sides);
    const system: Refined | undefined = yield* best ? unlessRefused(steps) : steps;
    if (!system) continue;
    size ||= system.size;
    const values = timesPower(system.values, -exponent);
    const resolution = 1024 * residualTolerance(problem.a) * size * 2 ** -exponent;
    const residual = Math.max(
      system.right ? yield* mend(judge, values, system.right, tolerance, resolution, real) : 0,
      system.left ? yield* mend(adjointOf(judge), conjugates(values), system.left, tolerance, resolution, real) : 0,
    );
    // The chordal metric, in which a pencil's large eigenvalues may have large errors.
    const chordal = (error: number, j: number): number =>
      error / size / (1 + (modulus(system.values[j]) / size) ** 2) || 0;
    const error = system.errors.reduce((worst, e, j) => Math.max(worst, chordal(e, j)), 0);
    const score = Math.max(1, error / tolerance) * Math.max(1, residual / tolerance);
    if (!best || score < best.score / 4) best = { system, score };
    if (queue.length === 0 && best.system.errors.some((e) => e > 4 * tolerance * size) && rescalings-- > 0) {
      // Each rescaling goes on from the last, since the first may show no gain yet.
      queue.push(similarity((rescalings === MOST_RESCALINGS - 1 ? best.system : system).betterFrame()));
    }
    if (best.score <= 4) break;
  }
  return (best as { system: Eigensystem }).system;
}
