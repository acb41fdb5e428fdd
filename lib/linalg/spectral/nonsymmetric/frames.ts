// An eigenproblem in other units and another order, and its results back in the given ones.
import type { Steps } from '../../../call/steps.js';
import type { Dense } from '../../../matrix/dense.js';
import { family } from '../../../routines/family.js';
import { dualOf, type Frames, intoFrame, naturalOrder, unscaled } from '../../arithmetic/balancing.js';
import { vectorsOutOfFrame } from './columns.js';
import type { Eigenproblem, Eigensystem, Sides } from './drivers.js';
import { type Moderate, moderateProblem, timesPower } from './residuals.js';

const ggbalance = family('ggbalance');

/**
 * Frames in which the pencil's rows and columns are of one size, the bits by which they scale, and whether A and B
 * were `even` each.
 */
export function* balancePencil(
  { rows: n, dtype, data: a }: Dense,
  b: Dense,
): Steps<{ frames: Frames; range: number; even: boolean }> {
  const { r, c, range, even } = yield* ggbalance(dtype, { n, a, b: b.data });
  const order = naturalOrder(n);
  const [rows, cols] = [r, c].map((exponents) => (range <= 1 ? unscaled(order) : { order, exponents }));
  return { frames: { rows, cols }, range, even: even === 1 };
}

/** The framed problem, made moderate. It may share the matrices of the given one. */
export function* problemIn({ rows, cols }: Frames, { a, b }: Eigenproblem): Steps<Moderate> {
  return moderateProblem({ a: yield* intoFrame(a, rows, cols), b: b && (yield* intoFrame(b, rows, cols)) });
}

export function systemOutOf({ rows, cols }: Frames, system: Eigensystem, exponent: number, sides: Sides): Eigensystem {
  return {
    values: timesPower(system.values, exponent),
    left: sides.left ? vectorsOutOfFrame(system.left as Dense, dualOf(rows)) : undefined,
    right: sides.right ? vectorsOutOfFrame(system.right as Dense, cols) : undefined,
  };
}
