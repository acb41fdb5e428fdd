// The units, all powers of two, in which a Riccati equation is solved.
import type { Steps } from '../../../call/steps.js';
import { blockOf, setBlock, transposeOf } from '../../../matrix/blocks.js';
import { type Dense, dense, largestOf } from '../../../matrix/dense.js';
import { widthOf } from '../../../matrix/dtype.js';
import { balance, type Frame, intoFrame, naturalOrder, patternOf } from '../../arithmetic/balancing.js';
import { diagonalOf, modulus } from '../../arithmetic/complex.js';
import { product } from '../../arithmetic/product.js';
import { balancePencil } from '../../spectral/nonsymmetric/frames.js';
import type { Riccati } from './equation.js';

/** The exponents of diagonal P, D and U, for P⁻¹·A·D, P⁻¹·E·D, P⁻¹·B·U, D·Q·D, U·R·U and D·S·U. X becomes P·X·P. */
export interface Units {
  p: number[];
  d: number[];
  u: number[];
  /** In continuous time, all but E are also divided by 2 to this power, which leaves X as it is. */
  rate: number;
}

const frameOf = (exponents: number[]): Frame => ({
  order: naturalOrder(exponents.length),
  exponents: Int32Array.from(exponents),
});

/** The entries times 2^(`rows[i]` + `cols[j]` − `rate`). */
export const scaled = (a: Dense, rows: number[], cols: number[], rate = 0): Steps<Dense> =>
  intoFrame(a, frameOf(rows.map((e) => rate - e)), frameOf(cols));

export const reciprocals = (exponents: number[]): number[] => exponents.map((e) => -e);

export function* inUnits({ time, a, b, q, r, s, e }: Riccati, { p, d, u, rate }: Units): Steps<Riccati> {
  const rows = reciprocals(p);
  return {
    time,
    a: yield* scaled(a, rows, d, rate),
    b: yield* scaled(b, rows, u, rate),
    q: yield* scaled(q, d, d, rate),
    r: yield* scaled(r, u, u, rate),
    s: yield* scaled(s, d, u, rate),
    e: e && (yield* scaled(e, rows, d)),
  };
}

/** The same units with those of the states, and of their equations, times 2^`shift`. */
const shifted = ({ p, d, u, rate }: Units, shift: (i: number) => number): Units => ({
  p: p.map((e, i) => e + shift(i)),
  d: d.map((e, i) => e + shift(i)),
  u,
  rate,
});

/** The e with 4ᵉ near `size`, or 0 if there is none. */
const halfExponent = (size: number): number => (size > 0 && size < Infinity ? Math.round(Math.log2(size) / 2) : 0);

function moduli({ rows, cols, dtype, data }: Dense): Dense {
  const [sizes, width] = [dense('float64', rows, cols), widthOf(dtype)];
  for (let k = 0; k < rows * cols; k++)
    sizes.data[k] = Math.max(Math.abs(data[k * width]), Math.abs(data[(k + 1) * width - 1]));
  return sizes;
}

/** √Xᵢᵢ in discrete time, roughly: √Qᵢᵢ, or where that is 0, what the state costs when it first reaches another. */
function stateWeights({ a, q }: Riccati): number[] {
  const { rows: n, data } = moduli(a);
  const weights = diagonalOf(q).map((z) => Math.sqrt(modulus(z)));
  for (let reached = weights.flatMap((w, i) => (w > 0 ? [i] : [])); reached.length > 0; ) {
    const next: number[] = [];
    for (let j = 0; j < n; j++) {
      if (weights[j] > 0) continue;
      weights[j] = reached.reduce((most, i) => Math.max(most, data[i + j * n] * weights[i]), 0);
      if (weights[j] > 0) next.push(j);
    }
    reached = next;
  }
  return weights;
}

/** Exponents that bring the diagonal of R, or in discrete time that of R + Bᴴ·X·B, near 1. */
function* inputExponents(equation: Riccati, weights?: number[]): Steps<number[]> {
  const { r, b, time } = equation;
  if (time === 'continuous' && diagonalOf(r).some((z) => modulus(z) === 0)) {
    const { rows, cols } = (yield* balancePencil(r, r)).frames;
    return Array.from(cols.exponents, (e, k) => Math.round((e - rows.exponents[k]) / 2));
  }
  const costs = time === 'discrete' ? (weights ?? stateWeights(equation)) : [];
  const { data } = moduli(b);
  return diagonalOf(r).map((z, k) => {
    const root = costs.reduce((most, w, i) => Math.max(most, w * data[i + k * b.rows]), Math.sqrt(modulus(z)));
    return -halfExponent(root) * 2;
  });
}

