// A·X + X·op(B) = C by the method of Bartels and Stewart, checked against the matrices as given.
import type { Steps } from '../../call/steps.js';
import { LapackError } from '../../error.js';
import { type Dense, largestOf } from '../../matrix/dense.js';
import {
  dualOf,
  type Frames,
  framesToTry,
  intoFrame,
  outOfFrame,
  type Pattern,
  patternOf,
} from '../arithmetic/balancing.js';
import { diagonalOf, modulus } from '../arithmetic/complex.js';
import { extremeExponent, inRange, scale, scaledDown } from '../arithmetic/scaling.js';
import { type Equation, passesProbe, refine, type Trial } from '../functions/refinement.js';
import { solveInSchurBases } from '../functions/schur-sylvester.js';
import { bestOf } from '../functions/trials.js';
import { triangularForm } from '../functions/triangular-form.js';
import { normOf } from '../spectral/norm.js';
import { levelingExponents, levelingFrame } from './leveling.js';
import { refinementContracts, spectraMeet } from './uniqueness.js';

type Problem = Required<Equation> & { patterns: [Pattern, Pattern] };

const routineOf = (trans: 'N' | 'C'): string => (trans === 'N' ? 'solveSylvester' : 'solveLyapunov');

function singular(trans: 'N' | 'C'): LapackError {
  const other = trans === 'N' ? '−B' : '−Aᴴ';
  const message = `the equation has no unique solution: to working precision, A and ${other} share an eigenvalue`;
  return new LapackError('ERR_SINGULAR', message, { routine: routineOf(trans) });
}

function* solveIn({ rows, cols }: Frames, problem: Problem): Steps<Trial> {
  const { trans, patterns } = problem;
  const framedA = yield* intoFrame(problem.a, rows);
  const framedB = trans === 'N' ? yield* intoFrame(problem.b, cols) : framedA;
  const exponent = extremeExponent(framedA, Math.max(largestOf(framedA.data), largestOf(framedB.data)));
  const [a, b] = [framedA, framedB].map((x) => scaledDown(x, exponent));
  const left = yield* triangularForm(a, patterns[0]);
  const right = trans === 'N' ? yield* triangularForm(b, patterns[1]) : left;
  const noise = left.noise + right.noise;
  const uneven = patterns.some((pattern) => pattern.uneven);

  let growth = 0;
  function* solve(c: Dense): Steps<Dense> {
    const framed = yield* intoFrame(c, rows, cols);
    const rightExponent = extremeExponent(c, Math.min(largestOf(framed.data), Number.MAX_VALUE));
    const f = scaledDown(framed, rightExponent);
    const y = yield* solveInSchurBases(left, right, trans, f);
    const size = yield* normOf(f, 'fro');
    if (size > 0 && size < Infinity) growth = (yield* normOf(y, 'fro')) / size;
    return yield* outOfFrame(scale(y, rightExponent - exponent), rows, cols);
  }

  const x = yield* solve(problem.c);
  // Defective eigenvalues can meet although rounding has moved them far apart. Then the solution is huge.
  if (spectraMeet(left, right, trans) || (noise > 0 && !(noise * growth <= 1))) {
    // The noise of a stiff matrix says little about its small eigenvalues.
    const stiff = noise > 0 && patterns.some((pattern) => pattern.graded);
    if (!stiff || !(yield* refinementContracts(a, b, trans, left, right))) throw singular(trans);
  }
  if (noise === 0 || (!uneven && (yield* passesProbe(problem, x)))) return { x, error: 0 };
  return yield* refine(() => problem, x, solve);
}

/** Entries of one matrix that are smaller than the diagonal of the other need no scaling. */
const diagonalSize = (a: Dense): number => diagonalOf(a).reduce((size, z) => Math.max(size, modulus(z)), 0);

/** The balanced frames, then those that level C, then the lesser scalings. */
function* framePairs({ a, b, c, trans, patterns: [p, q] }: Problem): Steps<Frames[]> {
  // Substitution is as good in any units.
  const asGiven = (p.triangular && q.triangular) || !(p.uneven || q.uneven);
  if (asGiven) return [{ rows: p.plain, cols: q.plain }];
  const left = yield* framesToTry(a, p, diagonalSize(b));
  const right = trans === 'N' ? yield* framesToTry(b, q, diagonalSize(a)) : [];
  const [first, ...others] =
    trans === 'N'
      ? left.flatMap((rows) => right.map((cols) => ({ rows, cols })))
      : left.map((rows) => ({ rows, cols: dualOf(rows) }));
  if (others.length === 0) return [first];
  if (trans === 'C') {
    const rows = levelingFrame(c, first.rows.order);
    return [first, { rows, cols: dualOf(rows) }, ...others];
  }
  const level = levelingExponents(c);
  const rows = { order: first.rows.order, exponents: Int32Array.from(level.r, Math.round) };
  const cols = { order: first.cols.order, exponents: Int32Array.from(level.c, Math.round) };
  return [first, { rows, cols }, ...others];
}

/** Solves A·X + X·B = C, or without B, A·X + X·Aᴴ = C. The matrices are private and of one type. */
export function* bartelsStewart(a: Dense, b: Dense | undefined, c: Dense): Steps<Dense> {
  if (c.rows === 0 || c.cols === 0) return c;
  const pattern = yield* patternOf(a);
  const patterns: Problem['patterns'] = [pattern, b ? yield* patternOf(b) : pattern];
  const problem: Problem = { a, b: b ?? a, trans: b ? 'N' : 'C', c, patterns };
  const { x } = yield* bestOf(
    yield* framePairs(problem),
    (frames) => solveIn(frames, problem),
    () => problem,
  );
  return inRange(x, routineOf(problem.trans));
}
