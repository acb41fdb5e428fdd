import { type Command, Option } from 'commander';
import { cond } from '../../index.js';
import { epsOf } from '../../matrix/dtype.js';
import { examples, type InputFlags, type OutputFlags, withInput, withOutput } from '../flags.js';
import { readOperand } from '../input.js';
import { checkOutput, emit } from '../output.js';
import { withProgress } from '../progress.js';
import { describeMatrix, magnification, report, warn } from '../report.js';

const NORMS = { 1: 1, 2: 2, inf: 'inf', fro: 'fro' } as const;

export function addCond(program: Command): void {
  const command = program
    .command('cond')
    .description('the condition number')
    .argument('<A>', 'a matrix')
    .addOption(new Option('--norm <norm>', 'the norm').choices(Object.keys(NORMS)).default('2'));
  withInput(withOutput(command)).addHelpText('after', examples('cond A.csv', 'cond A.mtx --norm 1')).action(run);
}

async function run(path: string, flags: InputFlags & OutputFlags & { norm: keyof typeof NORMS }): Promise<void> {
  checkOutput(flags);
  const norm = NORMS[flags.norm];
  const { matrix: a } = await readOperand(path, flags, {
    full: true,
    ...(norm !== 2 && { square: '; --norm 2 takes any shape' }),
  });
  const value = await withProgress('Computing the condition number', () => cond.async(a, { norm }));
  await emit(flags, [value], value);
  report(
    { matrix: describeMatrix(a), norm: norm === 'fro' ? 'Frobenius' : `${norm}-norm, without scaling` },
    magnification(value, 'a solution'),
  );
  if (value * epsOf(a.dtype) > 0.1) {
    warn('the matrix is singular to working precision, or badly scaled: the true number may be far from this one');
  }
}
