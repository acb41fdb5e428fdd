// Bands for the accuracy experiment, on and beside the edges at which the solver changes its factorization.
import type { DType } from 'lapack-native';
import { isComplex, isSingle } from '../../../lib/matrix/dtype.js';
import { ADVERSARIES, adversary, build, entriesOf, signed } from '../exact-adversaries.js';
import type { System } from '../exact-systems.js';
import { pick, type Random } from '../random.js';

type Entry = (i: number, j: number, part: number) => number;

const upTo = (random: Random, most: number) => 1 + Math.floor(random() * most);

/** Gives a band a diagonal that outweighs the rest of its row or column, perhaps only just, or just not. */
function dominated(random: Random, n: number, dtype: DType, band: Entry, hermitian: boolean): Entry {
  const size = (i: number, j: number) => Math.hypot(band(i, j, 0), isComplex(dtype) ? band(i, j, 1) : 0);
  const tiny = 2 ** (-(isSingle(dtype) ? 26 : 55) * random());
  const [weight, byRows, isM] = [1 + pick(random, [1, tiny, tiny, -tiny / 2]), random() < 0.5, random() < 0.4];
  const indices = Array.from({ length: n }, (_, k) => k);
  const diagonal = indices.map((i) => {
    const others = indices.reduce((sum, j) => sum + (j === i ? 0 : byRows ? size(i, j) : size(j, i)), 0);
    return weight * others * (hermitian || isM ? 1 : Math.sign(signed(random)));
  });
  return (i, j, part) => {
    if (j === n || (i !== j && !isM)) return band(i, j, part);
    return part ? 0 : i === j ? diagonal[i] : -size(i, j);
  };
}

function bandOf(entry: Entry, n: number, kl: number, ku: number, hermitian: boolean): Entry {
  return (i, j, part) => {
    if (j < n && (i - j > kl || j - i > ku)) return 0;
    return hermitian && j < n
      ? entry(Math.max(i, j), Math.min(i, j), part) * (part ? Math.sign(i - j) : 1)
      : entry(i, j, part);
  };
}

/** A band as it is, graded from row to row, or moved to an end of the range. */
function scaledBand(random: Random, dtype: DType, n: number, kl: number, ku: number, hermitian: boolean): System {
  const noise = entriesOf(build(n, dtype, (i, j) => (j === n || (i - j <= kl && j - i <= ku) ? signed(random) : 0)));
  const entry = dominated(random, n, dtype, bandOf(noise, n, kl, ku, hermitian), hermitian);
  const range = isSingle(dtype) ? 126 : 1022;
  const [slope, whole] = pick(random, [
    [0, 0],
    [0, 0],
    [(signed(random) * range) / (4 * n), 0],
    [0, pick(random, [range - 8, -range, -range - 10])],
  ]);
  const across = hermitian ? 1 : pick(random, [0, 1, -1]);
  const exponent = (i: number, j: number) =>
    whole + Math.round(slope * i) + (j < n ? across * Math.round(slope * j) : 0);
  return build(n, dtype, (i, j, part) => entry(i, j, part) * 2 ** exponent(i, j));
}

/** Three diagonals of any hostile matrix, of an order that is eliminated exactly. */
export function smallTridiagonal(random: Random, dtype: DType): System {
  const [n, hermitian] = [2 + upTo(random, isComplex(dtype) ? 3 : 6), random() < 0.3];
  if (random() < 0.3) return scaledBand(random, dtype, n, 1, 1, hermitian);
  const band = bandOf(entriesOf(adversary(random, pick(random, ADVERSARIES), n, dtype)), n, 1, 1, hermitian);
  return build(n, dtype, random() < 0.5 ? band : dominated(random, n, dtype, band, hermitian));
}

export function dominantBand(random: Random, dtype: DType): System {
  const [most, hermitian] = [pick(random, [1, 1, 4, 9, 18]), random() < 0.3];
  const kl = upTo(random, most);
  const ku = hermitian ? kl : upTo(random, most);
  return scaledBand(random, dtype, 4 * (kl + ku + 1) + upTo(random, 40), kl, ku, hermitian);
}

export function wideDefiniteBand(random: Random, dtype: DType): System {
  const k = 11 + upTo(random, 24);
  return scaledBand(random, dtype, k + 2 + upTo(random, 70), k, k, true);
}
