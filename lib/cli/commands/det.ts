import { type Command, Option } from 'commander';
import type { Complex } from '../../arrays.js';
import { type DetOptions, det, LapackError, slogdet, solve, type VerifiedSlogdet } from '../../index.js';
import type { Table } from '../../io/options.js';
import { digitsOf } from '../../linalg/linear/solve/result.js';
import { epsOf } from '../../matrix/dtype.js';
import { examples, type InputFlags, type OutputFlags, withInput, withOutput } from '../flags.js';
import { readOperand } from '../input.js';
import { checkOutput, emit } from '../output.js';
import { withProgress } from '../progress.js';
import { describeMatrix, report, rough, warn } from '../report.js';
import { onesFor } from '../right-side.js';

const SMALLEST_NORMAL = 2 ** -1022;
const EXACTLY_ZERO = 'all (the matrix is proved singular)';

export function addDet(program: Command): void {
  const command = program
    .command('det')
    .description('the determinant')
    .argument('<A>', 'a square matrix')
    .option('--log', 'give the sign and the natural logarithm of the modulus')
    .addOption(new Option('--accuracy <level>', 'verified proves the digits').choices(['auto', 'verified']));
  withInput(withOutput(command))
    .addHelpText('after', examples('det A.csv', 'det A.mtx --log', 'det A.csv --accuracy verified'))
    .action(run);
}

type Flags = InputFlags & OutputFlags & DetOptions & { log?: boolean };

async function run(path: string, flags: Flags): Promise<void> {
  checkOutput(flags);
  const { matrix: a } = await readOperand(path, flags, { square: '', reorder: true });
  const { accuracy } = flags;
  const factored = <R>(work: () => Promise<R>): Promise<R> => withProgress('Factoring', work);
  let proved = 'at least 14 (proved)';
  if (flags.log) {
    const result = await factored(() => slogdet.async(a, { accuracy }));
    if ('errorBound' in result) proved = describeLogError(result);
    await emit(flags, [[result.sign, result.logAbs]], result, { columnNames: ['sign', 'logAbs'] });
  } else {
    const value = await factored(() => det.async(a, { accuracy }));
    await emit(flags, [value], value);
    const size = typeof value === 'number' ? Math.abs(value) : Math.hypot(value.re, value.im);
    if (accuracy === 'verified') proved = size === 0 ? EXACTLY_ZERO : proved;
    else if (!(size >= SMALLEST_NORMAL && size < Infinity)) warnOfRange(await factored(() => slogdet.async(a)));
  }
  if (accuracy === 'verified') return report({ matrix: describeMatrix(a), digits: proved });
  const rcond = await factored(() => reciprocalCondition(a));
  report({
    matrix: describeMatrix(a),
    condition: `${rough(1 / rcond)} (1-norm estimate, after scaling)`,
    digits: `about ${digitsOf((a.rows * epsOf(a.dtype)) / rcond, a.dtype)} (an estimate; --accuracy verified proves 14)`,
  });
  if (rcond < 2 * epsOf(a.dtype)) {
    warn(
      'the matrix is singular or too ill-conditioned to tell: rounding errors may be all that the determinant shows',
    );
  }
}

function describeLogError({ logAbs, errorBound }: VerifiedSlogdet): string {
  if (logAbs === -Infinity) return EXACTLY_ZERO;
  // Rounded up, so that what is printed is a bound too.
  return `${digitsOf(errorBound, 'float64')} (logAbs errs by at most ${rough(1.05 * errorBound)}, proved)`;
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
