import { describe, expect, it } from 'vitest';
import { declarations } from './declarations.js';
import { sweep } from './run.js';

const LIMIT = 1_800_000;
const halves = [0, 1].map((half) => declarations.filter((_, k) => k % 2 === half));
const sweepAll = async (kind) => (await Promise.all(halves.map((half) => sweep(kind, half, { depth: 4 })))).flat();

describe('every routine', () => {
  it('stays inside its declared extents, and refuses one element fewer', { timeout: LIMIT }, async () => {
    expect(await sweepAll('extents')).toEqual([]);
  });

  it('answers misuse with an error or a result', { timeout: LIMIT }, async () => {
    expect(await sweepAll('misuse')).toEqual([]);
  });
});

it('no routine that iterates on its data is thrown by hard or extreme numbers', { timeout: LIMIT }, async () => {
  const iterative = declarations.filter(({ finite }) => finite);
  expect(await sweep('hostile', iterative)).toEqual([]);
});

describe('the sweep', () => {
  it.each([
    ['an input matrix', 'dgetrs', 'a'],
    ['an output vector', 'dgetrf', 'ipiv'],
    ['a workspace', 'dgerfs', 'work'],
    ['a complex workspace', 'zgerfs', 'work'],
    ['a complex output matrix', 'zgesvx', 'x'],
  ])('catches %s that is declared too short', async (_, name, shorten) => {
    const routine = declarations.find((declaration) => declaration.name === name);
    const problems = await sweep('extents', [routine], { shorten });
    expect(problems.join('\n')).toMatch(/SIGSEGV|SIGBUS|AddressSanitizer|written outside/);
  });
});
