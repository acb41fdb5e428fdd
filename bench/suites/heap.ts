// What it is worth to make glibc keep freed memory. Each side runs in fresh processes, since the change is for good.
import { type Bench, median } from '../harness/bench.js';
import { runNode } from '../harness/child.js';

const CALLS = {
  'transposed copy': ['H.Matrix.from(a.transpose())', 'result.get(1, 0) === a.get(0, 1)'],
  'product of rank 8': ['H.matmul(thin, thin.transpose())', 'result.get(1, 0) === result.get(0, 1)'],
};

/** The processor's time for one call, the kernel's share included, on one thread. */
function cpuSeconds(n: number, [call, check]: string[], untouched: boolean): number {
  const calls = Math.ceil(6e7 / n ** 2);
  return Number(
    runNode(`process.env.LAPACK_NATIVE_HEAP = '${untouched ? 'untouched' : ''}';
      const H = await import('lapack-native');
      H.setThreads(1);
      const matrix = (cols) => H.Matrix.wrap(new Float64Array(${n} * cols).map((_, k) => k % 7), ${n}, cols);
      const [a, thin] = [matrix(${n}), matrix(8)];
      let result = ${call};
      const start = process.cpuUsage();
      for (let k = 0; k < ${calls}; k++) result = ${call};
      const { user, system } = process.cpuUsage(start);
      if (!(${check})) throw new Error('A result failed its check.');
      console.log((user + system) / 1e6 / ${calls});`),
  );
}

export default async function (bench: Bench): Promise<void> {
  for (const [what, call] of Object.entries(CALLS)) {
    for (const n of [200, 500, 1000]) {
      const name = `${what}, n = ${n}`;
      if (!bench.wants(name)) continue;
      const rounds = Array.from({ length: 3 }, () => [false, true].map((untouched) => cpuSeconds(n, call, untouched)));
      const [ours, value] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
      // Below this gain it would not be worth a change to the host's process.
      bench.record({ name, unit: 's', ours, peer: { name: 'heap untouched', value }, target: 0.9 });
    }
  }
}
