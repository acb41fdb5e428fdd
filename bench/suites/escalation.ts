// Escalation and the verified determinant, against one matrix product of the same order.
import { det, lu, Matrix, matmul, slogdet, solve } from 'lapack-native';
import { isTrue, unimodular, unless } from '../../test/support/exact-escalation.js';
import { seeded, uniform } from '../../test/support/random.js';
import type { Bench } from '../harness/bench.js';

const ESCALATE = { onIllConditioned: 'escalate' } as const;
const VERIFIED = { accuracy: 'verified' } as const;

export default async function (bench: Bench): Promise<void> {
  const row = <R>(name: string, n: number, target: number, run: () => R, check: (result: R) => boolean) => {
    const a = Matrix.wrap(uniform(seeded(1), n * n), n, n);
    const peer = { name: 'matmul', run: () => matmul(a, a), check: ({ rows }: Matrix) => rows === n };
    return bench.ratio({ name, target, ours: { run, check }, peer });
  };
  for (const [n, size, density, condition, target] of [
    [100, 4, 1, 1e60, 400],
    [1000, 1, 0.08, 1e25, 80],
  ]) {
    const { a, b, exact } = unimodular(seeded(1), n, 'float64', size, density);
    const title = `n = ${n}, condition ${condition.toExponential().replace('+', '')}`;
    const right = (result: ReturnType<typeof solve<Matrix, typeof b>>) =>
      result.digits === 15 && result.rcond <= 1 / condition && isTrue(result, exact);
    await row(`escalate, ${title}`, n, target, () => solve(a, b, ESCALATE), right);
    const factors = lu(a);
    await row(`escalate with kept factors, ${title}`, n, target / 10, () => factors.solve(b, ESCALATE), right);
    if (n === 100)
      await row(
        `verified det, ${title}`,
        n,
        3 * target,
        () => det(a, VERIFIED),
        (value) => value === 1,
      );
  }
  const n = 1000;
  const a = Matrix.wrap(uniform(seeded(2), n * n), n, n);
  const near = ({ logAbs }: { logAbs: number }) => Math.abs(logAbs - slogdet(a).logAbs) < 1e-8;
  await row('verified slogdet, n = 1000, random', n, 40, () => slogdet(a, VERIFIED), near);
  const singular = Matrix.wrap(a.data.slice().copyWithin(0, n, 2 * n), n, n, { layout: 'row' });
  const refuse = () => unless('ERR_SINGULAR', () => solve(singular, a.data.subarray(0, n), ESCALATE));
  await row('escalate, n = 1000, singular', n, 15, refuse, (result) => result === undefined);
}
