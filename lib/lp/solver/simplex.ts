import type { Highs } from 'highs';
import { entriesByColumn, type Sparse } from '../sparse.js';

/** Minimise costᵀv subject to M·v = rhs and lower ≤ v ≤ upper, for the solver's matrix M. */
export interface Task {
  cost: Float64Array;
  rhs: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
  /** The solver may stop once its duals show that the minimum is above this. */
  cutoff: number;
}

/** An approximate solver, whose answers nobody trusts. Each solve starts from the basis of the one before. */
export interface Simplex {
  solve(task: Task): { primal: Float64Array; dual: Float64Array } | undefined;
  dispose(): void;
}

export type SimplexFactory = (matrix: Sparse) => Simplex;

const OPTIONS = {
  output_flag: false,
  solver: 'simplex',
  presolve: 'off',
  small_matrix_value: 1e-12,
  primal_feasibility_tolerance: 1e-9,
  dual_feasibility_tolerance: 1e-9,
};

/** Compressed columns, with one entry to a place, as HiGHS requires. */
function compress(matrix: Sparse) {
  const [starts, indices, values]: number[][] = [[0], [], []];
  const position = new Int32Array(matrix.rows).fill(-1);
  for (const [j, column] of entriesByColumn(matrix).entries()) {
    for (const k of column) {
      const i = matrix.i[k];
      if (position[i] < starts[j]) position[i] = indices.push(i) - 1;
      values[position[i]] = (values[position[i]] ?? 0) + matrix.values[k];
    }
    starts.push(indices.length);
  }
  return { format: 'csc', numRows: matrix.rows, numCols: matrix.cols, starts, indices, values } as const;
}

function highsSimplex(highs: Highs, matrix: Sparse): Simplex {
  const { rows, cols } = matrix;
  const [perRow, perColumn] = [new Float64Array(rows), new Float64Array(cols)];
  const model = highs.createModel();
  // The limit ends a solve that cycles.
  model.options.set({ ...OPTIONS, simplex_iteration_limit: 1000 + 10 * (rows + cols) });
  model.passModel({
    numRows: rows,
    numCols: cols,
    matrix: compress(matrix),
    colCost: perColumn,
    colLower: perColumn,
    colUpper: perColumn,
    rowLower: perRow,
    rowUpper: perRow,
  });
  const allRows = { kind: 'range', from: 0, to: rows - 1 } as const;
  const allColumns = { kind: 'range', from: 0, to: cols - 1 } as const;
  const { optimal, objectiveBound, unknown } = highs.constants.modelStatus;

  const run = () => {
    const { status } = model.raw.run();
    return status >= 0 && [optimal, objectiveBound, unknown].some((code) => code === model.getModelStatus());
  };
  return {
    solve({ cost, rhs, lower, upper, cutoff }) {
      model.changeColsCost(allColumns, cost);
      model.changeColsBounds(allColumns, lower, upper);
      model.changeRowsBounds(allRows, rhs, rhs);
      model.options.set('objective_bound', Math.min(cutoff, Number.MAX_VALUE));
      if (!run()) {
        // The basis that was inherited may be the trouble.
        model.clearSolver();
        if (!run()) return undefined;
      }
      const { colValue, rowDual } = model.getSolution();
      return { primal: colValue, dual: rowDual };
    },
    dispose: () => model.dispose(),
  };
}

/** Loads HiGHS, which is a few megabytes of WebAssembly. */
export async function loadSimplex(): Promise<SimplexFactory> {
  const { default: load } = await import('highs');
  // The package's types describe its CommonJS form, where the loader would be one level further in.
  const highs = await (load as unknown as () => Promise<Highs>)();
  return (matrix) => highsSimplex(highs, matrix);
}
