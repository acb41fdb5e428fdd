import type { Command } from 'commander';
import { backend } from '../../index.js';
import { backendWarnings } from '../backend-warnings.js';
import { UNTRUSTED } from '../failure.js';
import { examples } from '../flags.js';
import { repairedRoutines, reportedFaults, unrepairedFaults } from '../known-faults.js';
import { print, printJson } from '../output.js';
import { withProgress } from '../progress.js';
import { tabulate, warn } from '../report.js';
import { selfCheck } from '../self-check.js';

const NAMES = { openblas: 'OpenBLAS', mkl: 'Intel MKL', other: 'another LAPACK' };
const SOURCES = { env: 'named by LAPACK_NATIVE_BACKEND', system: 'from the system', bundled: 'bundled' };

export function addInfo(program: Command): void {
  program
    .command('info')
    .description('show the LAPACK in use, and check its arithmetic')
    .option('--json', 'print it as JSON')
    .addHelpText('after', examples('info', 'LAPACK_NATIVE_BACKEND=system lapack-native info --json'))
    .action(run);
}

async function run({ json }: { json?: boolean }): Promise<void> {
  const about = backend();
  const { checks, failed } = await withProgress('Checking the arithmetic', selfCheck);
  const warnings = [
    ...backendWarnings(about, process.env.OPENBLAS_CORETYPE),
    ...reportedFaults(about),
    ...unrepairedFaults(),
  ];
  const repaired = repairedRoutines();
  if (json)
    await printJson({ ...about, selfCheck: { passed: failed.length === 0, checks, failed }, repaired, warnings });
  else {
    const table = tabulate({
      backend: `${`${NAMES[about.name]} ${about.version}`.trim()}, ${SOURCES[about.source]}`,
      LAPACK: about.lapackVersion,
      kernel: about.kernel || undefined,
      'own kernels': about.simd,
      threads: String(about.threads),
      threading: about.threading,
      repaired: repaired.join(' ') || undefined,
      libraries: about.libraries.join(`\n${' '.repeat('own kernels  '.length)}`),
      Node: `${process.versions.node} on ${process.platform} ${process.arch}`,
      'self-check': failed.length === 0 ? `passed (${checks} checks)` : `FAILED (${failed.length} of ${checks} checks)`,
    });
    await print([`${table}\n`]);
  }
  for (const warning of warnings) warn(warning);
  if (failed.length === 0) return;
  warn(`this backend computes wrong results in: ${failed.join('; ')}. Choose another with LAPACK_NATIVE_BACKEND`);
  process.exitCode = UNTRUSTED;
}
