import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

/** WebGL without a GPU. */
export const SOFTWARE_GL = ['--use-angle=swiftshader', '--ignore-gpu-blocklist', '--enable-unsafe-swiftshader'];

/** The system's Chromium if there is one, or else Playwright's own. */
export const LAUNCH_OPTIONS = {
  executablePath: (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync),
  args: SOFTWARE_GL,
};
