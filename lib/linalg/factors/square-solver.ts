// Solves a square system again and again. It starts from the factors that the user sees, and makes others, once, only
// where `solve` would not have relied on those either: for rows of very different sizes, or after pivot growth.
import type { Steps } from '../../call/steps.js';
import { type Dense, dense } from '../../matrix/dense.js';
import { createData } from '../../matrix/dtype.js';
import { family } from '../../routines/family.js';
import { METHODS } from '../solve-native.js';
import type { Factored } from './admit.js';
import { type Factors, factor, type Method } from './factor.js';
import { type Outcome, type Solver, zeroPivot } from './outcome.js';
import { partOf } from './parts.js';

const keptjudge = family('keptjudge');
const keptplain = family('keptplain');
const keptsolve = family('keptsolve');

/** As in addon/solvers/solve.cc, `accuracy: 'auto'` refines up to this many right-hand sides. */
const MOST_REFINED = 4;

function argumentsOf({ method, hermitian, f, pivots, t }: Factors) {
  const reflectors = { nb: t?.rows ?? 0, t: t?.data ?? createData(f.dtype, 0) };
  return { method: METHODS.indexOf(method), conjugate: hermitian, n: f.rows, f: f.data, ipiv: pivots, ...reflectors };
}

type Judged = ReturnType<typeof keptjudge.now> & { a: Dense; factors: Factors; equilibrated: boolean };

function* bestFactors({ factors: given, lopsided, matrix }: Factored): Steps<Judged> {
  const a = yield* matrix();
  const scaling = {
    symmetric: given.method === 'cholesky' || given.method === 'ldl',
    definite: given.method === 'cholesky',
  };
  function* judged(factors: Factors, equilibrated: boolean): Steps<Judged> {
    const findings = yield* keptjudge(a.dtype, { ...argumentsOf(factors), ...scaling, equilibrated, a: a.data });
    return { ...findings, a, factors, equilibrated };
  }
  let best = yield* judged(given, false);
  function* again(method: Method): Steps<Judged> {
    const scaled = () => partOf(a, 'all', { rowExponents: best.rows, exponents: best.cols });
    const factors = yield* factor(method, given.hermitian, yield* scaled(), scaled);
    return yield* method === 'cholesky' && factors.info > 0 ? again('ldl') : judged(factors, true);
  }
  if (!best.sound && best.uneven) best = yield* again(given.method);
  if (!best.sound && lopsided) best = yield* again('lu');
  if (best.growth > (best.factors.info > 0 ? 8 * a.rows : 4 * Math.sqrt(a.rows))) best = yield* again('qr');
  return best;
}

/** For a matrix that is not empty. */
export function squareSolver(factored: Factored): Solver {
  const given = factored.factors;
  const plain = argumentsOf(given);
  let best: Judged | undefined;
  return function* (b, accuracy): Steps<Outcome> {
    const { rows: n, cols: nrhs, dtype } = b;
    if (accuracy === 'fast' && factored.tame) {
      if (given.info > 0) return zeroPivot(given.info);
      const { x, info } = yield* keptplain(dtype, { ...plain, nrhs, b: b.data });
      if (info === 0) return { info, x: dense(dtype, n, nrhs, x), method: plain.method, rcond: 1, bound: 0, row: 0 };
    }
    best ??= yield* bestFactors(factored);
    const { factors, equilibrated, a, rows, cols, memo } = best;
    if (factors.info > 0) return zeroPivot(given.info || factors.info);
    const refined = accuracy !== 'auto' || nrhs <= MOST_REFINED;
    const args = { ...argumentsOf(factors), equilibrated, a: a.data, rows, cols, memo, refined, nrhs, b: b.data };
    const { info, x, used, rcond, bound } = yield* keptsolve(dtype, args);
    if (given.info > 0 && bound === Infinity) return zeroPivot(given.info);
    return { info, x: dense(dtype, n, nrhs, x), method: used, rcond, bound, row: 0 };
  };
}
