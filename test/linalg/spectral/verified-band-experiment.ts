// The proof in band storage on a problem small enough for exact arithmetic, which `eigh` itself would expand.
import { BandMatrix, eigh, LapackError, type Matrix } from 'lapack-native';
import { promote, widthOf } from '../../../lib/matrix/dtype.js';
import { family } from '../../../lib/routines/family.js';
import { pick, seeded } from '../../support/random.js';
import { holds, problemOf } from './verified-experiment.js';
import { Maker } from './verified-problems.js';

export function bandOf(a: Matrix, kd: number): BandMatrix {
  const band = BandMatrix.zeros({ rows: a.rows, cols: a.cols, kl: kd, ku: kd }, { dtype: a.dtype });
  for (let j = 0; j < a.cols; j++) {
    for (let i = Math.max(0, j - kd); i < Math.min(a.rows, j + kd + 1); i++) band.set(i, j, a.get(i, j));
  }
  return band;
}

/** Some trials get spoilt vectors, cuts at the very edge of their gap, or a false number for the first eigenvalue. */
export function runBandTrial(seed: number): 'true' | 'false' | 'unproved' | 'skipped' {
  const problem = problemOf(seed, false);
  if (problem.task !== 'eigh' && problem.task !== 'pencil') return 'skipped';
  const random = seeded(~seed);
  const dtype = promote(problem.dtype, 'float64');
  const maker = new Maker(random, dtype);
  const n = problem.a.rows;
  const [ka, kb] = [maker.whole(0, n - 1), maker.whole(0, n - 1)];
  const narrowed = (m: Matrix, kd: number): Matrix => maker.map(m, (x, i, j) => (Math.abs(i - j) <= kd ? x : 0));
  const [a, b] = [narrowed(problem.a, ka), problem.b && narrowed(problem.b, kb)];
  let pairs: { values: ArrayLike<number>; vectors: Matrix };
  try {
    pairs = eigh(a, { b, symmetry: 'lower' });
  } catch (error) {
    if (error instanceof LapackError) return 'skipped';
    throw error;
  }
  const from = maker.whole(0, n - 1);
  const count = maker.whole(1, n - from);
  const first = random() < 0.1 ? maker.whole(0, n - count) : from;
  const cut = (k: number): number => {
    const share = pick(random, [0.51, 0.51, 0.51, 1e-3, 1e-16, 1 - 1e-6]);
    return (
      (1 - share) * (pairs.values[k - 1] ?? pairs.values[0] - 1) + share * (pairs.values[k] ?? pairs.values[n - 1] + 1)
    );
  };
  const [noise, height] = [pick(random, [0, 0, 1e-9, 1e-4, 0.02]), n * widthOf(dtype)];
  const { w, bounds, info } = family('hbverify').now(dtype, {
    ...{
      uplo: 'M',
      n,
      kla: ka,
      kua: ka,
      a: bandOf(a, ka).data,
      pencil: b ? 1 : 0,
      klb: kb,
      kub: kb,
      b: b && bandOf(b, kb).data,
    },
    ...{ first, count, low: cut(from), high: cut(from + count) },
    x: pairs.vectors.data.slice(from * height, (from + count) * height).map((x) => x * (1 + noise * random())),
    w: Float64Array.from(pairs.values).slice(from, from + count),
  });
  if (info !== 0 || !bounds.every(Number.isFinite)) return 'unproved';
  return holds({ task: problem.task, a, b }, w, bounds, first) ? 'true' : 'false';
}
