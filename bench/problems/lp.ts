import type { LinearProgram } from 'lapack-native/lp';

/** A random sparse program whose primal and dual are strictly feasible, so that no member can end the search early. */
export function sparseProgram(rows: number, cols: number, perColumn: number, seed = 1): LinearProgram {
  let state = seed;
  const random = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const rowTypes = Array.from({ length: rows }, (_, i) => (['<=', '=', '>='] as const)[i % 3]);
  const side = rowTypes.map((type) => ({ '<=': -1, '=': 0, '>=': 1 })[type]);
  const y = side.map((sign) => (sign ? sign * (0.5 + random()) : random() - 0.5));
  const b = side.map((sign) => -sign * (0.5 + random()));
  const c = Array.from({ length: cols }, () => 0.5 + random());
  const [i, j, values]: number[][] = [[], [], []];
  for (let column = 0; column < cols; column++) {
    const x = 0.5 + random();
    const places = new Set([column % rows]);
    while (places.size < perColumn) places.add(Math.floor(random() * rows));
    for (const row of places) {
      const value = (random() < 0.5 ? -1 : 1) * (0.5 + 2 * random());
      i.push(row);
      j.push(column);
      values.push(value);
      b[row] += value * x;
      c[column] += value * y[row];
    }
  }
  return { c, a: { rows, cols, i, j, values }, b, rowTypes };
}
