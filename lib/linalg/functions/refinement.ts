// Judges a solution of A·X + X·B = C by its residual against the matrices as given, and improves it.
import type { Steps } from '../../call/steps.js';
import { adjointOfRows } from '../../matrix/blocks.js';
import { type Dense, dense, largestOf, withDType } from '../../matrix/dense.js';
import { epsOf } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import { SMALL_ORDER } from '../arithmetic/balancing.js';

const axpy = family('axpy');
const sylvprobe = family('sylvprobe');
const sylvresid = family('sylvresid');

/** Enough for a solver that gains one digit a step. */
const MOST_STEPS = 20;
/** The error of an entry that has no digit yet stays near 1 while it shrinks, so a few steps may show no gain. */
const MOST_IDLE_STEPS = 3;

/** A·X + X·op(B) = C, where op(B) is B or, for 'C', its adjoint. A B that is left out is zero. */
export interface Equation {
  a: Dense;
  b?: Dense;
  trans?: 'N' | 'C';
  c: Dense;
}

/** A result, and its backward error in multiples of what rounding explains, or 0 if nothing better is to be had. */
export interface Trial {
  x: Dense;
  error: number;
}

/** The relative residual that a Schur method leaves on well scaled matrices, with room to spare. */
const probeTolerance = ({ rows, cols, dtype }: Dense): number =>
  8 * (4 + Math.sqrt(Math.max(rows, cols))) * epsOf(dtype);

/** Whether the equation holds on one vector, row by row. It takes O(n²). */
export function* passesProbe({ a, b, trans = 'N', c }: Equation, x: Dense): Steps<boolean> {
  const { rows: m, cols: n, dtype } = x;
  const terms = { a: a.data, sign: b ? 1 : 0, b: b?.data, x: x.data, hasc: true, c: c.data };
  return (yield* sylvprobe(dtype, { trans, m, n, ...terms })) <= probeTolerance(x);
}

/** The same for A·X = X·A, which holds for every function X of A. */
export function* commutes(a: Dense, x: Dense): Steps<boolean> {
  const { rows: n, dtype } = x;
  const { data } = withDType(a, dtype);
  const terms = { a: data, sign: -1, b: data, x: x.data, hasc: false };
  return (yield* sylvprobe(dtype, { trans: 'N', m: n, n, ...terms })) <= probeTolerance(x);
}

/**
 * The residual in doubled precision. `exact` says that it is at the level of rounding in every entry, however small.
 */
export function* residualOf(
  { a, b, trans, c }: Equation,
  x: Dense,
): Steps<{ r: Dense; error: number; exact: boolean }> {
  const { rows: m, cols: n, dtype } = x;
  const right = b && trans === 'C' ? adjointOfRows(b, 0) : b;
  const small = Math.max(m, n) <= SMALL_ORDER;
  // Refinement leaves errors of eps² beside the rest of a row and column, so the very smallest entries are excused.
  const floor = small ? epsOf(dtype) ** 0.75 : 1;
  const terms = { a: a.data, hasb: b !== undefined, b: right?.data, x: x.data, c: c.data };
  const { r, entrywise, error } = yield* sylvresid(dtype, { m, n, ...terms, floor });
  const tolerance = small ? 8 * epsOf(dtype) : probeTolerance(x);
  const exact = entrywise <= tolerance;
  return { r: dense(dtype, m, n, r), error: exact || (!small && error <= tolerance) ? 0 : error / tolerance, exact };
}

/** Adds X to the private `correction`. */
export function* corrected(x: Dense, correction: Dense): Steps<Dense> {
  yield* axpy(x.dtype, { n: x.rows * x.cols, alpha: 1, x: x.data, y: correction.data });
  return correction;
}

/** Iterative refinement with an approximate `solve`. The equation may depend on X, as in Newton's method. */
export function* refine(
  equationAt: (x: Dense) => Equation,
  first: Dense,
  solve: (r: Dense) => Steps<Dense>,
): Steps<Trial> {
  let best = { x: first, error: Infinity };
  for (let x = first, step = 0, idle = 0; step <= MOST_STEPS && Number.isFinite(largestOf(x.data)); step++) {
    const { r, error, exact } = yield* residualOf(equationAt(x), x);
    idle = error < best.error / 2 ? 0 : idle + 1;
    if (error <= Math.max(1, best.error / 2)) best = { x, error };
    // Two steps take the entries below the floor of `error` as far as doubled precision can.
    if (exact || idle >= MOST_IDLE_STEPS || (error <= 1 && step >= 2) || !Number.isFinite(error)) break;
    x = yield* corrected(x, yield* solve(r));
  }
  return best;
}
