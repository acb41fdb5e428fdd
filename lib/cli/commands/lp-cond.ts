import { type Command, InvalidArgumentError, Option } from 'commander';
import { sourceName } from '../../io/source.js';
import { counted, printable } from '../../io/wording.js';
import type { LpProgress } from '../../lp/index.js';
import { count, examples, type OutputFlags, withOutput } from '../flags.js';
import { sourceOf } from '../input.js';
import { checkOutput, emit } from '../output.js';
import { withProgress } from '../progress.js';
import { note, report, rough } from '../report.js';

interface Flags extends OutputFlags {
  format?: 'fixed' | 'free';
  uncertainty?: number;
  threads?: number;
  maxBytes?: number;
}

const QUANTITIES = ['cond', 'rhoP', 'rhoD', 'norm'] as const;
const STAGES = { rhoP: 'Distance to primal infeasibility', rhoD: 'Distance to dual infeasibility' };

function tolerance(text: string): number {
  if (text.trim() !== '' && Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError('It must be a number from 0, such as 1e-6.');
}

export function addLpCond(program: Command): void {
  const command = program
    .command('lp-cond')
    .description('proved bounds on the condition number of a linear program')
    .argument('<model>', 'an MPS file')
    .option('--uncertainty <tolerance>', 'the relative error that A, b and c may have', tolerance)
    .option('--threads <n>', 'the most worker threads to use', count)
    .addOption(new Option('--format <format>', 'the kind of MPS').choices(['fixed', 'free']))
    .option('--max-bytes <n>', 'the most bytes to read or decompress', count);
  withOutput(command)
    .addHelpText('after', examples('lp-cond model.mps', 'lp-cond model.mps.gz --uncertainty 1e-6 --json'))
    .action(run);
}

async function run(path: string, flags: Flags): Promise<void> {
  checkOutput(flags);
  const { explainCondition, lpCondition, readMps } = await import('../../lp/index.js');
  const { format, maxBytes, uncertainty, threads } = flags;
  const source = sourceOf(path);
  const lp = await readMps(source, { format, maxBytes });
  for (const notice of lp.notices) note(`${sourceName(source)}: ${notice}`);

  let latest: LpProgress | undefined;
  const onProgress = (progress: LpProgress): void => {
    latest = progress;
  };
  const result = await withProgress(
    () => (latest ? `${STAGES[latest.stage]}: ${latest.done} of ${latest.total} programs` : 'Starting the solver'),
    () => lpCondition(lp, { uncertainty, threads, onProgress }),
  );
  const bounds = QUANTITIES.map((key) => [result[key].lower, result[key].upper]);
  await emit(flags, bounds, result, { rowNames: QUANTITIES, columnNames: ['lower', 'upper'] });

  const about = (key: (typeof QUANTITIES)[number]): string =>
    [...new Set([result[key].lower, result[key].upper].map(rough))].join(' to ');
  report(
    {
      program: `${lp.name && `${printable(lp.name)}: `}${counted(lp.b.length, 'row')}, ${counted(lp.c.length, 'variable')}`,
      rhoP: `${about('rhoP')} (the distance to primal infeasibility)`,
      rhoD: `${about('rhoD')} (the distance to dual infeasibility)`,
      norm: `${about('norm')} (the size of the data)`,
    },
    explainCondition(result),
  );
}
