import { type Command, Option } from 'commander';
import type { SolveMethod } from '../../index.js';
import { solve } from '../../index.js';
import { counted } from '../../io/wording.js';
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
import { readOperand, readRightSide } from '../input.js';
import { checkOutput, emit } from '../output.js';
import { withProgress } from '../progress.js';
import { describeMatrix } from '../report.js';
import { METHODS, reportSolution } from '../solution.js';

interface Flags extends InputFlags, OutputFlags, AccuracyFlags {
  structure?: SolveMethod;
}

export function addSolve(program: Command): void {
  const command = program
    .command('solve')
    .description('solve A x = b, and say how many digits of x can be trusted')
    .argument('<A>', 'a square matrix')
    .argument('[b]', 'a vector, or a matrix of several (default: all ones)')
    .addOption(new Option('--structure <method>', 'the method to use').choices(Object.keys(METHODS)));
  withInput(withOutput(withAccuracy(command)), { second: true })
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
  const a = await readOperand(aPath, flags, { square: '; lstsq solves such a system in the least-squares sense' });
  const b = await readRightSide(bPath, flags, a);
  const { accuracy, structure, onIllConditioned } = flags;
  const result = await withProgress('Solving', () =>
    solve.async(a.matrix, b, { accuracy, structure, onIllConditioned }),
  );
  await emit(flags, result.x, result);
  const sides = b instanceof Matrix ? `; ${counted(b.cols, 'right-hand side')}` : '';
  reportSolution(describeMatrix(a.matrix) + sides, result, 'x');
}
