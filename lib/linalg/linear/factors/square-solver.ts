// Solves a square system again and again. It starts from the factors that the user sees, and makes others, once, only
// where `solve` would not have relied on those either: for rows of very different sizes, or after pivot growth.
import type { Steps } from '../../../call/steps.js';
import { dense } from '../../../matrix/dense.js';
import { createData } from '../../../matrix/dtype.js';
import { family } from '../../../routines/family.js';
import { METHODS } from '../solve/result.js';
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

interface Judged extends Pick<ReturnType<typeof keptjudge.now>, 'uneven' | 'sound' | 'growth'> {
  factors: Factors;
  /** Those of `keptsolve` that are the same for every b. */
  args: Omit<Parameters<typeof keptsolve>[1], 'refined' | 'nrhs' | 'b'>;
}

function* bestFactors({ factors: given, lopsided, matrix }: Factored): Steps<Judged> {
  const a = yield* matrix();
  const scaling = {
    symmetric: given.method === 'cholesky' || given.method === 'ldl',
    definite: given.method === 'cholesky',
  };
  function* judged(factors: Factors, equilibrated: boolean): Steps<Judged> {
    const common = { equilibrated, a: a.data, ...argumentsOf(factors) };
    const { rows, cols, memo, uneven, sound, growth } = yield* keptjudge(a.dtype, { ...scaling, ...common });
    return { factors, uneven, sound, growth, args: { rows, cols, memo, ...common } };
  }
  let best = yield* judged(given, false);
  function* again(method: Method): Steps<Judged> {
    const scaled = () => partOf(a, 'all', { rowExponents: best.args.rows, exponents: best.args.cols });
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
      const { x, info } = yield* keptplain(dtype, { nrhs, b: b.data, ...plain });
      if (info === 0) return { info, x: dense(dtype, n, nrhs, x), method: plain.method, rcond: 1, bound: 0, row: 0 };
    }
    best ??= yield* bestFactors(factored);
    const { factors, args } = best;
    if (factors.info > 0) return zeroPivot(given.info || factors.info);
    const refined = accuracy !== 'auto' || nrhs <= MOST_REFINED;
    const { info, x, used, rcond, bound } = yield* keptsolve(dtype, { refined, nrhs, b: b.data, ...args });
    if (given.info > 0 && bound === Infinity) return zeroPivot(given.info);
    return { info, x: dense(dtype, n, nrhs, x), method: used, rcond, bound, row: 0 };
  };
}
