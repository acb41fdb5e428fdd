import { type Command, Option } from 'commander';
import type { SolveMethod } from '../../index.js';
import { solve } from '../../index.js';
import { counted } from '../../io/wording.js';
import { Matrix } from '../../matrix/matrix.js';
import {
  type AccuracyFlags,
  examples,
  type OutputFlags,
  withAccuracy,
  withInput,
  withOutput,
  withRightSide,
} from '../flags.js';
import { readOperand } from '../input.js';
import { checkOutput, emit } from '../output.js';
import { withProgress } from '../progress.js';
import { inFileOrder } from '../reorder.js';
import { describeMatrix } from '../report.js';
import { type RightSideFlags, readRightSide } from '../right-side.js';
import { METHODS, reportSolution } from '../solution.js';

interface Flags extends RightSideFlags, OutputFlags, AccuracyFlags {
  structure?: SolveMethod;
}

export function addSolve(program: Command): void {
  const command = program
    .command('solve')
    .description('solve A x = b, and say how many digits of x can be trusted')
    .argument('<A>', 'a square matrix')
    .argument('[b]', 'a vector, or a matrix of several (default: all ones)')
    .addOption(new Option('--structure <method>', 'the method to use').choices(Object.keys(METHODS)));
  withInput(withOutput(withRightSide(withAccuracy(command))), { second: true })
    .addHelpText(
      'after',
      examples(
        'solve A.mtx b.csv',
        'solve A.npy b.npy -o x.npy',
        'solve A.csv b.csv --accuracy verified --json',
        'cat A.csv | lapack-native solve - b.csv',
      ),
    )
    .action(run);
}

async function run(aPath: string, bPath: string | undefined, flags: Flags): Promise<void> {
  checkOutput(flags);
  // A structure that is asked for may hold in the file's order only.
  const reorder = flags.structure === undefined || flags.structure === 'banded';
  const a = await readOperand(aPath, flags, {
    square: '; lstsq solves such a system in the least-squares sense',
    reorder,
  });
  const b = await readRightSide(bPath, flags, a);
  const { accuracy, structure, onIllConditioned } = flags;
  const solved = await withProgress('Solving', () =>
    solve.async(a.matrix, b, { accuracy, structure, onIllConditioned }),
  );
  const result = inFileOrder(solved, a.order);
  await emit(flags, result.x, result);
  const sides = b instanceof Matrix ? `; ${counted(b.cols, 'right-hand side')}` : '';
  reportSolution(describeMatrix(a.matrix) + sides, result, 'x');
}
