#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { packageFile } from '../backend/package-root.js';
import { addCond } from './commands/cond.js';
import { addConvert } from './commands/convert.js';
import { addDet } from './commands/det.js';
import { addEig } from './commands/eig.js';
import { addInfo } from './commands/info.js';
import { addInv } from './commands/inv.js';
import { addLpCond } from './commands/lp-cond.js';
import { addLstsq } from './commands/lstsq.js';
import { addSolve } from './commands/solve.js';
import { addSvd } from './commands/svd.js';
import { fail } from './failure.js';
import { examples } from './flags.js';

const { version } = JSON.parse(readFileSync(packageFile('package.json'), 'utf8')) as { version: string };

const NOTES = `
Files are CSV or other delimited text, .xlsx, Matrix Market, .npy, .npz, .mat or
JSON, gzipped or not; - is standard input. Results go to standard output, and
reports to standard error.
Exit status: 0 done, 1 no trustworthy answer, 2 bad usage or input.
`;

const program = new Command('lapack-native')
  .description('Linear algebra on files, with the number of digits that can be trusted.')
  .version(version)
  .exitOverride()
  .showHelpAfterError('Add --help for the options and some examples.')
  .addHelpText(
    'after',
    NOTES + examples('solve A.mtx b.csv -o x.csv', 'lstsq data.csv --target y', 'svd A.npy --plot s.svg', 'help solve'),
  );

for (const add of [addSolve, addLstsq, addInv, addDet, addCond, addEig, addSvd, addLpCond, addConvert, addInfo]) {
  add(program);
}

// A reader that has seen enough, such as `head`, is no failure. Nor is a report that nobody reads.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') fail(error, 'standard output');
  process.exit();
});
process.stderr.on('error', () => {});

program.parseAsync().catch(fail);
