// The ways to the stabilising solution, from the quickest to the safest.
import type { Steps } from '../../../call/steps.js';
import { shiftDiagonal } from '../../../matrix/blocks.js';
import { copyOf, type Dense } from '../../../matrix/dense.js';
import { unlessRefused } from '../../spectral/convergence.js';
import type { Riccati } from './equation.js';
import { byNewton, type Verdict } from './newton.js';
import { refusal } from './refusal.js';
import { fromSubspace, type Method } from './subspace.js';
import { balancedUnits, inUnits, reciprocals, scaled, type Units, unitsOfPencil, unitsOfSolution } from './units.js';

interface Way {
  method: Method;
  /** The units that balance the Hamiltonian matrix or the pencil, or that suit the last X, however poor it was. */
  units: 'balanced' | 'pencil' | 'solution';
  /** Whether to start from the solution for a larger Q and R. Newton's method needs only that its start stabilises. */
  shifted?: boolean;
}

const WAYS: Way[] = [
  { method: 'schur', units: 'balanced' },
  { method: 'schur', units: 'solution' },
  { method: 'qz', units: 'pencil' },
  { method: 'qz', units: 'solution' },
  { method: 'qz', units: 'pencil', shifted: true },
  { method: 'qz', units: 'solution', shifted: true },
];

/** This moves eigenvalues away from the boundary, and from infinity, by far more than rounding can move them back. */
const shifted = (cost: Dense): Dense => shiftDiagonal(copyOf(cost), 2 ** -20);

export function* stabilisingSolution(given: Riccati, routine: string): Steps<Dense> {
  const balanced = yield* balancedUnits(given);
  const verdicts: Verdict[] = [];
  let last: { x: Dense; units: Units } | undefined;
  function* unitsOf(way: Way): Steps<Units | undefined> {
    if (way.units === 'solution') return last && (yield* unitsOfSolution(given, last.units, last.x));
    return way.units === 'pencil' ? yield* unitsOfPencil(given, balanced) : balanced;
  }
  for (const way of WAYS) {
    const units = yield* unitsOf(way);
    if (!units) continue;
    const equation = yield* inUnits(given, units);
    const nearby = way.shifted ? { ...equation, q: shifted(equation.q), r: shifted(equation.r) } : equation;
    const start = yield* unlessRefused(fromSubspace(nearby, way.method));
    const result = start && (yield* unlessRefused(byNewton(equation, start, way.method)));
    if (!result) continue;
    if (result.verdict === 'solved') return yield* scaled(result.x, reciprocals(units.p), reciprocals(units.p));
    verdicts.push(result.verdict);
    // Every start creeps to the same solution, unless it was the inverse of E that hid the margin.
    if (result.verdict === 'marginal' && (!given.e || way.method === 'qz')) break;
    last = { x: start, units };
  }
  throw yield* refusal(yield* inUnits(given, balanced), 2 ** balanced.rate, verdicts, routine);
}
