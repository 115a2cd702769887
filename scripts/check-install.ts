// npm run check:install: installs Gridtruth from its tarball and from git (the last commit), and uses each.
// It does so with the system's Node and npm, not the project's. With a display, it opens the desktop app too.
import { expect } from '@playwright/test';
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { cliJson, startCli } from '../tests/support/cli';
import { canTrain, MODEL } from '../tests/support/detector';
import { writeSmallRecording } from '../tests/support/projects';
import { startServer } from '../tests/support/server';

const root = mkdtempSync(join(tmpdir(), 'gridtruth-install-'));

// A user's shell has none of what `npm run` adds.
process.env.PATH = process.env.PATH?.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);

const trains = await canTrain('starting the installed trainer');

const shell = (command: string, cwd = '.') =>
  execSync(command, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] }).trim();

async function check(name: string, source: string): Promise<void> {
  const cwd = join(root, name);
  mkdirSync(cwd);
  writeFileSync(join(cwd, 'package.json'), '{ "private": true }');
  shell(`npm install --no-audit --no-fund --loglevel=error "${source}"`, cwd);
  const options = { cwd, command: [join(cwd, 'node_modules/.bin/gridtruth')] };

  await cliJson(['demo', 'demo'], options);
  await cliJson(['run', 'demo', '--project', 'demo.gridtruth'], options);
  const { moving } = await cliJson(['evaluate', 'demo.gridtruth'], options);
  expect(moving.f1).toBeGreaterThan(0.5);

  const installed = join(cwd, 'node_modules/gridtruth');
  expect(readFileSync(join(installed, 'dist/licenses.md'), 'utf8')).toMatch(/onnxruntime-web [^#]*Microsoft[^#]*AS IS/);
  expect(readdirSync(join(installed, 'trainer/gridtruth_trainer'))).toContain('__main__.py');
  await writeSmallRecording(join(cwd, 'small'));
  const withModel = ['run', 'small', '--project', 'small.gridtruth', '--set', `detector=${MODEL}`];
  expect((await cliJson(withModel, options)).timings).toHaveProperty('Detector');
  if (trains) {
    const { steps } = await cliJson(['train', 'small.gridtruth', '--out', 'own.onnx', '--steps', '2'], options);
    expect(steps).toBe(2);
  }

  const server = await startServer({ ...options, project: 'demo.gridtruth' });
  try {
    expect(await (await fetch(server.url)).text()).toContain('<title>Gridtruth');
    expect((await server.api.call('scene/points', { first: 0, last: 0, limit: 100 })).agent.length).toBeGreaterThan(0);
  } finally {
    await server.stop();
  }

  const bare = startCli([], options);
  try {
    // Chromium makes this folder for a window's page.
    const hasWindow = () => existsSync(join(cwd, 'home/state/Local Storage'));
    if (process.env.DISPLAY) await expect.poll(hasWindow, { timeout: 300_000 }).toBe(true);
    else await bare.printed(/^http:/m);
  } finally {
    bare.child.kill('SIGINT');
  }
  expect((await bare.done).stderr.includes('No desktop window')).toBe(!process.env.DISPLAY);
  console.log(`From ${name}, under Node ${shell('node --version', cwd)}: all works; the demo's F1 is ${moving.f1}.`);
}

try {
  shell(`npm pack --loglevel=error --pack-destination "${root}"`);
  await check('tarball', join(root, readdirSync(root)[0]));
  await check('git', `git+${pathToFileURL(process.cwd())}#${shell('git rev-parse HEAD')}`);
} finally {
  rmSync(root, { recursive: true, force: true, maxRetries: 3 });
}
