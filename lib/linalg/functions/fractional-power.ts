// Aᵖ for 0 < |p| < 1, checked by A·X = X·A.
import type { Steps } from '../../call/steps.js';
import { copyOf, type Dense, withDType } from '../../matrix/dense.js';
import { isComplex, isSingle, promote } from '../../matrix/dtype.js';
import { type Frame, framesToTry, intoFrame, outOfFrame, type Pattern, patternOf } from '../arithmetic/balancing.js';
import { diagonalOf, modulus } from '../arithmetic/complex.js';
import { scale, scaledDown } from '../arithmetic/scaling.js';
import { settleBranch, turn } from './branch-cut.js';
import { commutatorError, leastInError } from './commutator.js';
import { exponential } from './expm.js';
import { logByRoots } from './full-log.js';
import { defectiveZero, type Root, takeTrustedRoot } from './principal-root.js';
import { commutes } from './refinement.js';
import { assertNonsingular, clearNullBlock } from './small-eigenvalues.js';
import { moderated, transformBack, triangularForm } from './triangular-form.js';
import { triangularPower } from './triangular-power.js';

/** A power, and whether an eigenvalue lay on the branch cut. */
type Power = Omit<Root, 'error'>;

function timesReal(a: Dense, factor: number): Dense {
  if (factor !== 1) for (let k = 0; k < a.data.length; k++) a.data[k] *= factor;
  return a;
}

/** Multiplies X by (2ᵉ)ᵖ. The product e·p would be rounded, and 2ᵉ may be out of range. */
function rescaled(x: Dense, e: number, p: number): Dense {
  const half = Math.trunc(e / 2);
  return timesReal(timesReal(x, (2 ** half) ** p), (2 ** (e - half)) ** p);
}

/** `middle` is log₂ of the size midway between the extreme eigenvalues, which is not finite if A is singular. */
function* bySchurForm(a: Dense, p: number, pattern: Pattern, frame: Frame): Steps<Power & { middle: number }> {
  const { a: b, exponent } = moderated(yield* intoFrame(a, frame));
  const real = !isComplex(a.dtype);
  const form = yield* triangularForm(b, pattern);
  if (p < 0) yield* assertNonsingular(b, form, 'matrixPower', 'a negative power');
  else if (!(yield* clearNullBlock(b, form))) throw defectiveZero('matrixPower', 'fractional power');
  const { angle, crossed } = yield* settleBranch(form, real);
  if (p > 0 && !form.hermitian)
    yield* takeTrustedRoot({ ...form, t: copyOf(form.t) }, 'matrixPower', 'fractional power');
  const power = yield* turn(yield* triangularPower(form.t, p, form.hermitian, pattern.uneven), angle * p);
  const x = yield* outOfFrame(rescaled(yield* transformBack(form, power, real && !crossed), exponent, p), frame);
  const logs = Float64Array.from(diagonalOf(form.t), (lambda) => Math.log2(modulus(lambda))).sort();
  return { x, crossed, middle: exponent + Math.round((logs[0] + logs[logs.length - 1]) / 2) };
}

/**
 * exp(p·log A) in double precision, both by their safer ways, which mix no small entry with a large one. The error grows
 * with the logarithm, so the eigenvalues are first centred on 1, if that rounds no entry.
 */
function* byLogarithm(a: Dense, p: number, middle: number): Steps<Power | undefined> {
  const given = withDType(a, promote(a.dtype, 'float64'));
  const exact = scale(scale(copyOf(given), -middle), middle).data.every((x, k) => x === given.data[k]);
  const e = exact ? middle : 0;
  const log = yield* logByRoots(scaledDown(given, e));
  if (!log) return undefined;
  const x = rescaled(yield* exponential(timesReal(log.x, p), 'matrixPower'), e, p);
  const dtype = isSingle(a.dtype) ? (isComplex(x.dtype) ? 'complex64' : 'float32') : x.dtype;
  return { x: withDType(x, dtype), crossed: log.crossed };
}

/** That of a private A, which is kept. */
export function* fractionalPower(a: Dense, p: number): Steps<Power> {
  const pattern = yield* patternOf(a);
  const [first, ...others] = yield* framesToTry(a, pattern);
  const direct = yield* bySchurForm(a, p, pattern, first);
  if (pattern.triangular || (!pattern.uneven && (yield* commutes(a, direct.x)))) return direct;
  const safer = Number.isFinite(direct.middle) ? yield* byLogarithm(a, p, direct.middle) : undefined;
  if (safer) return safer;
  function* judged(power: Power): Steps<Root> {
    return { ...power, error: yield* commutatorError(a, power.x) };
  }
  return yield* leastInError(yield* judged(direct), others, function* (frame) {
    return yield* judged(yield* bySchurForm(a, p, pattern, frame));
  });
}
