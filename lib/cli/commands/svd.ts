import type { Command } from 'commander';
import { type SpectralAccuracy, svd } from '../../index.js';
import { epsOf } from '../../matrix/dtype.js';
import { examples, type InputFlags, type OutputFlags, svgPath, withInput, withOutput } from '../flags.js';
import { readOperand } from '../input.js';
import { checkOutput, emit, saveMatrix, saveText } from '../output.js';
import { plotSingularValues } from '../plot/singular-values.js';
import { withProgress } from '../progress.js';
import { describeMatrix, report, rough } from '../report.js';
import { accuracyOption, estimatedDigits, forProof, provedDigits } from '../spectrum-digits.js';

interface Flags extends InputFlags, OutputFlags {
  plot?: string;
  left?: string;
  right?: string;
  valuesOnly?: boolean;
  accuracy?: SpectralAccuracy;
}

export function addSvd(program: Command): void {
  const command = program
    .command('svd')
    .description('the singular values, and on request the vectors')
    .argument('<A>', 'a matrix')
    .option('--plot <file.svg>', 'draw the singular values', svgPath)
    .option('--left <file>', 'write U of A = U diag(s) Vt')
    .option('--right <file>', 'write Vt')
    .option('--values-only', 'leave the vectors out of --json')
    .addOption(accuracyOption());
  withInput(withOutput(command))
    .addHelpText(
      'after',
      examples(
        'svd A.csv --plot values.svg',
        'svd A.npy -o s.npy --left u.npy --right vt.npy',
        'svd A.csv --accuracy verified',
      ),
    )
    .action(run);
}

async function run(path: string, flags: Flags): Promise<void> {
  checkOutput(flags, flags.left, flags.right);
  const { matrix: a, name } = await readOperand(path, flags, { full: true });
  const vectors = flags.left || flags.right || (flags.json && !flags.valuesOnly) ? 'thin' : 'none';
  const result = await withProgress('Computing the singular values', () =>
    svd.async(forProof(a, flags.accuracy), { vectors, accuracy: flags.accuracy }),
  );
  const { u, s, vt, errorBounds } = result;
  const threshold = Math.max(a.rows, a.cols) * 2 * epsOf(a.dtype) * (s[0] ?? 0);
  const rank = s.filter((value) => value > threshold).length;

  if (flags.left && u) await saveMatrix(flags.left, u);
  if (flags.right && vt) await saveMatrix(flags.right, vt);
  if (flags.plot) await saveText(flags.plot, [plotSingularValues(s, { name, rank, threshold })]);
  await emit(flags, s, flags.valuesOnly ? { s, errorBounds } : result);
  report({
    matrix: describeMatrix(a),
    rank: `${rank} of ${s.length}${rank < s.length ? ` (values up to ${rough(threshold)} may be rounding errors)` : ''}`,
    condition: s[0] > 0 ? `${rough(s[0] / s[s.length - 1])} (2-norm)` : undefined,
    digits: errorBounds ? provedDigits([...s], errorBounds, a.dtype) : estimatedDigits([...s], a.dtype),
  });
}
