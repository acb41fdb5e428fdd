import type { Command } from 'commander';
import { lstsq } from '../../index.js';
import { printable } from '../../io/wording.js';
import { usageError } from '../failure.js';
import { reportFit } from '../fit-report.js';
import { count, examples, list, type OutputFlags, withInput, withOutput, withRightSide } from '../flags.js';
import { readOperand } from '../input.js';
import { checkOutput, emit } from '../output.js';
import { withProgress } from '../progress.js';
import { regress } from '../regression/regress.js';
import type { ModelFlags } from '../regression/table.js';
import { describeMatrix } from '../report.js';
import { type RightSideFlags, readRightSide } from '../right-side.js';

interface Flags extends RightSideFlags, OutputFlags, ModelFlags {
  target?: string;
}

export function addLstsq(program: Command): void {
  const command = program
    .command('lstsq')
    .description('least squares: minimise |A x - b|, or regress a column on the others')
    .argument('<A>', 'a matrix, or with --target a table of data')
    .argument('[b]', 'a vector, or a matrix of several (default: all ones)')
    .option('--target <column>', 'the column to regress on the others, by name or number from 1')
    .option('--no-intercept', 'with --target, fit no constant term')
    .option('--degree <n>', 'with --target, fit a polynomial of degree n in each other column', count)
    .option('--categorical <list>', 'with --target, code these columns against their first level', list)
    .option('--weights <column>', "with --target, the column that weighs each row's squared residual")
    .option('--drop-missing', 'with --target, leave out the rows that are incomplete');
  withInput(withOutput(withRightSide(command)), { second: true })
    .addHelpText(
      'after',
      examples(
        'lstsq A.mtx b.csv',
        'lstsq data.csv --target y',
        'lstsq curve.csv --target y --degree 3',
        'lstsq data.csv --target price --columns area,age --no-intercept',
        'lstsq survey.xlsx --target wage --categorical region,sex --drop-missing',
      ),
    )
    .action(async (a: string, b: string | undefined, flags: Flags) => {
      checkOutput(flags);
      if (flags.target === undefined) {
        const { degree, categorical, weights, dropMissing } = flags;
        const [stray] =
          Object.entries({ degree, categorical, weights, 'drop-missing': dropMissing }).find(
            ([, value]) => value !== undefined,
          ) ?? [];
        if (stray) throw usageError(`--${stray} is for a regression, so it needs --target`);
        return minimise(a, b, flags);
      }
      if (b !== undefined) throw usageError('--target takes the right-hand side from the table, so give one file only');
      return regress(a, flags.target, flags);
    });
}

async function minimise(aPath: string, bPath: string | undefined, flags: Flags): Promise<void> {
  const { matrix: a, ...input } = await readOperand(aPath, flags, { full: true });
  if (bPath === undefined && input.columnNames) {
    const names = printable(input.columnNames.join(', '), 200);
    throw usageError(`name the column to fit with --target (one of ${names}), or give a file for b`);
  }
  const b = await readRightSide(bPath, flags, { ...input, matrix: a });
  const fit = await withProgress('Fitting', () => lstsq.async(a, b));
  await emit(flags, fit.x, fit);
  await reportFit(fit, { matrix: a }, { matrix: describeMatrix(a) }, 'x');
}
