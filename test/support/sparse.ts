import { seeded } from './random.js';

export interface Triplets {
  rows: number;
  cols: number;
  i: number[];
  j: number[];
  values: number[];
}

/** The five-point Laplacian of a grid, with its nodes numbered at random. */
export function scrambledGrid(height: number, width: number): Triplets {
  const n = height * width;
  const random = seeded(n);
  const keys = Array.from({ length: n }, random);
  const name = [...keys.keys()].sort((v, w) => keys[v] - keys[w]);
  const a: Triplets = { rows: n, cols: n, i: [], j: [], values: [] };
  const enter = (v: number, w: number, value: number): void => {
    a.i.push(name[v]);
    a.j.push(name[w]);
    a.values.push(value);
  };
  for (let v = 0; v < n; v++) {
    enter(v, v, 4);
    for (const w of [v % width > 0 ? v - 1 : -1, v - width].filter((other) => other >= 0)) {
      enter(v, w, -1);
      enter(w, v, -1);
    }
  }
  return a;
}

/** A Matrix Market file of the triplets, or of their lower triangle. */
export function marketText({ rows, cols, i, j, values }: Triplets, symmetry: 'general' | 'symmetric'): string {
  const lines = values.flatMap((value, k) =>
    symmetry === 'general' || i[k] >= j[k] ? `${i[k] + 1} ${j[k] + 1} ${value}` : [],
  );
  return `%%MatrixMarket matrix coordinate real ${symmetry}\n${rows} ${cols} ${lines.length}\n${lines.join('\n')}\n`;
}

export function sparseProduct({ rows, i, j, values }: Triplets, x: readonly number[]): number[] {
  const b = new Array<number>(rows).fill(0);
  for (const [k, value] of values.entries()) b[i[k]] += value * x[j[k]];
  return b;
}
