import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { BIN, cliJson, runCli, startCli } from '../support/cli';
import { folderMaker } from '../support/labels';
import { writeSmallRecording } from '../support/projects';
import { connect, startServer } from '../support/server';

const newFolder = folderMaker();
const cwd = newFolder();
/** A Node that reports an old Node-API, as Node 20 does. `npm run check:install` uses a real one. */
const command = [process.execPath, '--require', join(cwd, 'old-node.cjs'), BIN];
const project = 'home/projects/demo.gridtruth';

beforeAll(async () => {
  writeFileSync(command[2], `Object.defineProperty(process.versions, 'napi', { value: '9' });`);
  const { api, stop } = await startServer({ cwd });
  await api.call('project/create', { recording: await writeSmallRecording(join(cwd, 'street')) });
  await stop();
});

it('hands over to a newer Node, passing on output and status', async () => {
  expect(await cliJson(['inspect', 'street'], { cwd, command })).toHaveProperty('agents');
  expect(await runCli(['inspect', 'nothing'], { cwd, command })).toMatchObject({ status: 2 });
});

it('takes the newer Node with it, whether stopped or killed', async () => {
  await (await startServer({ cwd, command, project })).stop();
  expect(existsSync(join(cwd, `${project}-lock`))).toBe(false);
  const killed = await startServer({ cwd, command, project });
  await killed.kill();
  await (await startServer({ cwd, project })).stop();
});

function failingElectron() {
  const folder = newFolder();
  writeFileSync(
    join(folder, 'electron'),
    '#!/bin/sh\necho "libgtk-3.so.0: cannot open shared object file" >&2; exit 127',
  );
  chmodSync(join(folder, 'electron'), 0o755);
  return folder;
}

it.runIf(process.platform === 'linux').each([
  ['no display', '', /there is no display/],
  ['an Electron that cannot start', 'unused', /Electron stopped \(libgtk-3/],
])('with %s, says so in one line and serves the app', async (_what, DISPLAY, reason) => {
  const env = { DISPLAY, WAYLAND_DISPLAY: '', ELECTRON_OVERRIDE_DIST_PATH: failingElectron() };
  const started = startCli([project], { cwd, env });
  const { api, stop } = await connect(started);
  onTestFinished(stop);
  expect(await started.printed(/^No desktop window: .*\n/)).toMatch(reason);
  expect(await api.call('app/state')).toMatchObject({ desktop: false, project: { name: 'demo' } });
});
