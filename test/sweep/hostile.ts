// The third sweep: legal calls on finite data that is hard for an iteration, or that overflows or underflows inside it.
import { addon } from '../../lib/backend/addon.js';
import { isSingle } from '../../scripts/generate/model.js';
import { CHARACTERS } from './contents.js';
import { isAcceptable } from './misuse.js';
import { sampleCall } from './sample.js';

const SMALL = [[2], [1, 2, 3], [2, 3, 4, 5], [6, 7, 12]];
// Past the order at which divide and conquer divides, and then past that of the multishift QR and QZ iterations.
const DIVIDED = [3, 27, 33, 55];
const MULTISHIFT = [76, 90];

const SINGLE = { eps: 2 ** -24, huge: 2 ** 128 * (1 - 2 ** -24), tiny: 2 ** -149 };
const DOUBLE = { eps: 2 ** -53, huge: Number.MAX_VALUE, tiny: Number.MIN_VALUE };

/** Draws the character of one array. */
function hostileCharacter({ eps, huge, tiny }, random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const signed = () => 2 * random() - 1;
  const [width, grade, rank] = [pick([2 * eps, 20 * eps, Math.sqrt(eps)]), pick([-30, -8, -1, 8]), pick([1, 2, 3])];
  const extremes = [pick([0, 1]), pick([huge, -huge, tiny]), pick([huge, tiny, 1 / huge])];
  const anySize = () => huge ** signed();
  const entry = pick([
    ...Object.values(CHARACTERS),
    () => 1,
    () => pick([0, 1, -1, 2]),
    () => pick([0, 0, 0, signed()]),
    (_, j) => (j < rank ? signed() : 0),
    (i, j) => (i === j ? 1 : 0) + width * signed(),
    (i, j, order) => (i === j ? 2 + signed() : signed() / order) * 2 ** (grade * (i + j)),
    // Wilkinson's matrices, glued together; a Jordan block; a cyclic shift.
    (i, j) => (i === j ? Math.abs((i % 11) - 5) : Math.abs(i - j) > 1 ? 0 : Math.max(i, j) % 11 ? 1 : width),
    (i, j) => (j === i + 1 ? 1 : 0),
    (i, j, order) => (i === (j + 1) % order ? 1 : 0),
    () => Math.sign(signed()) * anySize(),
    (i, j) => (i === j ? anySize() : 0),
    () => pick(extremes),
    (_i, _j, order) => (random() < 1 / order ? extremes[1] : signed()),
  ]);
  const scale = random() < 0.5 ? 1 : pick([huge, huge / 16, Math.sqrt(huge), 1 / Math.sqrt(huge), 1 / huge, 16 * tiny]);
  return (i, j, order) => Math.max(-huge, Math.min(huge, scale * entry(i, j, order, random) || 0));
}

export function sweepHostile({ routine, bound, depth, sizes: onlySizes, random, announce, report }) {
  const numbers = isSingle(routine.precision) ? SINGLE : DOUBLE;
  const drawCharacter = () => hostileCharacter(numbers, random);
  for (let round = 1; round <= 16 * depth; round++) {
    const sizes = round % 64 === 0 ? MULTISHIFT : round % 16 === 0 ? DIVIDED : SMALL[round % SMALL.length];
    const plan = { letters: {}, sizes: onlySizes ?? sizes, drawCharacter, layout: 'col', padded: random() < 0.3 };
    const sample = sampleCall(routine, plan, random);
    if (sample.reason) continue;
    addon().setGuard(random() < 0.3 ? 2 : 1);
    announce(sample.args, `round ${round}`);
    try {
      bound.call(sample.args);
    } catch (error) {
      if (!isAcceptable(error, true)) report(String(error));
    }
  }
}