/** The sizes of the entries of the Hamiltonian matrix, if the inputs are in their units. */
function* hamiltonianSizes({ a, b, q, s, e, time }: Riccati): Steps<Dense> {
  const { rows: n, cols: m } = b;
  const [h, left, right] = [dense('float64', 2 * n, 2 * n), dense('float64', 2 * n, m), dense('float64', 2 * n, m)];
  const dynamics = moduli(a);
  if (e) {
    // E has no unit of time, so it is weighed against the part of A that no units change.
    const weight = time === 'discrete' ? 1 : Math.max(...diagonalOf(a).map(modulus));
    moduli(e).data.forEach((size, k) => {
      dynamics.data[k] += weight * size;
    });
  }
  setBlock(h, 0, 0, dynamics);
  setBlock(h, n, n, transposeOf(dynamics));
  setBlock(h, n, 0, moduli(q));
  [b, s].map(moduli).forEach((block, k) => {
    setBlock(left, k * n, 0, block);
    setBlock(right, (1 - k) * n, 0, block);
  });
  yield* product(left, right, { transb: 'C', into: h, beta: 1 });
  return { ...h, data: h.data.map((size) => Math.min(size, 2 ** 1000)) };
}

const largestOfBlock = (h: Dense, top: number, left: number): number =>
  largestOf(blockOf(h, top, left, h.rows / 2, h.rows / 2).data);

/** Q is made no smaller than this beside the rest, which leaves X and its tail far from underflow. */
const LEAST_COST = 2 ** -700;

/** Units that balance E, the inputs and, by a scaling that keeps its structure (Benner, 2001), the Hamiltonian matrix. */
export function* balancedUnits(equation: Riccati): Steps<Units> {
  const { a, b, e, time } = equation;
  const n = a.rows;
  let units: Units = { p: Array(n).fill(0), d: Array(n).fill(0), u: Array(b.cols).fill(0), rate: 0 };
  if (e) {
    const { rows, cols } = (yield* balancePencil(e, e)).frames;
    const level = 2 * halfExponent(largestOf((yield* intoFrame(e, rows, cols)).data));
    units = { ...units, p: Array.from(rows.exponents, (x) => x + level), d: Array.from(cols.exponents) };
  }
  units.u = yield* inputExponents(yield* inUnits(equation, units));
  // B·Bᴴ and Q first get one size, so that the former stays in range.
  const rough = yield* inUnits(equation, units);
  const excess = halfExponent(largestOf(rough.b.data)) - Math.round(halfExponent(largestOf(rough.q.data)) / 2);
  units = shifted(units, () => excess);
  function* sizes(): Steps<Dense> {
    return yield* hamiltonianSizes(yield* inUnits(equation, units));
  }
  const given = yield* sizes();
  const pattern = yield* patternOf(given);
  const { exponents } = (yield* balance(given, pattern)).full;
  units = shifted(units, (i) => Math.round((exponents[i] - exponents[n + i]) / 2));

  // A small X does no harm, and a large one does. So B·R⁻¹·Bᴴ is made as large as the rest, at the expense of Q.
  const h = yield* sizes();
  const [gain, cost] = [largestOfBlock(h, 0, n), largestOfBlock(h, n, 0)];
  const level = Math.max(time === 'discrete' ? 1 : 0, largestOfBlock(h, 0, 0), Math.sqrt(gain) * Math.sqrt(cost));
  const half = halfExponent(level);
  const least = cost > 0 ? half + halfExponent(LEAST_COST) - halfExponent(cost) : -Infinity;
  const shift = gain > 0 ? Math.max(least, halfExponent(gain) - half) : half - halfExponent(cost);
  units = shifted(units, () => shift);
  return time === 'discrete' ? units : { ...units, u: units.u.map((x) => x + half), rate: 2 * half };
}

/** The units in which the diagonal of X, a solution in these `units`, is near 1. */
export function* unitsOfSolution(equation: Riccati, units: Units, x: Dense): Steps<Units> {
  const diagonal = diagonalOf(x).map(modulus);
  const next = shifted(units, (i) => -halfExponent(diagonal[i]));
  const inputs = yield* inputExponents(
    yield* inUnits(equation, next),
    diagonal.map(() => 1),
  );
  return { ...next, u: next.u.map((e, k) => e + inputs[k]) };
}

/**
 * Where control is cheap, the balanced Hamiltonian matrix has an A that is lost beside the rest. The pencil needs no
 * R⁻¹, so it can have A, B and Q of one size, and a small R.
 */
export function* unitsOfPencil(equation: Riccati, balanced: Units): Steps<Units> {
  if (equation.time === 'discrete') return balanced;
  const half = Math.min(0, halfExponent(largestOf((yield* inUnits(equation, balanced)).a.data)));
  const { p, d, u, rate } = shifted(balanced, () => half);
  return { p, d, u: u.map((e) => e + 3 * half), rate: rate + 2 * half };
}
