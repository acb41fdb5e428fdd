// The distances and the norm straight from their definitions, by an exact simplex method that shares nothing with lib/.
import type { Enclosure, RowType } from 'lapack-native/lp';
import { expect } from 'vitest';

export interface TinyProgram {
  a: number[][];
  b: number[];
  c: number[];
  rowTypes: RowType[];
  lower: number[];
  upper: number[];
  maximize?: boolean;
}

/** p/q for q ≥ 0. [1n, 0n] is infinity. */
export type Fraction = [p: bigint, q: bigint];

export function fraction(x: number): Fraction {
  if (x === Infinity) return [1n, 0n];
  let [p, q] = [x, 1n];
  while (!Number.isInteger(p)) [p, q] = [2 * p, 2n * q];
  return [BigInt(p), q];
}

export const atMost = ([p, q]: Fraction, [r, s]: Fraction): boolean => p * s <= r * q;
export const least = (values: Fraction[]): Fraction => values.reduce((x, y) => (atMost(x, y) ? x : y), [1n, 0n]);

export function expectEncloses(enclosure: Enclosure, value: Fraction, context: unknown = ''): void {
  const holds = atMost(fraction(enclosure.lower), value) && atMost(value, fraction(enclosure.upper));
  expect(holds, holds ? '' : `${JSON.stringify([enclosure, context])} misses ${value.join('/')}`).toBe(true);
}

const largest = (values: bigint[]): bigint => values.toSorted((x, y) => Number(y - x))[0];

/** The values over their common denominator. */
function integers(values: number[]): { ints: bigint[]; unit: bigint } {
  const fractions = values.map(fraction);
  const unit = largest([1n, ...fractions.map(([, q]) => q)]);
  return { ints: fractions.map(([p, q]) => p * (unit / q)), unit };
}

/** The least v₀ with v ≥ 0 and row·(v, 1) ≤ 0 for every row: the dual simplex method, with Bland's rule, in integers. */
function minimise(rows: number[][]): Fraction {
  const width = rows[0].length - 1;
  // Each line reads d·basic = line·(nonbasic, 1), and the last is the objective.
  const table = rows.map((row) => integers(row).ints.map((entry) => -entry));
  const objective = Array.from({ length: width + 1 }, (_, k) => BigInt(k === 0));
  const nonbasic = Array.from({ length: width }, (_, k) => k);
  const basic = rows.map((_, i) => width + i);
  for (let d = 1n; ; ) {
    const [r] = [...basic.keys()].filter((i) => table[i][width] < 0n).sort((i, k) => basic[i] - basic[k]);
    if (r === undefined) return [objective[width], d];
    const pivotRow = table[r];
    const [s] = [...nonbasic.keys()]
      .filter((k) => pivotRow[k] > 0n)
      .sort((j, k) => Number(objective[j] * pivotRow[k] - objective[k] * pivotRow[j]) || nonbasic[j] - nonbasic[k]);
    const pivot = pivotRow[s];
    for (const line of [...table, objective]) {
      if (line === pivotRow) continue;
      for (let k = 0; k <= width; k++) if (k !== s) line[k] = (line[k] * pivot - line[s] * pivotRow[k]) / d;
    }
    table[r] = pivotRow.map((entry, k) => (k === s ? d : -entry));
    [basic[r], nonbasic[s], d] = [nonbasic[s], basic[r], pivot];
  }
}

/** A direction that a variable may take, with its effect on each residual and on the linear term. */
interface Ray {
  effect: number[];
  linear: number;
}

/** The least max(Σₖ (residual k, if its sign is penalised), linear term) at `fixed` plus any sum of `rays`. */
function member(fixed: Ray, rays: Ray[], penalised: number[][]): Fraction {
  const all = [...rays, fixed];
  const h = (value: (k: number) => number) => penalised.map((_, k) => value(k));
  return minimise([
    [-1, ...h(() => 1), ...all.map(() => 0)],
    [-1, ...h(() => 0), ...all.map((ray) => ray.linear)],
    ...penalised.flatMap((signs, k) =>
      signs.map((sign) => [0, ...h((other) => (other === k ? -1 : 0)), ...all.map((ray) => sign * ray.effect[k])]),
    ),
  ]);
}

/** The value of each member, by the index of its fixed variable. */
function family(variables: Ray[][], extra: Ray[], penalised: number[][]): Fraction[] {
  return variables.map((own, k) => {
    const others = [...variables.filter((_, other) => other !== k).flat(), ...extra];
    return least(own.map((fixed) => member(fixed, others, penalised)));
  });
}

const scaled = (sign: number, effect: number[], linear: number): Ray => ({
  effect: effect.map((entry) => sign * entry),
  linear: sign * linear,
});

/** For each row, the least change of that row's data that makes the program infeasible. */
export function rowDistances({ a, b, c, rowTypes, lower, upper }: TinyProgram): Fraction[] {
  const y = a.map((row, i) =>
    ({ '<=': [-1], '=': [-1, 1], '>=': [1] })[rowTypes[i]].map((sign) => scaled(sign, row, -b[i])),
  );
  const s = c.flatMap((_, j) => {
    const unit = c.map((_, k) => Number(k === j));
    return [scaled(1, unit, -lower[j]), scaled(-1, unit, -upper[j])].filter((ray) => Number.isFinite(ray.linear));
  });
  return family(
    y,
    s,
    c.map(() => [-1, 1]),
  );
}

/** For each variable, the least change of that column's data that makes the dual infeasible. */
export function columnDistances({ a, c, rowTypes, lower, upper, maximize }: TinyProgram): Fraction[] {
  const x = c.map((cost, j) => {
    const signs = [...(upper[j] === Infinity ? [1] : []), ...(lower[j] === -Infinity ? [-1] : [])];
    return signs.map((sign) =>
      scaled(
        sign,
        a.map((row) => row[j]),
        maximize ? -cost : cost,
      ),
    );
  });
  return family(
    x,
    [],
    rowTypes.map((type) => ({ '<=': [1], '=': [-1, 1], '>=': [-1] })[type]),
  );
}

export function exactNorm({ a, b, c }: Pick<TinyProgram, 'a' | 'b' | 'c'>): Fraction {
  const { ints, unit } = integers([...b, ...c, ...a.flat()]);
  const sumAbs = (x: bigint[]) => x.reduce((sum, entry) => sum + (entry < 0n ? -entry : entry), 0n);
  const norms = [sumAbs(ints.splice(0, b.length)), sumAbs(ints.splice(0, c.length))];
  const rows = a.map(() => ints.splice(0, c.length));
  for (let signs = 0; signs < 2 ** c.length; signs++) {
    norms.push(sumAbs(rows.map((row) => row.reduce((sum, entry, j) => sum + ((signs >> j) & 1 ? entry : -entry), 0n))));
  }
  return [largest(norms), unit];
}
