// Bundles lib/ into dist/. A few files load much faster than many.
import { chmodSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { build } from 'esbuild';
import { packageFile } from '../lib/call/package-root.js';

const ENTRIES = {
  index: 'lib/index.ts',
  lapack: 'lib/routines/lapack.ts',
  blas: 'lib/routines/blas.ts',
  io: 'lib/io/index.ts',
  lp: 'lib/lp/index.ts',
  'lp-worker': 'lib/lp/worker.ts',
  cli: 'lib/cli/main.ts',
};

// The generator owns dist/routines.
for (const name of readdirSync(packageFile('dist'))) {
  if (name !== 'routines') rmSync(packageFile('dist', name), { recursive: true });
}

await build({
  absWorkingDir: packageFile(),
  entryPoints: Object.fromEntries(Object.entries(ENTRIES).filter(([, source]) => existsSync(packageFile(source)))),
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  logLevel: 'warning',
});
if (existsSync(packageFile('dist', 'cli.js'))) chmodSync(packageFile('dist', 'cli.js'), 0o755);
