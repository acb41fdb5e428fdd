import { expect, it } from 'vitest';
import { exact, round } from '../../../lib/lp/proof/exact.js';
import { seeded } from '../../support/random.js';
import { atMost, expectEncloses, type Fraction, fraction } from '../support/oracle.js';
import { entries } from '../support/programs.js';

const ordinal = (x: number) => new BigInt64Array(Float64Array.of(x).buffer)[0];
const timesPower = (p: bigint, q: bigint, e: number): Fraction => (e < 0 ? [p, q << BigInt(-e)] : [p << BigInt(e), q]);

it('converts doubles exactly', () => {
  const draw = entries.decades(-323, 308)(seeded(1));
  const values = [0, 1, -Number.MAX_VALUE, Number.MIN_VALUE, 2 ** -1022, ...Array.from({ length: 200 }, draw)];
  const { ints, exponent } = exact(values);
  for (const [k, x] of values.entries()) expectEncloses({ lower: x, upper: x }, timesPower(ints[k], 1n, exponent));
});

it('rounds a quotient to the doubles on either side, through underflow and overflow', () => {
  const random = seeded(2);
  const integer = () => (1n << BigInt(Math.floor(random() * 120))) + BigInt(Math.floor(random() ** 30 * 2 ** 53));
  for (let k = 0; k < 1500; k++) {
    const [p, q] = [integer() - BigInt(k % 2), k % 3 ? integer() : 1n];
    const e = [-1074, 0, 1024][(k % 5) % 3] + Math.round(160 * (random() - 0.7));
    const [lower, upper] = [round('down', p, q, e), round('up', p, q, e)];
    const value = timesPower(p, q, e);
    expectEncloses({ lower, upper }, value);
    expect(ordinal(upper) - ordinal(lower)).toBe(atMost(value, fraction(lower)) ? 0n : 1n);
  }
});
