// The first sweep: legal calls, with every array and workspace at its least length against a guard page.
import { isDeepStrictEqual } from 'node:util';
import { addon } from '../../lib/backend/addon.js';
import { submit } from '../../lib/call/job.js';
import { isInput } from '../../scripts/generate/model.js';
import { onMkl } from '../support/backend.js';
import { CHARACTERS } from './contents.js';
import { copyOf, sameBytes, sampleCall } from './sample.js';

const SIZES = [[2, 3, 4, 5], [0, 1, 2], [1, 2, 3, 7], [0, 0, 3], [1], [4], [0], [1, 2, 9]];
// Past LAPACK's block sizes, and past its crossover to blocked code.
const BLOCKED = [3, 34, 37, 70];
const LARGE = [
  [2, 80, 131, 140],
  [131, 134, 170],
];

/** Each letter of each option with each kind of shape, and then random mixtures. */
function* plans(routine, depth, random, onlySizes) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const options = routine.arguments.filter((argument) => argument.type.kind === 'option' && isInput(argument));
  const letters = options.flatMap(({ name, type }) => type.letters.map((letter) => ({ [name]: letter })));
  const plan = (fixed, sizes, character = pick(Object.keys(CHARACTERS))) => ({
    letters: fixed,
    sizes,
    character,
    layout: pick(['col', 'row']),
    padded: random() < 0.5,
  });
  if (onlySizes) {
    for (let round = 0; round < depth; round++) yield plan({}, onlySizes, round === 0 ? 'dominant' : undefined);
    return;
  }
  for (const layout of ['col', 'row']) {
    for (const padded of [false, true])
      yield { ...plan({}, SIZES[0], padded ? 'triangular' : 'dominant'), layout, padded };
  }
  for (let round = 0; round < depth; round++) {
    for (const fixed of letters) for (const sizes of SIZES.slice(0, 3)) yield plan(fixed, sizes);
    for (const sizes of SIZES) yield plan({}, sizes);
    yield plan({}, BLOCKED);
    if (round % 4 === 3) for (const sizes of LARGE) yield plan({}, sizes);
  }
}

/** Whether the routine reported success and left a trace. */
function hasRun(result, { arrays }, args) {
  if (typeof result !== 'object' || 're' in result) return result !== 0 && result?.re !== 0;
  const { info = 0, ...outputs } = result;
  const changed = [...arrays].some(([name, { data }]) => !sameBytes(data, args[name]));
  return (
    info === 0 &&
    (changed ||
      Object.entries(outputs).some(([name, value]) => !arrays.has(name) && value !== args[name] && value !== 0))
  );
}

/** `tried` counts the checks of each array so far. A few for each are enough. */
function checkOneFewer(call, { routine, args, arrays }, tried, report) {
  // An array whose length chooses between shapes may have a shorter one.
  const choosesShape = (name) => [...routine.lets.values()].some(({ text }) => text.includes(`room(${name})`));
  for (const [name, { data }] of arrays) {
    if (data.length === 0 || tried[name] === 8 || choosesShape(name)) continue;
    tried[name] = (tried[name] ?? 0) + 1;
    try {
      call({ ...args, [name]: data.subarray(0, -1) });
      report(`one number fewer in ${name} was accepted`);
    } catch (error) {
      if (error.code !== 'ERR_INVALID_ARGUMENT' || error.argument !== name)
        report(`a short ${name} gave ${error.message}`);
    }
  }
}

/** MKL leaves what its heap held in the elements of an integer output that the routine does not set. */
const repeats = (output) => !(onMkl() && output instanceof Int32Array);
const repeatable = (result) =>
  typeof result === 'object' ? Object.entries(result).filter(([, output]) => repeats(output)) : result;

/** An output that is left out must come back as if it had been given full of zeros. */
function checkLeftOut(call, { args, arrays }, report) {
  const names = [...arrays].filter(([, { read }]) => !read).map(([name]) => name);
  if (names.length === 0) return;
  const [zeroed, without] = [copyOf(args), copyOf(args)];
  for (const name of names) {
    zeroed[name].fill(0);
    delete without[name];
  }
  const [expected, result] = [call(zeroed), call(without)];
  const differs = (name) =>
    repeats(result[name]) && !sameBytes(result[name].subarray(0, expected[name].length), expected[name]);
  for (const name of names.filter(differs)) report(`${name} is another when it is left out`);
}

export async function sweepExtents({ routine, bound, depth, sizes, random, announce, report }) {
  const unmet = new Map();
  const met = new Set();
  const tried = {};
  let [count, ran] = [0, false];
  for (const plan of plans(routine, depth, random, sizes)) {
    const sample = sampleCall(routine, plan, random);
    const label =
      Object.entries(plan.letters)
        .map(([name, { letter }]) => `${name} '${letter}'`)
        .join() || 'any options';
    if (sample.reason) {
      unmet.set(label, sample.reason);
      continue;
    }
    met.add(label);
    const side = count++ % 4 === 3 ? 2 : 1;
    addon().setGuard(side);
    announce(sample.args, `${plan.character}, guard ${side === 1 ? 'after' : 'before'}`);
    const args = copyOf(sample.args);
    try {
      const result = bound.call(args);
      ran ||= hasRun(result, sample, args);
      checkOneFewer(bound.call, sample, tried, report);
      // The sampled selectors answer at random.
      if (Object.values(args).some((value) => typeof value === 'function')) continue;
      if (count % 8 === 1) checkLeftOut(bound.call, sample, report);
      if (count <= 2) {
        const later = await submit(bound, copyOf(sample.args), true);
        if (!isDeepStrictEqual(repeatable(later), repeatable(result)))
          report('the asynchronous form gave another result');
      }
    } catch (error) {
      report(error.message);
    }
  }
  if (sizes) return;
  announce({}, 'all calls');
  for (const [label, reason] of unmet) if (!met.has(label)) report(`never called with ${label}: ${reason}`);
  if (!ran) report('no call succeeded and left a trace');
}
