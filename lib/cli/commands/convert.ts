import { type Command, Option } from 'commander';
import { fileTypeOf } from '../../io/extensions.js';
import { usageError } from '../failure.js';
import { delimiter, examples, type InputFlags, type OutputFlags, withInput, withOutput } from '../flags.js';
import { readInput } from '../input.js';
import { checkOutput, emit } from '../output.js';
import { describeMatrix, note, report } from '../report.js';

interface Flags extends InputFlags, OutputFlags {
  keepNames?: boolean;
  toDelimiter?: string;
  toDecimal?: '.' | ',';
}

export function addConvert(program: Command): void {
  const command = program
    .command('convert')
    .description('write a matrix in another format, with every number kept exactly')
    .argument('<from>', 'the file to read')
    .argument('[to]', 'the file to write, as -o')
    .option('--keep-names', 'write the names of rows and columns too (CSV)')
    .option('--to-delimiter <char>', 'the character to write between cells (CSV)', delimiter)
    .addOption(new Option('--to-decimal <mark>', 'the decimal mark to write (CSV)').choices(['.', ',']));
  withInput(withOutput(command))
    .addHelpText('after', examples('convert A.mtx A.npy', 'convert export.csv clean.csv.gz', 'convert A.npy --to mtx'))
    .action(run);
}

async function run(from: string, to: string | undefined, given: Flags): Promise<void> {
  if (to !== undefined && given.output !== undefined) throw usageError('name the file to write only once');
  const flags = { ...given, output: to ?? given.output };
  checkOutput(flags);
  const isCsv = (flags.to ?? fileTypeOf(flags.output ?? '').format ?? 'csv') === 'csv';
  if (!isCsv && (flags.keepNames || flags.toDelimiter || flags.toDecimal)) {
    throw usageError('--keep-names, --to-delimiter and --to-decimal are for CSV only');
  }
  const { matrix, columnNames, rowNames } = await readInput(from, flags);
  const names = flags.keepNames ? { columnNames, rowNames } : {};
  await emit(flags, matrix, matrix, { ...names, delimiter: flags.toDelimiter, decimal: flags.toDecimal });
  if (!flags.keepNames && (columnNames || rowNames))
    note('wrote the numbers only; --keep-names keeps the names in CSV');
  report({ matrix: describeMatrix(matrix) });
}
