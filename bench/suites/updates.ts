// Updates of factorizations and the pivoted Cholesky factorization, each with its factors read, against SciPy.
import { cholesky, Matrix, qr } from 'lapack-native';
import type { Bench } from '../harness/bench.js';
import { agree, problems, side } from '../problems/dense.js';

export default async function (bench: Bench): Promise<void> {
  const n = 300;
  const { a, b, spd } = problems(n);
  const [u, v] = [0, 1].map((j) => b.data.slice(j * n, (j + 1) * n).map((value) => value / 2));
  const column = (x: Float64Array, sign = 1) =>
    Matrix.wrap(
      x.map((value) => sign * value),
      n,
      1,
    );
  const row = column(v).transpose();
  const peer = { name: 'SciPy', data: { a, spd, u, v } };

  const definite = cholesky(spd);
  for (const [verb, sign] of [
    ['update', 1],
    ['downdate', -1],
  ] as const) {
    await bench.ratio({
      name: `cholesky(A).${verb}, ${n}×${n}`,
      target: 1,
      ours: side(
        () => definite[verb](v).l,
        (l) => agree([[l, l.transpose()]], [[spd], [column(v, sign), row]]),
      ),
      // SciPy has no such function, so it factors again.
      peer: {
        ...peer,
        python: `l = scipy.linalg.lapack.dpotrf(scipy.linalg.blas.dsyr(${sign}, v, lower=1, a=spd), lower=1, overwrite_a=1)[0]`,
        check: `np.allclose(l @ l[-1], spd[-1] + ${sign} * v * v[-1])`,
      },
    });
  }

  const general = qr(a);
  await bench.ratio({
    name: `qr(A).update, ${n}×${n}`,
    target: 1,
    ours: side(
      () => ({ ...general.update(u, v) }),
      ({ q, r }) => agree([[q, r]], [[a], [column(u), row]]),
    ),
    peer: {
      ...peer,
      setup: 'q0, r0 = scipy.linalg.qr(a); r1 = np.asfortranarray(r0)',
      python: ['r0', 'r1'].map((r) => `q, r = scipy.linalg.qr_update(q0, ${r}, u, v, check_finite=False)`),
      check: 'np.allclose(q @ r[:, -1], a[:, -1] + u * v[-1])',
    },
  });

  await bench.ratio({
    name: `cholesky with pivot, ${n}×${n}`,
    target: 1,
    ours: side(
      () => cholesky(spd, { pivot: true }),
      ({ l, p }) =>
        agree([[l, l.transpose()]], [[Matrix.from(Array.from(p, (i) => Array.from(p, (j) => spd.get(i, j))))]]),
    ),
    peer: {
      ...peer,
      python: 'l, p, rank, info = scipy.linalg.lapack.dpstrf(spd, lower=1)',
      check: 'np.allclose(np.tril(l) @ l[-1], spd[p - 1, p[-1] - 1])',
    },
  });
}
