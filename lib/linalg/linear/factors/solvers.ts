// Finds the solver for each type of right-hand side.
import type { DType } from '../../../arrays.js';
import type { Steps } from '../../../call/steps.js';
import { type Dense, dense, withDType } from '../../../matrix/dense.js';
import { isSingle } from '../../../matrix/dtype.js';
import { METHODS } from '../solve/result.js';
import { admitAndFactor, type Factored } from './admit.js';
import type { Outcome, Solver } from './outcome.js';
import { columnsAt, scatterRows } from './parts.js';
import { rectangularSolver } from './rectangular-solver.js';
import { squareSolver } from './square-solver.js';

/** The same, with `change` applied to the matrix when that is first needed. */
function withMatrix(factored: Factored, change: (a: Dense) => Dense): Factored {
  let changed: Dense | undefined;
  function* matrix(): Steps<Dense> {
    changed ??= change(yield* factored.matrix());
    return changed;
  }
  return { ...factored, matrix };
}

/** Real factors serve as complex ones. But factors in single precision lack digits, so they are made anew in double. */
function* widened(factored: Factored, dtype: DType): Steps<Factored> {
  const { factors } = factored;
  if (isSingle(dtype) === isSingle(factors.f.dtype)) {
    const [f, t] = [withDType(factors.f, dtype), factors.t && withDType(factors.t, dtype)];
    return withMatrix({ ...factored, factors: { ...factors, f, ...(t && { t }) } }, (a) => withDType(a, dtype));
  }
  const a = withDType(yield* factored.matrix(), dtype);
  // What is symmetric but for rounding errors in single precision is not so in double.
  const fresh = yield* admitAndFactor(a, factored.lopsided ? 'lu' : factors.method);
  return fresh.factors.method === 'cholesky' && fresh.factors.info > 0 ? yield* admitAndFactor(a, 'ldl') : fresh;
}

function* solverOf(factored: Factored, dtype: DType): Steps<Solver> {
  const { method, f, pivots } = factored.factors;
  const permuted = method === 'qr' && f.rows >= f.cols && pivots.some((place, j) => place !== j + 1);
  const order = pivots.map((place) => place - 1);
  const ordered = permuted ? withMatrix(factored, (a) => columnsAt(a, order)) : factored;
  const typed = dtype === f.dtype ? ordered : yield* widened(ordered, dtype);
  const solver = (f.rows === f.cols ? squareSolver : rectangularSolver)(typed);
  if (!permuted) return solver;
  return function* (b, accuracy) {
    const outcome = yield* solver(b, accuracy);
    return outcome.x ? { ...outcome, x: scatterRows(outcome.x, order) } : outcome;
  };
}

function* solveAnyType(
  factored: Factored,
  solvers: Partial<Record<DType, Solver>>,
  ...[b, accuracy]: Parameters<Solver>
): Steps<Outcome> {
  const { method, f } = factored.factors;
  if (f.data.length === 0) {
    return { info: 0, x: dense(b.dtype, f.cols, b.cols), method: METHODS.indexOf(method), rcond: 1, bound: 0, row: 0 };
  }
  const solver = solvers[b.dtype] ?? (yield* solverOf(factored, b.dtype));
  solvers[b.dtype] = solver;
  return yield* solver(b, accuracy);
}

/** A solver for right-hand sides of the factors' type or a wider one. */
export function solverForAnyType(factored: Factored): Solver {
  const solvers = {};
  return (b, accuracy) => solveAnyType(factored, solvers, b, accuracy);
}
