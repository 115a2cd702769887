import { defineConfig } from '@playwright/test';
import { LAUNCH_OPTIONS } from './tests/support/chromium.js';

export default defineConfig({
  workers: 2,
  reporter: 'list',
  forbidOnly: true,
  // Generous, so that a busy machine fails no test: speed is the benchmarks' business.
  timeout: 300_000,
  expect: { timeout: 60_000 },
  use: { viewport: { width: 1280, height: 720 }, actionTimeout: 60_000, screenshot: 'only-on-failure' },
  projects: [
    { name: 'browser', testDir: 'tests/browser', use: { launchOptions: LAUNCH_OPTIONS } },
    { name: 'desktop', testDir: 'tests/desktop', workers: 1 },
  ].map((project) => ({ ...project, testMatch: '*.spec.ts' })),
});
