import { expect, test } from 'vitest';
import { seeded } from '../support/random.js';
import { fuzzers } from './fuzzers.js';

test.each([
  ['decimals', 10_000],
  ['roundTrips', 1500],
  ['mutations', 3000],
  ['pastes', 1000],
  ['containers', 600],
  ['dialects', 1000],
  ['damagedCells', 1000],
] as const)('%s: %i seeded cases', (name, cases) => {
  const random = seeded(cases);
  expect(() => {
    for (let k = 0; k < cases; k++) fuzzers[name](random);
  }).not.toThrow();
});
