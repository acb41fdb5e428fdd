import { describe } from '../error.js';
import { quote } from '../io/wording.js';
import { invalid } from '../matrix/options.js';
import type { Distance, LpCondition } from './condition.js';

const WORDS = {
  rhoP: { part: 'row', data: 'right-hand side', harm: 'infeasible' },
  rhoD: { part: 'variable', data: 'cost', harm: 'dual infeasible (unbounded, if it is feasible)' },
};

const rough = (x: number): string => (x >= 1e6 ? x.toExponential(2) : String(Number(x.toPrecision(3))));

function place(stage: keyof typeof WORDS, { at }: Distance): string {
  const { part, data } = WORDS[stage];
  if (!at) return 'the data';
  return `the coefficients and the ${data} of ${at.name === undefined ? `the ${part} at index ${at.index}` : `${part} ${quote(at.name)}`}`;
}

/**
 * What a result of `lpCondition` means, in a few sentences that name the row or the variable to look at.
 *
 * @example
 * ```js
 * import { explainCondition, lpCondition } from 'lapack-native/lp';
 *
 * const result = await lpCondition({ c: [1], a: [[1], [1]], rowTypes: ['>=', '<='], b: [1, 3] });
 * console.log(explainCondition(result));
 * ```
 */
export function explainCondition(result: LpCondition): string {
  if (!result?.cond || !result.rhoP || !result.rhoD) {
    throw invalid('result', `must be the awaited result of lpCondition, but got ${describe(result)}`);
  }
  const { cond, rhoP, rhoD } = result;
  if (rhoP.lower === Infinity && rhoD.lower === Infinity) {
    return 'The condition number is 0: with no rows and no unbounded variable, no change of the data can do harm.';
  }
  const stages = ['rhoP', 'rhoD'] as const;
  const suffices = (stage: keyof typeof WORDS) => {
    const { upper } = result[stage];
    const { harm } = WORDS[stage];
    const where = place(stage, result[stage]);
    if (upper === 0) return `The program is ${harm}, or an arbitrarily small change of ${where} makes it so.`;
    return `A change of about ${rough(upper)} in ${where} can make the program ${harm}.`;
  };

  if (Math.min(rhoP.upper, rhoD.upper) === 0) {
    const reasons = stages.filter((stage) => result[stage].upper === 0).map(suffices);
    const comfort = 'This is common in real models, which often have redundant equations or constraints with no slack.';
    return ['The condition number is infinite.', ...reasons, comfort].join(' ');
  }
  if (Math.min(rhoP.lower, rhoD.lower) === 0) {
    const reasons = stages.filter((stage) => result[stage].lower === 0).map(suffices);
    const opening = `The condition number is at least about ${rough(cond.lower)}, and may be infinite.`;
    return [opening, ...reasons, 'No smaller change could be proved harmless.'].join(' ');
  }
  const [low, high] = [rough(cond.lower), rough(cond.upper)];
  const size = low === high ? `about ${low}` : `between about ${low} and ${high}`;
  const nearest = suffices(rhoP.upper <= rhoD.upper ? 'rhoP' : 'rhoD');
  const safe = rough(Math.min(rhoP.lower, rhoD.lower));
  return `The condition number is ${size}. ${nearest} Under any change smaller than about ${safe} it still has an optimum.`;
}
