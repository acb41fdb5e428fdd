import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(`lib/${path}`, import.meta.url));

export default defineConfig({
  resolve: {
    // Tests import the package by name and get its source. Child processes get the built package.
    alias: [
      { find: /^lapack-native$/, replacement: source('index.ts') },
      { find: /^lapack-native\/(lapack|blas)$/, replacement: source('routines/$1.ts') },
      { find: /^lapack-native\/(io|lp)$/, replacement: source('$1/index.ts') },
    ],
  },
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/install/**'],
    pool: 'forks',
    isolate: false,
    // The default leaves one core idle, which is half of a small machine.
    maxWorkers: Math.min(availableParallelism(), 8),
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
