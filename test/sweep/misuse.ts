// The second sweep: bad arguments, wild index arrays, NaN and Inf. Each gives a result or one of our errors.
import { addon } from '../../lib/backend/addon.js';
import { LapackError } from '../../lib/error.js';
import { keysOf } from '../../scripts/generate/model.js';
import { onMkl } from '../support/backend.js';
import { CHARACTERS } from './contents.js';
import { copyOf, sampleCall } from './sample.js';

const JUNK = [undefined, null, '', 'x', '2', 1.5, 2n, true, {}, [1, 2], Symbol.iterator, new Uint8Array(999), Math.abs];
const INTEGERS = [
  -1,
  0,
  1,
  2,
  3,
  8,
  70_000,
  -70_000,
  2 ** 30,
  2 ** 31 - 2,
  2 ** 31 - 1,
  2 ** 31,
  -(2 ** 31),
  2 ** 53,
  Number.NaN,
];
const INDICES = [0, -1, 1, 2, -2, 3, -3, 6, 99, -99, 2 ** 31 - 1, -(2 ** 31)];
const NON_FINITE = [Number.NaN, Infinity, -Infinity];

/** Each is [what was done, the arguments, whether only floating-point data was touched]. */
function* mutations(routine, { args, arrays }, random) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const huge = 'sc'.includes(routine.precision) ? 3e38 : 1.7e308;
  const tiny = 'sc'.includes(routine.precision) ? 1e-44 : 1e-322;
  const spoil = (name, values, share) => {
    const copy = copyOf(args);
    const data = copy[name];
    const value = pick(values);
    for (let i = 0; i < data.length; i++) if (random() < share) data[i] = random() < 0.5 ? value : pick(values);
    data[Math.floor(random() * data.length)] = value;
    return copy;
  };
  const key = pick(keysOf(routine));
  yield [`junk in ${key}`, { ...copyOf(args), [key]: pick(JUNK) }, false];
  for (const [name, value] of Object.entries(args)) {
    const floating = routine.arguments.find((argument) => argument.name === name)?.type.kind === 'float';
    if (floating) yield [name, { ...copyOf(args), [name]: pick([...NON_FINITE, huge, -huge, tiny, 0, -1]) }, true];
    else if (typeof value === 'number')
      yield [name, { ...copyOf(args), [name]: pick([value + 1, value - 1, pick(INTEGERS), pick(INTEGERS)]) }, false];
  }
  for (const [name, { data, read, argument }] of arrays) {
    if (!read || data.length === 0) continue;
    if (data instanceof Int32Array || argument.rules.length > 0)
      yield [`wild ${name}`, spoil(name, INDICES, pick([0, 0.5])), false];
    if (data instanceof Int32Array) continue;
    yield [`NaN or Inf in ${name}`, spoil(name, NON_FINITE, pick([0, 0, 0.3, 1])), true];
    yield [
      `extreme numbers in ${name}`,
      spoil(
        name,
        pick([
          [huge, -huge],
          [tiny, 0],
          [huge, tiny],
        ]),
        pick([0, 0.3, 1]),
      ),
      true,
    ];
  }
}

/** An illegal argument is ours to catch: some backends would print or stop. Overflow inside a routine is not. */
export function isAcceptable(error, onlyData) {
  // MKL looks for NaN there.
  if (onMkl() && /gelsy?: the backend refused [ab]\./.test(error.message)) return true;
  const late = /backend refused/.test(error.message) && !(onlyData && /which it calls/.test(error.message));
  return error instanceof LapackError && error.code !== 'ERR_BACKEND' && !late;
}

export function sweepMisuse({ routine, bound, depth, sizes: onlySizes, random, announce, report }) {
  addon().setGuard(1);
  for (let round = 0; round < 3 * depth; round++) {
    const character = Object.keys(CHARACTERS)[round % 4];
    const sizes = onlySizes ?? (round % 12 === 11 ? [3, 30, 40] : round % 6 === 4 ? [1, 2] : [2, 3, 4, 5]);
    const plan = { letters: {}, sizes, character, layout: round % 3 === 2 ? 'row' : 'col', padded: round % 2 === 1 };
    const sample = sampleCall(routine, plan, random);
    if (sample.reason) continue;
    for (const [change, args, onlyData] of mutations(routine, sample, random)) {
      announce(args, `${character}, ${change}`);
      try {
        bound.call(args);
      } catch (error) {
        if (!isAcceptable(error, onlyData)) report(String(error));
      }
    }
  }
}
