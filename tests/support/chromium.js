import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** WebGL without a GPU, in Electron. */
const SOFTWARE_GL = ['--use-angle=swiftshader', '--ignore-gpu-blocklist', '--enable-unsafe-swiftshader'];

/** The system's Chromium if there is one, or else Playwright's own. */
export const LAUNCH_OPTIONS = {
  executablePath: (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync),
  // As the app runs where there is no GPU: only WebGL is emulated. Ignoring the blocklist would draw the whole page
  // through the emulator too, at several times the cost.
  args: ['--enable-unsafe-swiftshader'],
};

/** Electron 25's threads can hang as they end while they compile in the background. Current Electrons need no flag. */
export const TEST_ELECTRON_FLAGS = [...SOFTWARE_GL, '--js-flags=--no-concurrent-recompilation'];
