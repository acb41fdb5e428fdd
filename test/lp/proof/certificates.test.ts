import { expect, it } from 'vitest';
import { Certificates } from '../../../lib/lp/proof/certificates.js';
import { members } from '../../../lib/lp/proof/system.js';
import { seeded } from '../../support/random.js';
import { atMost, expectEncloses, fraction, least } from '../support/oracle.js';
import { entries, systemsOf, tinyProgram } from '../support/programs.js';

it('gives true bounds from any vectors at all', () => {
  const random = seeded(1);
  const vector = (length: number) => Array.from({ length }, () => BigInt(Math.floor(7 * random()) - 3));
  let positive = 0;
  for (let k = 0; k < 150; k++) {
    const lp = tinyProgram(random, entries.integers(random));
    for (const [system, distances] of systemsOf(lp)) {
      const { rows, cols } = system.a;
      const certificates = new Certificates(system);
      const family = members(system);
      let [lowers, upper] = [family.map(() => 0), Infinity];
      for (let trial = 0; trial < 60; trial++) {
        const lowerBound = certificates.lowerBounds(vector(cols), vector(1)[0]);
        lowers = lowers.map((bound, index) => Math.max(bound, lowerBound(family[index])));
        const bound = certificates.upperBound(vector(rows), trial % 2 ? vector(cols) : undefined);
        if (!bound || bound.upper >= upper) continue;
        upper = bound.upper;
        expect(atMost(distances[bound.at.row], fraction(upper))).toBe(true);
      }
      const lower = Math.min(...lowers);
      expectEncloses({ lower, upper }, least(distances), lp);
      if (lower > 0 && lower < Infinity) positive++;
    }
  }
  expect(positive).toBeGreaterThan(50);
});
