/** A sparse matrix: `values[k]` is at row `i[k]` and column `j[k]`. Values at the same place add up, exactly. */
export interface Sparse {
  rows: number;
  cols: number;
  i: Int32Array;
  j: Int32Array;
  values: Float64Array;
}

/** Collects the nonzero entries of a matrix. */
export class SparseBuilder {
  private readonly i: number[] = [];
  private readonly j: number[] = [];
  private readonly values: number[] = [];

  add(i: number, j: number, value: number): void {
    if (value === 0) return;
    this.i.push(i);
    this.j.push(j);
    this.values.push(value);
  }

  build(rows: number, cols: number): Sparse {
    const [i, j] = [Int32Array.from(this.i), Int32Array.from(this.j)];
    return { rows, cols, i, j, values: Float64Array.from(this.values) };
  }
}

export function transpose<T extends Sparse>(a: T): T {
  return { ...a, rows: a.cols, cols: a.rows, i: a.j, j: a.i };
}

/** For each column, the positions k of its entries. */
export function entriesByColumn(a: Sparse): number[][] {
  const columns = Array.from({ length: a.cols }, (): number[] => []);
  for (let k = 0; k < a.j.length; k++) columns[a.j[k]].push(k);
  return columns;
}
