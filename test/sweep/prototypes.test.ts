// Holds every declaration against its prototype in the distribution's headers.
import { readFileSync } from 'node:fs';
import * as blas from 'lapack-native/blas';
import * as lapack from 'lapack-native/lapack';
import { describe, expect, it } from 'vitest';
import { prototypeOf } from '../../scripts/generate/prototype.js';
import { referenceBuild } from '../../scripts/setup/distribution.js';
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
      const [, type, word] = /^(.*?)([\w.]+)$/s.exec(text.trim());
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
const RENAMED = new Set(['hsein side job', 'stein ifail ifailv', 'pbstf kd kb', 'pbstf ab bb', 'pbstf ldab ldbb']);

const isWorkspace = ({ name = '' }) => /work$/.test(name);

function differences(routine, { result, parameters: all }, provided) {
  const { signature, slots } = prototypeOf(routine);
  // The addon's own routines have LAPACKE's arguments, in any order and with any workspace.
  const key = ({ name }) => name.replace('matrix_', '');
  const byName = (list) => list.filter((one) => !isWorkspace(one)).sort((a, b) => key(a).localeCompare(key(b)));
  const compared = (list) => (provided ? byName(list) : list);
  const [passed, parameters] = [compared(slots.slice(0, signature.length - 1)), compared(all)];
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
    const anonymous =
      theirs.name === undefined || name === 'layout' || name === 'result' || [theirs, { name }].every(isWorkspace);
    if (
      !anonymous &&
      name !== theirs.name &&
      argument?.synonym !== theirs.name &&
      !RENAMED.has(`${routine.family} ${name} ${theirs.name}`)
    ) {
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
    const problems = declarations.flatMap((declared) => {
      const provided = declared.via === 'addon';
      const routine = provided ? { ...declared, via: 'lapacke' } : declared;
      const prototype = prototypes.get(prototypeOf(routine).symbol);
      if (!prototype) unlisted.push(routine.family);
      const found = prototype ? differences(routine, prototype, provided) : [];
      return found.map((problem) => `${routine.family} (${routine.name}): ${problem}`);
    });
    expect(problems).toEqual([]);
    // No header has these, nor the auxiliaries of the extra-precise routines.
    const others = [...new Set(unlisted)].filter((family) => !/^la(_|r?scl2)/.test(family));
    expect(others.sort()).toEqual(['orbdb5', 'orbdb6']);
  });
});

describe('the exports', () => {
  const missingFrom = (module, names) => names.filter((name) => typeof module[name]?.async !== 'function');

  it.skipIf(!hasShared).each(['core', 'extra-precise', 'lapacke', 'blas'])('cover the list %s', (list) => {
    const wanted = readFileSync(sharedPath('routines', `${list}.txt`), 'utf8').match(/\S+/g);
    expect(wanted.length).toBeGreaterThan(50);
    expect(missingFrom(list === 'blas' ? blas : lapack, wanted)).toEqual([]);
  });

  it('include the routines that LAPACKE leaves out', () => {
    const wanted = ['strevc3', 'dtrevc3', 'ctrevc3', 'ztrevc3', 'sorbdb5', 'dorbdb5', 'cunbdb5', 'zunbdb5'];
    expect(missingFrom(lapack, wanted)).toEqual([]);
  });

  it('are the declared routines and the error class, and nothing else', () => {
    for (const [name, module] of Object.entries({ lapack, blas })) {
      const declared = declarations.filter((routine) => routine.module === name).map((routine) => routine.name);
      expect(Object.keys(module).sort()).toEqual(['LapackError', ...declared].sort());
    }
  });
});
