import type { Command } from 'commander';
import { solve } from '../../index.js';
import { Matrix } from '../../matrix/matrix.js';
import { examples, type InputFlags, type OutputFlags, withInput, withOutput } from '../flags.js';
import { readOperand } from '../input.js';
import { checkOutput, emit } from '../output.js';
import { withProgress } from '../progress.js';
import { describeMatrix } from '../report.js';
import { reportSolution } from '../solution.js';

export function addInv(program: Command): void {
  const command = program.command('inv').description('invert a matrix').argument('<A>', 'a square matrix');
  withInput(withOutput(command)).addHelpText('after', examples('inv A.csv', 'inv A.mtx -o inverse.npy')).action(run);
}

async function run(path: string, flags: InputFlags & OutputFlags): Promise<void> {
  checkOutput(flags);
  const { matrix: a } = await readOperand(path, flags, { square: '', full: true });
  // Solving A·X = I gives the inverse with its error bound.
  const result = await withProgress('Inverting', () => solve.async(a, Matrix.identity(a.rows, { dtype: a.dtype })));
  await emit(flags, result.x, result.x);
  reportSolution(describeMatrix(a), result, 'the inverse');
}
