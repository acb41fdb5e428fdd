// lstsq and the factorizations against SciPy at n = 1000, and cholesky against NumPy.
import { cholesky, ldl, lstsq, lu, Matrix, qr } from 'lapack-native';
import { seeded } from '../../test/support/random.js';
import type { Bench } from '../harness/bench.js';

type Real = Matrix<'float64'>;

function problems(n: number) {
  const random = seeded(n);
  const build = (rows: number, cols: number, entry: (i: number, j: number) => number): Real =>
    Matrix.wrap(
      Float64Array.from({ length: rows * cols }, (_, k) => entry(k % rows, Math.floor(k / rows))),
      rows,
      cols,
    );
  const general = (rows: number, cols: number) => build(rows, cols, () => (random() - 0.5) * Math.sqrt(12 / n));
  const a = general(n, n);
  const h = build(n, n, (i, j) => a.get(i, j) + a.get(j, i));
  const spd = build(n, n, (i, j) => h.get(i, j) + (i === j ? 4 : 0));
  return { a, h, spd, general, b: general(n, 1).data };
}

/** A·x in plain JavaScript, so that no check rests on the code that it checks. */
function times(a: Real, x: Float64Array): Float64Array {
  const y = new Float64Array(a.rows);
  for (let j = 0; j < a.cols; j++) for (let i = 0; i < a.rows; i++) y[i] += a.get(i, j) * x[j];
  return y;
}

const largest = (x: Float64Array): number => x.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const near = (x: Float64Array, y: Float64Array): boolean =>
  largest(x.map((value, k) => value - y[k])) <= 1e-8 * largest(y);
const inOrder = (x: Float64Array, p: Int32Array): Float64Array => x.map((_, i) => x[p[i]]);

export default async function (bench: Bench): Promise<void> {
  const { a, h, spd, general, b } = problems(1000);
  // Until the collector has freed some results, each lies on fresh pages, which can cost more than the factorization.
  for (let k = 0; k < 30; k++) cholesky(spd).l;
  const row = <T>(
    name: string,
    run: () => T,
    check: (result: T) => boolean,
    python: string,
    same: string,
    target?: number,
  ) =>
    bench.ratio({
      name: `${name}, n = 1000`,
      ours: { run, check },
      peer: {
        name: 'SciPy',
        data: { a, h, spd, b },
        setup: 'L = scipy.linalg',
        python,
        check: same,
      },
      ...(target && { target }),
    });

  await row(
    'lu, factors unread',
    () => lu(a),
    ({ solve }) => near(times(a, solve(b).x), b),
    'g = L.lu_factor(a)',
    'np.allclose(a @ L.lu_solve(g, b), b)',
    1.1,
  );
  await row(
    'lu with l and u',
    () => ({ ...lu(a) }),
    ({ l, u, p }) => near(times(l, times(u, b)), inOrder(times(a, b), p)),
    'p, l, u = L.lu(a)',
    'np.allclose(p @ (l @ (u @ b)), a @ b)',
    1.1,
  );
  await row(
    'ldl with l and d',
    () => ({ ...ldl(h) }),
    ({ l, d, p }) => near(times(l, times(d, times(l.transpose(), inOrder(b, p)))), inOrder(times(h, b), p)),
    'l, d, p = L.ldl(h)',
    'np.allclose(l @ (d @ (l.T @ b)), h @ b)',
    1.1,
  );
  await row(
    'qr with q and r',
    () => ({ ...qr(a) }),
    ({ q, r }) => near(times(q, times(r, b)), times(a, b)),
    "q, r = L.qr(a, mode='economic')",
    'np.allclose(q @ (r @ b), a @ b)',
    1.1,
  );
  await row(
    'pivoted qr with q and r',
    () => ({ ...qr(a, { pivot: true }) }),
    ({ q, r, p }) => near(times(q, times(r, inOrder(b, p))), times(a, b)),
    "q, r, p = L.qr(a, mode='economic', pivoting=True)",
    'np.allclose(q @ (r @ b[p]), a @ b)',
    1.1,
  );

  for (const n of [500, 2000]) {
    const name = `cholesky against NumPy, n = ${n}`;
    if (!bench.wants(name)) continue;
    const { spd, b } = problems(n);
    await bench.ratio({
      name,
      target: 1.03,
      ours: { run: () => cholesky(spd).l, check: (l) => near(times(l, times(l.transpose(), b)), times(spd, b)) },
      peer: {
        name: 'NumPy',
        data: { spd, b },
        python: 'l = np.linalg.cholesky(spd)',
        check: 'np.allclose(l @ (l.T @ b), spd @ b)',
      },
    });
  }

  for (const [m, n] of [
    [1000, 1000],
    [2000, 500],
    [500, 2000],
  ]) {
    const name = `lstsq, ${m} × ${n}`;
    if (!bench.wants(name)) continue;
    const [a, b] = [general(m, n), general(m, 1).data];
    await bench.ratio({
      name,
      ours: {
        run: () => lstsq(a, b),
        check: ({ x }) => near(times(a.transpose(), times(a, x)), times(a.transpose(), b)),
      },
      peer: {
        name: 'SciPy',
        data: { a, b },
        python: 'x = scipy.linalg.lstsq(a, b)[0]',
        check: 'np.allclose(a.T @ (a @ x), a.T @ b)',
      },
    });
  }

  const weightedName = 'lstsq with weights, 100000 × 20';
  if (bench.wants(weightedName)) {
    const [a, b] = [general(100_000, 20), general(100_000, 1).data];
    const w = b.map((_, i) => 1 + (i % 7));
    const gradientOf = (y: Float64Array) =>
      times(
        a.transpose(),
        y.map((value, i) => w[i] * value),
      );
    await bench.ratio({
      name: weightedName,
      ours: { run: () => lstsq(a, b, { weights: w }), check: ({ x }) => near(gradientOf(times(a, x)), gradientOf(b)) },
      peer: {
        name: 'SciPy',
        data: { a, b, w },
        python: 'r = np.sqrt(w); x = scipy.linalg.lstsq(r[:, None] * a, r * b)[0]',
        check: 'np.allclose(a.T @ (w * (a @ x)), a.T @ (w * b))',
      },
    });
  }
}
