// Least-squares and shortest solutions in exact arithmetic, as parts of the solutions of square systems.
import { ComplexVector, Matrix } from 'lapack-native';
import { blocks, type Dense, identity, zeros } from './dense.js';
import { type Exact, exactSolution, refinedSolution } from './exact.js';

/** The last `count` unknowns of K·z = c, or nothing if K is singular. */
function tailOf(k: Dense, c: Dense, count: number, complex: boolean): Exact | undefined {
  const dtype = complex ? 'complex128' : 'float64';
  const dataOf = ({ entries }: Dense) =>
    Float64Array.from(entries.flatMap(({ re, im }) => (complex ? [re, im] : [re])));
  const matrix = Matrix.wrap(dataOf(k), k.rows, k.cols, { dtype });
  const right = complex ? ComplexVector.wrap(dataOf(c)) : dataOf(c);
  const exact = k.rows <= 40 ? exactSolution(matrix, right) : refinedSolution(matrix, right);
  return exact && { ...exact, numerators: exact.numerators.slice(-count * (complex ? 2 : 1)) };
}

/** A⁺·b for an A of full rank, and nothing for any other. */
export function exactPseudoSolution(a: Dense, b: Dense, complex: boolean): Exact | undefined {
  const { rows: m, cols: n } = a;
  const k = blocks([
    [m >= n ? identity(m) : zeros(m), a],
    [a.H, m >= n ? zeros(n) : identity(n)],
  ]);
  return tailOf(k, blocks([[b], [zeros(n, 1)]]), n, complex);
}

/** (F·G)⁺·b = G⁺·F⁺·b, for a tall F and a wide G of full rank. */
export function exactShortestSolution(f: Dense, g: Dense, b: Dense, complex: boolean): Exact | undefined {
  const [m, r, n] = [f.rows, f.cols, g.cols];
  // The unknowns are the residual, F⁺·b, the multipliers, and x.
  const k = blocks([
    [identity(m), f, zeros(m, r + n)],
    [f.H, zeros(r, 2 * r + n)],
    [zeros(r, m), identity(r).scale(-1), zeros(r), g],
    [zeros(n, m + r), g.H, identity(n)],
  ]);
  return tailOf(k, blocks([[b], [zeros(2 * r + n, 1)]]), n, complex);
}
