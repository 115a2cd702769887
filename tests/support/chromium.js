import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** WebGL without a GPU, in Electron. */
export const SOFTWARE_GL = ['--use-angle=swiftshader', '--ignore-gpu-blocklist', '--enable-unsafe-swiftshader'];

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
