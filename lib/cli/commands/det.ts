import type { Command } from 'commander';
import type { Complex } from '../../arrays.js';
import { det, LapackError, slogdet, solve } from '../../index.js';
import type { Table } from '../../io/options.js';
import { epsOf } from '../../matrix/dtype.js';
import { examples, type InputFlags, type OutputFlags, withInput, withOutput } from '../flags.js';
import { onesFor, readOperand } from '../input.js';
import { checkOutput, emit } from '../output.js';
import { withProgress } from '../progress.js';
import { describeMatrix, report, rough, warn } from '../report.js';

const SMALLEST_NORMAL = 2 ** -1022;

export function addDet(program: Command): void {
  const command = program
    .command('det')
    .description('the determinant')
    .argument('<A>', 'a square matrix')
    .option('--log', 'give the sign and the natural logarithm of the modulus');
  withInput(withOutput(command)).addHelpText('after', examples('det A.csv', 'det A.mtx --log')).action(run);
}

async function run(path: string, flags: InputFlags & OutputFlags & { log?: boolean }): Promise<void> {
  checkOutput(flags);
  const { matrix: a } = await readOperand(path, flags, { square: '' });
  const factored = <R>(work: () => Promise<R>): Promise<R> => withProgress('Factoring', work);
  if (flags.log) {
    const result = await factored(() => slogdet.async(a));
    await emit(flags, [[result.sign, result.logAbs]], result, { columnNames: ['sign', 'logAbs'] });
  } else {
    const value = await factored(() => det.async(a));
    await emit(flags, [value], value);
    const size = typeof value === 'number' ? Math.abs(value) : Math.hypot(value.re, value.im);
    if (!(size >= SMALLEST_NORMAL && size < Infinity)) warnOfRange(await factored(() => slogdet.async(a)));
  }
  const rcond = await factored(() => reciprocalCondition(a));
  report({ matrix: describeMatrix(a), condition: `${rough(1 / rcond)} (1-norm estimate, after scaling)` });
  if (rcond < 2 * epsOf(a.dtype)) {
    warn(
      'the matrix is singular or too ill-conditioned to tell: rounding errors may be all that the determinant shows',
    );
  }
}

function warnOfRange({ sign, logAbs }: { sign: number | Complex; logAbs: number }): void {
  if (logAbs === -Infinity) return;
  const whole = Math.floor(logAbs / Math.LN10);
  // Rounding may carry into the exponent.
  const [mantissa, carry] = Math.exp(logAbs - whole * Math.LN10)
    .toExponential(3)
    .split('e');
  const power = whole + Number(carry);
  const size = `${mantissa}e${power < 0 ? '' : '+'}${power}`;
  const value = typeof sign === 'number' ? `${sign < 0 ? '-' : ''}${size}` : `${size} in modulus`;
  warn(`the determinant is about ${value}, beyond the range of a double; --log gives its logarithm`);
}

async function reciprocalCondition(a: Table['matrix']): Promise<number> {
  try {
    return (await solve.async(a, onesFor(a), { onIllConditioned: 'return' })).rcond;
  } catch (error) {
    if (error instanceof LapackError && (error.code === 'ERR_SINGULAR' || error.code === 'ERR_NON_FINITE'))
      return error.rcond ?? 0;
    throw error;
  }
}
