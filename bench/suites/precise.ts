// The extra-precise drivers against the backend's working-precision expert drivers, and la_geamv against gemv.
import { dgemv } from 'lapack-native/blas';
import { dgesvx, dgesvxx, dla_geamv, dposvx, dposvxx } from 'lapack-native/lapack';
import { seeded } from '../../test/support/random.js';
import type { Bench } from '../harness/bench.js';

const n = 1500;

export default async function (bench: Bench): Promise<void> {
  const random = seeded(1);
  const uniform = (length: number) => Float64Array.from({ length }, () => 2 * random() - 1);
  const general = uniform(n * n);
  const definite = general.map((_, k) => {
    const [i, j] = [k % n, Math.floor(k / n)];
    return i === j ? 2 * Math.sqrt(n) : general[Math.min(i, j) + Math.max(i, j) * n];
  });
  const b = uniform(n);
  const af = new Float64Array(n * n);
  const solves = (a: Float64Array) => (result: { x: Float64Array; info: number }) => {
    const { y } = dgemv({ transa: 'N', m: n, n, alpha: -1, a, x: result.x, beta: 1, y: b.slice() });
    return result.info === 0 && y.every((r) => Math.abs(r) < 1e-10);
  };

  // Both matrices are evenly scaled, so 'E' leaves them as they are.
  for (const fact of ['N', 'E'] as const) {
    const lu = { fact, trans: 'N', n, a: general, af, b } as const;
    await bench.ratio({
      name: `dgesvxx, fact '${fact}', n = ${n}`,
      target: 1,
      ours: { run: () => dgesvxx(lu), check: solves(general) },
      peer: { name: 'dgesvx', run: () => dgesvx(lu), check: solves(general) },
    });
    const cholesky = { fact, uplo: fact === 'N' ? 'L' : 'U', n, a: definite, af, b } as const;
    await bench.ratio({
      name: `dposvxx, fact '${fact}', uplo '${cholesky.uplo}', n = ${n}`,
      target: 1,
      ours: { run: () => dposvxx(cholesky), check: solves(definite) },
      peer: { name: 'dposvx', run: () => dposvx(cholesky), check: solves(definite) },
    });
  }

  const product = { m: n, n, alpha: 1, a: general.map(Math.abs), x: b.map(Math.abs), beta: 0 };
  const first = product.x.reduce((sum, x, j) => sum + x * product.a[j * n], 0);
  const check = ({ y }: { y: Float64Array }) => Math.abs(y[0] - first) < 1e-10;
  await bench.ratio({
    name: `dla_geamv, n = ${n}`,
    ours: { run: () => dla_geamv({ trans: 'N', ...product }), check },
    peer: { name: 'dgemv', run: () => dgemv({ transa: 'N', ...product }), check },
  });
}
