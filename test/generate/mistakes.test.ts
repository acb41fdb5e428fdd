// What the generator says to a mistake in a declaration.
import { describe, expect, it } from 'vitest';
import { emitChecks } from '../../scripts/generate/emit-checks.js';
import { emitReference } from '../../scripts/generate/emit-reference.js';
import { at } from '../../scripts/generate/lines.js';
import { parseTopic } from '../../scripts/generate/parse.js';

function generate(source: string, file = 'linear/test.decl'): void {
  const topic = parseTopic(source, file);
  for (const family of topic.families) at(family.where, () => emitChecks(family));
  emitReference([topic]);
}

/** A family on line 2, whose sixth line is given. */
const withLine = (line: string): string =>
  [
    'topic Test',
    'family test: dtest ztest',
    '  job  in     option(N, V, A=V)',
    '  n    in     size',
    '  a    inout  T[n, n]',
    `  ${line}`,
  ].join('\n');

it('a sound declaration passes', () => {
  expect(() => generate(withLine("w out real[n]; when job == 'V'"))).not.toThrow();
});

describe('a mistake in a line is reported at that line', () => {
  it.each([
    ['w output real[n]', '"w output real[n]" is neither "name flow type" nor a defined argument'],
    ['uplo', '"uplo" is neither "name flow type" nor a defined argument'],
    ['w out vector[n]', 'vector[n] is not a type'],
    ['w out T[n', 'cannot read the extent "[n"'],
    ['w out T[]', 'cannot read the extent "[]"'],
    ['w out T[n] stride incw', 'cannot read "stride incw" after a vector'],
    ['w out T[n, n] diagonal', 'diagonal is not a part of a matrix'],
    ['w out T band(n, 1)', 'band(n, 1) is not a kind of storage'],
    ['side in option(Left, Right)', "Left is not an option's letter"],
    ['w out T[n]; if job', 'cannot read the clause "if job"'],
    ['w out T[n +]', 'unexpected end in "n +"'],
    ['require 0 < n < 9; blame n | must be small', 'unexpected < in "0 < n < 9"'],
    ["w out T[n]; when job == 'X'", `job is never 'X' in "job == 'X'"`],
    ["w out T[n]; when job in 'VA'", `job is never 'A' in "job in 'VA'"`],
    ["w out T[n]; read when job == 'V'", 'w has one direction only, so it takes a plain "when"'],
    ['lwork fixed int', 'lwork is fixed, but has no value'],
    ['work work int', 'work is a workspace, so it must be an array'],
    ['ipiv out int[n]; holds indices(1, n)', '"holds" is for an array that is read, which ipiv is not'],
    ['w out T[n]; ld >= 2', '"ld" is for a matrix, which w is not'],
    ['w out T[n]; query lw', '"query or length" is for a workspace, which w is not'],
    ['w in T[n]; default 0', '"default" is for a scalar, which w is not'],
    ['rank out int; also r', '"also" is for an argument that the caller passes, which rank is not'],
    ['ctest: w out T[n]', 'ctest is neither a member nor one of real, complex, single, double, symmetric, hermitian'],
    ['returns matrix', 'a function cannot return matrix'],
  ])('%s', (line, message) => {
    expect(() => generate(withLine(line))).toThrow(new Error(`lib/routines/linear/test.decl:6: ${message}`));
  });
});

describe('a mistake between lines is reported at the family', () => {
  it.each([
    ['n in size', 'n is declared twice'],
    ['lda in size', 'lda is declared twice'],
    ['m in size; also n', 'n is declared twice'],
    ['w out T[m]', 'm is neither an input nor a let'],
    ['m in int(0..m)', 'm depends on itself'],
    ['require n > 0; blame m | must be positive', 'm is blamed, but is not an argument'],
    ['nrhs in size; columns of b', 'b is not a matrix, so it has no columns to count'],
    ['b in T[n, n]; may alias c', 'dtest has no argument c'],
    ['ipiv in int[n]; holds pivots(n)', 'pivots is not among the rules of lib/call'],
    ['w out T[sum(n)]', 'sum is not among the measures of lib/call'],
  ])('%s', (line, message) => {
    expect(() => generate(withLine(line))).toThrow(new Error(`lib/routines/linear/test.decl:2: ${message}`));
  });
});

it.each([
  ['family test: dtest', 'linear/test.decl', /:1: the first line must be "topic Title"$/],
  ['topic Test\nfamily dtest', 'linear/test.decl', /:2: expected "family name: members", but got "family dtest"$/],
  ['topic Test\nfamily amax: idamax', 'blas/test.decl', /:2: idamax needs a precision, as in idamax:d$/],
  ['topic Test\nfamily test: dtest\n  job in option(N)', 'blas/test.decl', /:2: CBLAS has no option job$/],
  ['topic Test', 'sparse/test.decl', /^lib\/routines\/sparse\/test.decl is in none of the folders linear, /],
])('a mistake in the file %j', (source, file, message) => {
  expect(() => generate(source, file)).toThrow(message);
});
