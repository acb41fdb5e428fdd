import type { Command } from 'commander';
import { type DType, type LeastSquares, lstsq, type Matrix } from '../../index.js';
import { counted, printable } from '../../io/wording.js';
import { usageError } from '../failure.js';
import { count, examples, type InputFlags, type OutputFlags, withInput, withOutput } from '../flags.js';
import { readOperand, readRightSide, type Vector } from '../input.js';
import { checkOutput, emit } from '../output.js';
import { withProgress } from '../progress.js';
import { explainedShare, regression } from '../regression.js';
import { describeMatrix, type Facts, magnification, report, rough, warn } from '../report.js';
import { AS_GIVEN, checkTrust, describeDigits } from '../solution.js';

interface Flags extends InputFlags, OutputFlags {
  target?: string;
  intercept: boolean;
  degree?: number;
}

export function addLstsq(program: Command): void {
  const command = program
    .command('lstsq')
    .description('least squares: minimise |A x - b|, or regress a column on the others')
    .argument('<A>', 'a matrix, or with --target a table of data')
    .argument('[b]', 'a vector, or a matrix of several (default: all ones)')
    .option('--target <column>', 'the column to regress on the others, by name or number from 1')
    .option('--no-intercept', 'with --target, fit no constant term')
    .option('--degree <n>', 'with --target, fit a polynomial of degree n in each other column', count);
  withInput(withOutput(command), { second: true })
    .addHelpText(
      'after',
      examples(
        'lstsq A.mtx b.csv',
        'lstsq data.csv --target y',
        'lstsq curve.csv --target y --degree 3',
        'lstsq data.csv --target price --columns area,age --no-intercept',
      ),
    )
    .action(async (a: string, b: string | undefined, flags: Flags) => {
      checkOutput(flags);
      if (flags.target === undefined) {
        if (flags.degree !== undefined) throw usageError('--degree is for a regression, so it needs --target');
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
  reportFit(fit, a.cols, { matrix: describeMatrix(a) }, 'x');
}

async function regress(path: string, target: string, flags: Flags): Promise<void> {
  const isChosen = flags.columns?.some((column) => column.toLowerCase() === target.toLowerCase());
  const columns = flags.columns && (isChosen ? flags.columns : [...flags.columns, target]);
  const table = await readOperand(path, { ...flags, columns }, { full: true });
  const at = columns?.findIndex((column) => column.toLowerCase() === target.toLowerCase());
  const { design, y, names, response } = regression(table, at ?? target, flags);
  const fit = await withProgress('Fitting', () => lstsq.async(design, y));
  const coefficients = Object.fromEntries([...fit.x].map((value, k) => [names[k], value]));
  await emit(flags, fit.x, { ...fit, names, coefficients }, { rowNames: names, columnNames: ['coefficient'] });

  const others = counted(names.length - Number(flags.intercept), flags.degree ? 'power' : 'column');
  const share = explainedShare(y, Number(fit.residualNorm), flags.intercept);
  reportFit(
    fit,
    names.length,
    {
      model: `${printable(response)} on ${others}${flags.intercept ? ' and an intercept' : ''}, from ${counted(design.rows, 'row')}`,
      'R squared': Number.isFinite(share)
        ? `${Number(share.toFixed(6))}${flags.intercept ? '' : ' (about zero, not about the mean)'}`
        : undefined,
    },
    'the fit',
    (flags.degree ?? 1) > 1
      ? 'The digits are those of the system with its powers rounded, which is an error in the data.'
      : AS_GIVEN,
  );
}

function reportFit(
  fit: LeastSquares<Vector | Matrix, DType>,
  unknowns: number,
  facts: Facts,
  name: string,
  asGiven = AS_GIVEN,
): void {
  const { rank, residualNorm, singularValues: s } = fit;
  const cond = rank > 0 ? s[0] / s[rank - 1] : undefined;
  const residuals = typeof residualNorm === 'number' ? [residualNorm] : Array.from(residualNorm);
  const sensitivity = cond && `${magnification(cond, name)} A large residual makes that worse.`;
  report(
    {
      ...facts,
      rank: `${rank} of ${unknowns}`,
      residual: `${residuals.slice(0, 8).map(rough).join(', ')}${residuals.length > 8 ? ', ...' : ''} (2-norm)`,
      condition: cond === undefined ? undefined : `${rough(cond)} (2-norm)`,
      digits: describeDigits(fit),
    },
    [fit.digits !== undefined && asGiven, sensitivity].filter(Boolean).join(' '),
  );
  if (rank < unknowns) {
    const cause = s.length < unknowns ? 'there are fewer rows than unknowns' : 'the columns are linearly dependent';
    warn(`${cause}, so many solutions fit equally well; this is the shortest`);
  }
  checkTrust(fit, name);
}
