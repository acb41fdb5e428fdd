import { distanceOf } from './knowledge.js';
import { type LpOptions, type LpProgress, type Settings, settingsOf } from './options.js';
import { type LinearProgram, type Program, programOf } from './program.js';
import { type Enclosure, extreme, quotient, radius, widen } from './proof/enclosure.js';
import { dualSystem, primalSystem } from './proof/system.js';
import { withThread } from './threads/pool.js';
import { search } from './threads/search.js';

/** Encloses a distance to infeasibility. */
export interface Distance extends Enclosure {
  /**
   * The row (for ρP) or the variable (for ρD) whose data need change by no more than `upper`. `sign` is +1 for a row's
   * ≥ side or a variable that grows, and −1 for the ≤ side or one that falls. It is absent when the distance is infinite.
   */
  at?: { index: number; name?: string; sign: 1 | -1 };
}

export interface LpCondition {
  /** The condition number ‖d‖ / min(ρP, ρD). */
  cond: Enclosure;
  /** The size of the smallest change of the data that makes the program infeasible. */
  rhoP: Distance;
  /** The size of the smallest change of the data that makes its dual infeasible. */
  rhoD: Distance;
  /** ‖d‖ = max(‖A‖∞→1, ‖b‖₁, ‖c‖₁). */
  norm: Enclosure;
}

async function distance(program: Program, stage: LpProgress['stage'], settings: Settings): Promise<Distance> {
  const [system, names] =
    stage === 'rhoP' ? [primalSystem(program), program.rowNames] : [dualSystem(program), program.columnNames];
  const known = await search(system, stage, settings);
  // A distance moves no further than the data that it depends on.
  const moved = Math.max(radius(system.a.values, settings.uncertainty), radius(system.b, settings.uncertainty));
  const enclosure = widen(distanceOf(known), moved);
  if (!known.at) return enclosure;
  const { row: index, sign } = known.at;
  return { ...enclosure, at: { index, ...(names && { name: names[index] }), sign } };
}

async function norm({ a, b, c }: Program, settings: Settings): Promise<Enclosure> {
  // A message is made in Node's own realm, which under Jest is not the caller's.
  return { ...(await withThread(settings, (thread) => thread.call('norm', { a, b, c }, settings.uncertainty))) };
}

/**
 * Proved enclosures of a linear program's condition number, its distances to infeasibility and its norm.
 *
 * @example
 * ```js
 * import { lpCondition } from 'lapack-native/lp';
 *
 * // Minimise x subject to x ≥ 1 and x ≤ 3.
 * const { cond } = await lpCondition({ c: [1], a: [[1], [1]], rowTypes: ['>=', '<='], b: [1, 3] });
 * console.log(cond.lower, cond.upper);
 * ```
 */
export async function lpCondition(lp: LinearProgram, options?: LpOptions): Promise<LpCondition> {
  const settings = settingsOf('lpCondition', options);
  const program = programOf(lp);
  const rhoP = await distance(program, 'rhoP', settings);
  const rhoD = await distance(program, 'rhoD', settings);
  const size = await norm(program, settings);
  return { cond: quotient(size, extreme(Math.min, [rhoP, rhoD])), rhoP, rhoD, norm: size };
}

/**
 * ρP alone: the size of the smallest change of A and b that makes the program infeasible.
 *
 * @example
 * ```js
 * import { lpPrimalDistance } from 'lapack-native/lp';
 *
 * // Minimise x subject to x ≥ 1 and x ≤ 3.
 * const { upper, at } = await lpPrimalDistance({ c: [1], a: [[1], [1]], rowTypes: ['>=', '<='], b: [1, 3] });
 * console.log(upper, at); // the size of the change, and the row that gives way
 * ```
 */
export async function lpPrimalDistance(lp: LinearProgram, options?: LpOptions): Promise<Distance> {
  return distance(programOf(lp), 'rhoP', settingsOf('lpPrimalDistance', options));
}

/**
 * ρD alone: the size of the smallest change of A and c that makes the dual infeasible.
 *
 * @example
 * ```js
 * import { lpDualDistance } from 'lapack-native/lp';
 *
 * // Minimise x subject to x ≥ 1.
 * const { upper, at } = await lpDualDistance({ c: [1], a: [[1]], rowTypes: ['>='], b: [1] });
 * console.log(upper, at); // the size of the change, and the variable that runs away
 * ```
 */
export async function lpDualDistance(lp: LinearProgram, options?: LpOptions): Promise<Distance> {
  return distance(programOf(lp), 'rhoD', settingsOf('lpDualDistance', options));
}

/**
 * ‖d‖ = max(‖A‖∞→1, ‖b‖₁, ‖c‖₁) alone. The solver is not loaded.
 *
 * @example
 * ```js
 * import { lpNorm } from 'lapack-native/lp';
 *
 * console.log(await lpNorm({ c: [1], a: [[1], [1]], rowTypes: ['>=', '<='], b: [1, 3] })); // ‖b‖₁ = 4
 * ```
 */
export async function lpNorm(lp: LinearProgram, options?: LpOptions): Promise<Enclosure> {
  return norm(programOf(lp), settingsOf('lpNorm', options));
}
