import { describe, expect, it } from 'vitest';
import { DistanceProver } from '../../lib/lp/distance.js';
import { distanceOf, noKnowledge } from '../../lib/lp/knowledge.js';
import { programOf } from '../../lib/lp/program.js';
import { primalSystem, type System } from '../../lib/lp/proof/system.js';
import { loadSimplex, type SimplexFactory } from '../../lib/lp/solver/simplex.js';
import { seeded } from '../support/random.js';
import { expectEncloses, least } from './support/oracle.js';
import { entries, systemsOf, tinyProgram } from './support/programs.js';

const honest = await loadSimplex();

function enclose(system: System, createSimplex: SimplexFactory) {
  const prover = new DistanceProver(system, createSimplex);
  const known = noKnowledge(prover.members.length);
  for (const index of prover.members.keys()) prover.examine(index, known);
  prover.dispose();
  return distanceOf(known);
}

type Corruption = ((x: number) => number) | 'no answer';

function corrupted(corrupt: Corruption): SimplexFactory {
  return (matrix) => {
    const { solve, dispose } = honest(matrix);
    const lie: typeof solve = (task) => {
      const answer = solve(task);
      if (!answer || corrupt === 'no answer') return undefined;
      return { primal: answer.primal.map(corrupt), dual: answer.dual.map(corrupt) };
    };
    return { solve: lie, dispose };
  };
}

describe("with the solver's answers corrupted, enclosures widen and stay true", () => {
  const noise = seeded(1);
  const wild = [Number.NaN, Infinity, -Infinity, Number.MAX_VALUE, -Number.MAX_VALUE, Number.MIN_VALUE];

  it.each<[string, Corruption]>([
    // Refinement repairs noise that is small beside the answer.
    ['noise', (x) => x + 4 * (noise() - 0.5)],
    ['random numbers', () => 4 * noise() - 2],
    ['wrong signs', (x) => -x],
    ['zeros', () => 0],
    ['NaN, infinities and extremes', (x) => (noise() < 0.4 ? wild[Math.floor(noise() * wild.length)] : x)],
    ['no answer', 'no answer'],
  ])('%s', (_, corrupt) => {
    const random = seeded(2);
    let widened = 0;
    for (let k = 0; k < 16; k++) {
      const lp = tinyProgram(random, entries.decimals(random));
      for (const [system, members] of systemsOf(lp)) {
        const enclosure = enclose(system, corrupted(corrupt));
        expectEncloses(enclosure, least(members), lp);
        if (enclosure.lower < 0.999 * enclosure.upper) widened++;
      }
    }
    expect(widened).toBeGreaterThan(5);
  });
});

it('counts a single member that fails as 0', () => {
  const system = primalSystem(
    programOf({
      c: [0, 0],
      a: [
        [1, 0],
        [0, 2],
      ],
      b: [1, 1],
      rowTypes: ['=', '='],
      lower: -Infinity,
    }),
  );
  let solves = 0;
  const failsOnce: SimplexFactory = (matrix) => {
    const { solve, dispose } = honest(matrix);
    return { solve: (task) => (++solves === 2 ? undefined : solve(task)), dispose };
  };
  expect(enclose(system, honest)).toEqual({ lower: 1, upper: 1 });
  expect(enclose(system, failsOnce)).toEqual({ lower: 0, upper: 1 });
});
