// A million mixed calls, synchronous and not, with aborts and errors. Memory should stop growing early.
import assert from 'node:assert/strict';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { eigh, expm, Matrix, solve, svd } from 'lapack-native';
import { zdotc } from 'lapack-native/blas';
import { dgees, dgesv, dsyevd } from 'lapack-native/lapack';
import { seeded } from '../../test/support/random.js';
import type { Bench } from '../harness/bench.js';

const CALLS = 1_000_000;
const AT_ONCE = 50;
const random = seeded(1);

/** A symmetric positive definite system whose solution is all ones. */
function system(Buffer: new (bytes: number) => ArrayBufferLike = ArrayBuffer) {
  const n = random() < 0.002 ? 150 : 2 + Math.floor(12 * random());
  const a = new Float64Array(new Buffer(8 * n * n)).fill(1);
  for (let j = 0; j < n; j++) a[j * (n + 1)] = 2;
  return { n, a, b: new Float64Array(n).fill(n + 1) };
}

type System = ReturnType<typeof system>;
const matrix = ({ n, a }: System) => Matrix.wrap(a, n, n);
const near = (value: number, expected: number) => assert(Math.abs(value - expected) <= 1e-10 * expected);

function aborted(start: (signal: AbortSignal) => Promise<unknown>): Promise<void> {
  const controller = new AbortController();
  const job = start(controller.signal);
  controller.abort('enough');
  return assert.rejects(job, (reason) => reason === 'enough');
}

const KINDS: ((s: System) => unknown)[] = [
  (s) => near(dgesv(s).b[0], 1),
  (s) => near(dgesv({ ...s, layout: 'row' }).b[0], 1),
  (s) => near(solve(matrix(s), s.b).x[0], 1),
  (s) => near(eigh(matrix(s)).values[0], 1),
  (s) => near(zdotc({ n: 1, x: s.a, y: s.a }).re, 5),
  ({ n, a }) => near(dgees({ jobvs: 'N', sort: 'S', select: (re) => re > 2, n, a }).sdim, 1),
  async (s) => near((await dgesv.async(s)).b[0], 1),
  async () => near((await dgesv.async(system(SharedArrayBuffer))).b[0], 1),
  async (s) => near((await solve.async(matrix(s), s.b)).x[0], 1),
  async (s) => near((await svd.async(matrix(s))).s[0], s.n + 1),
  async (s) => near((await expm.async(matrix(s))).get(0, 1), (Math.E * Math.expm1(s.n)) / s.n),
  ({ n, a }) => aborted((signal) => dsyevd.async({ jobz: 'V', uplo: 'U', n, a }, { signal })),
  (s) => aborted((signal) => solve.async(matrix(s), s.b, { signal })),
  (s) => assert.throws(() => dgesv({ ...s, b: s.a.subarray(0, s.n) }), { code: 'ERR_BUFFER_OWNERSHIP' }),
  (s) => assert.rejects(solve.async(matrix({ ...s, a: s.a.fill(1) }), s.b), { code: 'ERR_SINGULAR' }),
  (s) => {
    const job = dgesv.async(s);
    structuredClone(s.b, { transfer: [s.b.buffer] });
    return assert.rejects(job, { code: 'ERR_BUFFER_OWNERSHIP' });
  },
];

export default async function (bench: Bench): Promise<void> {
  const name = 'memory after a million calls';
  if (!bench.wants(name)) return;
  setFlagsFromString('--expose-gc');
  const collect: () => void = runInNewContext('gc');
  const resident: number[] = [];
  for (let made = AT_ONCE; made <= CALLS; made += AT_ONCE) {
    await Promise.all(Array.from({ length: AT_ONCE }, () => KINDS[Math.floor(random() * KINDS.length)](system())));
    if (made % (CALLS / 4) > 0) continue;
    collect();
    resident.push(process.memoryUsage.rss());
  }
  bench.record({
    name,
    unit: 'B',
    ours: resident[3],
    peer: { name: 'after 250,000', value: resident[0] },
    target: 1.05,
  });
}
