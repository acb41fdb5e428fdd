import type { Command } from 'commander';
import { solve } from '../../index.js';
import { Matrix } from '../../matrix/matrix.js';
import {
  type AccuracyFlags,
  examples,
  type InputFlags,
  type OutputFlags,
  withAccuracy,
  withInput,
  withOutput,
} from '../flags.js';
import { readOperand } from '../input.js';
import { checkOutput, emit } from '../output.js';
import { withProgress } from '../progress.js';
import { describeMatrix } from '../report.js';
import { reportSolution } from '../solution.js';

/** Up to this order, refining every column takes no longer than starting the command. */
const REFINED_ORDER = 500;

export function addInv(program: Command): void {
  const command = program.command('inv').description('invert a matrix').argument('<A>', 'a square matrix');
  withInput(withOutput(withAccuracy(command)))
    .addHelpText('after', examples('inv A.csv', 'inv A.mtx -o inverse.npy'))
    .action(run);
}

async function run(path: string, flags: InputFlags & OutputFlags & AccuracyFlags): Promise<void> {
  checkOutput(flags);
  const { matrix: a } = await readOperand(path, flags, { square: '', full: true });
  const { accuracy = a.rows <= REFINED_ORDER ? 'extra' : 'auto', onIllConditioned } = flags;
  // Solving A·X = I gives the inverse with its error bound.
  const identity = Matrix.identity(a.rows, { dtype: a.dtype });
  const result = await withProgress('Inverting', () => solve.async(a, identity, { accuracy, onIllConditioned }));
  await emit(flags, result.x, result.x);
  reportSolution(describeMatrix(a), result, 'the inverse');
}
