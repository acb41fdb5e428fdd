// The slips in a declaration that would otherwise pass in silence, and leave a check out.
import type { Expression } from './expression.js';
import { type Argument, isArray, isInput, isKey, keysOf, type Routine, strideOf } from './model.js';

type Fit = [clause: string, fields: (keyof Argument)[], needs: string, fits: (argument: Argument) => boolean];

const isMatrix = (argument: Argument): boolean => isArray(argument) && argument.type.shape.kind === 'matrix';

const FITS: Fit[] = [
  ['ld', ['ld', 'leastLd', 'usualLd'], 'a matrix', isMatrix],
  ['query or length', ['length'], 'a workspace', ({ flow }) => flow === 'work'],
  ['slack', ['slack'], 'an array', isArray],
  ['buffered', ['buffered'], 'a matrix or a vector with an increment', (argument) => strideOf(argument) !== undefined],
  ['in panels', ['panels'], 'a matrix', isMatrix],
  ['may alias', ['alias'], 'an array', isArray],
  ['optional', ['optional'], 'an array that is read', (argument) => isArray(argument) && isInput(argument)],
  [
    'cleared',
    ['cleared'],
    'a contiguous output',
    (argument) => isArray(argument) && argument.flow === 'out' && !strideOf(argument),
  ],
  ['whole', ['whole'], 'an array that is only written', (argument) => isArray(argument) && argument.flow === 'out'],
  ['default', ['fallback'], 'a scalar', (argument) => !isArray(argument)],
  ['passed as', ['passed'], 'a scalar', (argument) => !isArray(argument)],
  ['also', ['synonym'], 'an argument that the caller passes', isKey],
];

export function validateArgument(argument: Argument): void {
  const { name, flow, fallback, readWhen, writtenWhen, rules } = argument;
  if (flow === 'fixed' && !fallback) throw new Error(`${name} is fixed, but has no value`);
  if (flow === 'work' && !isArray(argument)) throw new Error(`${name} is a workspace, so it must be an array`);
  if ((readWhen || writtenWhen) && flow !== 'inout') {
    throw new Error(`${name} has one direction only, so it takes a plain "when"`);
  }
  if (rules.length > 0 && !(isArray(argument) && isInput(argument))) {
    throw new Error(`"holds" is for an array that is read, which ${name} is not`);
  }
  for (const [clause, fields, needs, fits] of FITS) {
    if (fields.some((field) => argument[field]) && !fits(argument)) {
      throw new Error(`"${clause}" is for ${needs}, which ${name} is not`);
    }
  }
}

export function validateRoutine(routine: Routine): void {
  const hidden = routine.arguments.filter((argument) => !isKey(argument)).map(({ name }) => name);
  const synonyms = routine.arguments.flatMap(({ synonym }) => synonym ?? []);
  const names = [...keysOf(routine), ...hidden, ...synonyms, ...routine.lets.keys()];
  const twice = names.find((name, k) => names.indexOf(name) < k);
  if (twice) throw new Error(`${twice} is declared twice`);
  for (const { columnsOf } of routine.arguments) {
    if (columnsOf && !routine.arguments.some((argument) => argument.name === columnsOf && isMatrix(argument))) {
      throw new Error(`${columnsOf} is not a matrix, so it has no columns to count`);
    }
  }
}

/** A letter that an expression compares an option with must be one that some member's option can be. */
export function validateLetters({ js, text }: Expression, members: Routine[]): void {
  for (const [, name, letter] of js.matchAll(/\$(\w+) [!=]== '(\w*)'/g)) {
    const letters = members
      .flatMap((member) => member.arguments.filter((argument) => argument.name === name))
      .flatMap(({ type }) => (type.kind === 'option' ? type.letters : []));
    if (letters.length > 0 && !letters.some(({ meaning }) => meaning === letter)) {
      throw new Error(`${name} is never '${letter}' in "${text}"`);
    }
  }
}
