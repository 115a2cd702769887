import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    // The default spares a core, which is half of a small machine.
    maxWorkers: availableParallelism(),
    globalSetup: 'scripts/bundle-node.js',
    setupFiles: 'tests/support/seed.ts',
    // Generous, so that a busy machine fails no test: speed is the benchmarks' business.
    testTimeout: 300_000,
    hookTimeout: 300_000,
  },
});
