// Holds every declaration against its prototype in the distribution's headers.
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { prototypeOf } from '../../scripts/generate/prototype.js';
import { referenceBuild } from '../../scripts/setup/reference.js';
import { hasShared, sharedPath } from '../support/shared.js';
import { declarations } from './declarations.js';

function tryReferenceBuild() {
  try {
    return referenceBuild();
  } catch (error) {
    if (process.env.CI) throw error;
    return undefined;
  }
}

const LETTERS = [
  [/SELECT\d/, 'function'],
  [/lapack_complex_float/, 'c'],
  [/lapack_complex_double/, 'z'],
  [/float/, 's'],
  [/double/, 'd'],
  [/char/, 'h'],
  [/CBLAS_INDEX|size_t/, 'l'],
  [/void/, 'v'],
  [/int|logical|CBLAS_/, 'i'],
];
const letterOf = (type) => LETTERS.find(([pattern]) => pattern.test(type))?.[1];

/** Each function's result type and parameters, by symbol. */
function readPrototypes(headers) {
  const source = headers
    .map((path) => readFileSync(path, 'utf8'))
    .join('\n')
    .replace(/\/\*[\s\S]*?\*\/|\/\/.*|^\s*#.*$/gm, '');
  const prototypes = new Map();
  for (const [, result, name, list] of source.matchAll(/(\w+)\s+((?:LAPACKE?|cblas)_\w+)\s*\(([^()]*)\)\s*;/g)) {
    const parameters = list.split(',').map((text) => {
      const [, type, word] = /^(.*?)(\w+)$/s.exec(text.trim());
      return type === ''
        ? { letter: letterOf(word) }
        : {
            name: word.toLowerCase(),
            letter: letterOf(type),
            pointer: type.includes('*'),
            constant: type.includes('const'),
          };
    });
    prototypes.set(name.replace(/^LAPACK_(\w+?)(_base)?$/, '$1_'), { result: letterOf(result), parameters });
  }
  return prototypes;
}

// Where a header's name for an argument is not the Fortran one: "family ours theirs".
const RENAMED = new Set([]);

function differences(routine, { result, parameters }) {
  const { signature, slots } = prototypeOf(routine);
  const passed = slots.slice(0, signature.length - 1);
  if (passed.length !== parameters.length) return [`has ${passed.length} parameters, not ${parameters.length}`];
  const problems = signature[0] === result ? [] : [`returns ${signature[0]}, not ${result}`];
  for (const [k, { name, kind, type, argument }] of passed.entries()) {
    const theirs = parameters[k];
    // CBLAS takes complex data as void *.
    const letter = theirs.letter === 'v' && 'cz'.includes(type) ? type : theirs.letter;
    const fits =
      kind === 'function' ? letter === kind : letter === type && Boolean(theirs.pointer) === (kind !== 'value');
    if (!fits) problems.push(`${name} has the wrong type`);
    if (theirs.constant && theirs.pointer && argument?.flow === 'out') problems.push(`${name} is const`);
    const anonymous = theirs.name === undefined || name === 'layout' || name === 'result';
    if (!anonymous && name !== theirs.name && !RENAMED.has(`${routine.family} ${name} ${theirs.name}`)) {
      problems.push(`${name} is called ${theirs.name}`);
    }
  }
  return problems;
}

describe('the declarations', () => {
  const build = tryReferenceBuild();

  it.skipIf(!build)('agree with lapacke.h, lapack.h and cblas.h', () => {
    const prototypes = readPrototypes(build.headers);
    const unlisted = [];
    const problems = declarations
      .filter(({ via }) => via !== 'addon')
      .flatMap((routine) => {
        const prototype = prototypes.get(prototypeOf(routine).symbol);
        if (!prototype) unlisted.push(routine.family);
        return prototype
          ? differences(routine, prototype).map((problem) => `${routine.family} (${routine.name}): ${problem}`)
          : [];
      });
    expect(problems).toEqual([]);
    expect([...new Set(unlisted)].sort()).toEqual(['orbdb5', 'orbdb6', 'trevc3']);
  });

  it.skipIf(!hasShared).each(['core', 'extra-precise', 'lapacke', 'blas'])('cover the list %s', (list) => {
    const module = list === 'blas' ? 'blas' : 'lapack';
    const declared = new Set(declarations.filter((routine) => routine.module === module).map(({ name }) => name));
    const wanted = readFileSync(sharedPath('routines', `${list}.txt`), 'utf8')
      .split(/\s+/)
      .filter(Boolean);
    expect(wanted.filter((name) => !declared.has(name))).toEqual([]);
  });
});
