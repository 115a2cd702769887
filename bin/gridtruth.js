#!/usr/bin/env node
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';

if (existsSync(new URL('../dist/launcher.cjs', import.meta.url))) {
  createRequire(import.meta.url)('../dist/launcher.cjs');
} else {
  console.error('error: Gridtruth is not built. Run "npm run build" in its folder.');
  process.exitCode = 1;
}
