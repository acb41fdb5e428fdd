import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/install/*.test.ts'],
    globalSetup: 'test/install/prepare.ts',
    // The default would leave one of two cores idle.
    maxWorkers: 2,
    reporters: 'verbose',
    // Some compile the addon.
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
});
