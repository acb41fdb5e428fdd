// Judges escalation and the verified determinant by exact arithmetic on seeded systems, and fails on a false claim or a
// needless refusal: `npm run accuracy:escalation [-- --trials N]`.
import { parseArgs } from 'node:util';
import { backend, type DType } from 'lapack-native';
import { DTYPES, isComplex, isSingle } from '../lib/matrix/dtype.js';
import { exactSolution } from '../test/support/exact.js';
import { judgeDeterminant } from '../test/support/exact-determinant.js';
import {
  embedded,
  HARD_FAMILIES,
  hardSystem,
  judgeEscalation,
  unimodular,
  WAYS,
} from '../test/support/exact-escalation.js';
import { pick, seeded } from '../test/support/random.js';

const { values } = parseArgs({ options: { trials: { type: 'string', default: '500' } } });
const trials = Number(values.trials);
const random = seeded(1);
const between = (least: number, most: number) => least + Math.floor(random() * (most - least + 1));
const smallOrder = (dtype: DType) => between(2, isComplex(dtype) ? 6 : 10);

const VERDICTS = ['true', 'singular', 'outOfRange', 'refused', 'false'] as const;

/** Prints one row: the verdicts on `count` problems of each element type. */
function experiment(name: string, count: number, judge: (dtype: DType) => string[], dtypes = DTYPES): void {
  const verdicts = dtypes.flatMap((dtype) => Array.from({ length: Math.ceil(count) }, () => judge(dtype)).flat());
  const counts = VERDICTS.map((verdict) => verdicts.filter((given) => given === verdict).length);
  console.log(`| ${[name, verdicts.length, ...counts].join(' | ')} |`);
  if (counts[3] + counts[4] > 0) process.exitCode = 1;
}

console.log(`${backend().name} ${backend().version}\n`);
console.log('| Problems | Results | Every digit | Singular | Out of range | Refused | False |');
console.log('| --- | --- | --- | --- | --- | --- | --- |');
for (const family of HARD_FAMILIES) {
  experiment(`solutions, ${family}`, trials, (dtype) => {
    const system = hardSystem(random, family, smallOrder(dtype), dtype);
    const exact = exactSolution(system.a, system.b);
    return WAYS.map((way) => judgeEscalation(system, exact, way));
  });
}
experiment('solutions, orders 30 to 150', trials / 50, (dtype) => {
  const system = unimodular(random, between(30, isSingle(dtype) ? 50 : 150), dtype, between(1, 4));
  return WAYS.map((way) => judgeEscalation(system, system.exact, way));
});
for (const family of HARD_FAMILIES) {
  experiment(`determinants, ${family}`, trials, (dtype) => [
    judgeDeterminant(hardSystem(random, family, smallOrder(dtype), dtype).a),
  ]);
}
experiment('determinants, orders 20 to 40', trials / 50, (dtype) => [
  judgeDeterminant(hardSystem(random, random() < 0.5 ? 'rounded' : 'unimodular', between(20, 40), dtype).a),
]);
experiment(
  'both, order 128, cut',
  trials / 10,
  (dtype) => {
    const corner = hardSystem(random, pick(random, HARD_FAMILIES), smallOrder(dtype), dtype);
    const system = embedded(corner, 128, 2 ** -between(230, 500));
    const exact = exactSolution(system.a, system.b);
    return [...WAYS.map((way) => judgeEscalation(system, exact, way)), judgeDeterminant(system.a)];
  },
  ['float64'],
);
