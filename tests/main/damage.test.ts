import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { cliJson, runCli } from '../support/cli';
import { folderMaker, trackOf } from '../support/labels';
import { flawsIn, patchOf, tracksIn, writeSmallRecording } from '../support/projects';
import { jobEnd, startServer } from '../support/server';
import { CAN_MOUNT, mountSmallDisk } from '../support/small-disk';
import { soak } from '../support/soak';

const newFolder = folderMaker();
const template = newFolder();
const recording = join(template, 'street');
const sound = join(template, 'p.gridtruth');

beforeAll(async () => {
  await writeSmallRecording(recording);
  await cliJson(['run', recording, '--project', sound]);
});

function copyProject(to: (name: string) => string) {
  for (const name of ['p.gridtruth', 'p.gridtruth.cache']) cpSync(join(template, name), to(name), { recursive: true });
}

/** An environment in which every thread of the product first runs `code`. */
function preloading(code: string) {
  const file = join(newFolder(), 'preload.cjs');
  writeFileSync(file, code);
  return { NODE_OPTIONS: `--require ${JSON.stringify(file)}` };
}

const lastLine = (text: string) => text.trim().split('\n').at(-1);

it('loses nothing when runs, edits and exports are killed', async () => {
  const report = await soak(newFolder(), 4, 1);
  expect(report.kills).toEqual({ edit: 2, run: 1, export: 1 });
});

it('heals a cache whose files are cut short, overwritten or changed by a bit', async () => {
  const cwd = newFolder();
  copyProject((name) => join(cwd, name));
  const cache = join(cwd, 'p.gridtruth.cache');
  const corrupt = () =>
    readdirSync(cache, { recursive: true, encoding: 'utf8' })
      .map((name) => join(cache, name))
      .filter((file) => statSync(file).isFile())
      .map((file, index) => {
        const bytes = readFileSync(file);
        bytes[bytes.length >> 1] ^= 4;
        if (index % 3 === 0) truncateSync(file, bytes.length >> 1);
        else writeFileSync(file, index % 3 === 1 ? bytes : 'not a tile');
      });
  const sceneOf = async () => {
    const { api, stop } = await startServer({ cwd, project: 'p.gridtruth' });
    const window = { column: -100, row: -100, columns: 200, rows: 200, step: 1 };
    return Promise.all([
      api.call('scene/background', { window }),
      api.call('scene/observation', { frame: 5, window }),
      api.call('scene/dynamics', { frame: 5 }),
    ]).finally(stop);
  };

  const scene = await sceneOf();
  expect(corrupt().length).toBeGreaterThan(10);
  expect(await sceneOf()).toEqual(scene);
  corrupt();
  await cliJson(['run', recording, '--project', 'p.gridtruth'], { cwd });
  expect(await tracksIn(join(cwd, 'p.gridtruth'))).toEqual(await tracksIn(sound));
});

it('reports a crashed worker, keeps the project, and runs again without a restart', async () => {
  const cwd = newFolder();
  cpSync(sound, join(cwd, 'p.gridtruth'));
  const trigger = join(cwd, 'crash');
  writeFileSync(trigger, '');
  const env = preloading(`
    const { isMainThread } = require('node:worker_threads');
    if (!isMainThread && require('node:fs').existsSync(${JSON.stringify(trigger)})) setTimeout(() => process.exit(9), 50);`);
  const { api, stop } = await startServer({ cwd, project: 'p.gridtruth', env });
  onTestFinished(stop);

  await api.call('run/start', {});
  expect(await jobEnd(api)).toMatchObject({
    status: 'failed',
    error: expect.stringMatching(/^A worker thread crashed[^\n]*$/),
  });
  expect(readFileSync(join(cwd, 'p.gridtruth')).equals(readFileSync(sound))).toBe(true);
  rmSync(trigger);
  await api.call('run/start', {});
  expect(await jobEnd(api)).toMatchObject({ status: 'done' });
  expect(await tracksIn(join(cwd, 'p.gridtruth'))).toEqual(await tracksIn(sound));
});

it('makes no network request', async () => {
  const cwd = newFolder();
  const log = join(cwd, 'connections');
  const env = preloading(`
    const refuse = (...args) => {
      require('node:fs').appendFileSync(${JSON.stringify(log)}, JSON.stringify(args));
      throw new Error('no network');
    };
    require('node:net').Socket.prototype.connect = require('node:dgram').Socket.prototype.send = refuse;`);
  cpSync(sound, join(cwd, 'p.gridtruth'));
  const { api, stop, url } = await startServer({ cwd, project: 'p.gridtruth', env });
  onTestFinished(stop);
  await api.call('run/start', {});
  expect(await jobEnd(api)).toMatchObject({ status: 'done' });
  await cliJson(['export', 'p.gridtruth', '--format', 'csv', '--out', 'labels.csv'], { cwd, env });
  expect(existsSync(log)).toBe(false);

  // The watch itself works: a queue that the user names is a request.
  await runCli(['worker', '--queue', `redis://${new URL(url).host}`], { cwd, env });
  expect(existsSync(log)).toBe(true);
});

describe.runIf(CAN_MOUNT)('on a real file system', () => {
  async function projectOnDisk() {
    const folder = newFolder();
    const disk = await mountSmallDisk(folder);
    copyProject(disk.outside);
    const project = join(folder, 'p.gridtruth');
    const exportArgs = ['export', project, '--format', 'csv', '--out', join(folder, 'labels.csv')];
    const untouched = () => readFileSync(disk.outside('p.gridtruth')).equals(readFileSync(sound));
    return { disk, folder, project, exportArgs, untouched };
  }

  it('says that the disk is full, loses nothing, and carries on once there is room', async () => {
    const { disk, project, exportArgs, untouched } = await projectOnDisk();
    disk.fill();
    const run = ['run', recording, '--project', project];
    for (const args of [[...run, '--set', 'cellSize=0.3'], run, exportArgs]) {
      const { status, stderr } = await runCli(args, disk);
      expect([status, lastLine(stderr)]).toEqual([1, expect.stringMatching(/^error: \/.*: the disk is full/)]);
    }
    expect(readdirSync(disk.outside('')).sort()).toEqual(['filler', 'p.gridtruth', 'p.gridtruth.cache']);

    const { api, stop } = await startServer({ ...disk, cwd: newFolder(), project });
    onTestFinished(stop);
    const drawn = trackOf('drawn', [{}]);
    const change = {
      revision: (await api.call('app/state')).project?.history.revision ?? NaN,
      patch: patchOf([drawn]),
    };
    disk.fill();
    await expect(api.call('labels/change', change)).rejects.toThrow(/p\.gridtruth: the disk is full/);
    expect(untouched()).toBe(true);
    disk.makeRoom();
    await api.call('labels/change', change);

    const copy = join(newFolder(), 'copy.gridtruth');
    cpSync(disk.outside('p.gridtruth'), copy);
    expect(await tracksIn(copy)).toContainEqual(drawn);
    expect(flawsIn(copy)).toEqual([]);
  });

  it('exports grids from a read-only folder that has no cache', async () => {
    const { disk, project } = await projectOnDisk();
    rmSync(disk.outside('p.gridtruth.cache'), { recursive: true });
    disk.makeReadOnly();
    const out = join(newFolder(), 'grids');
    await cliJson(['export', project, '--format', 'grids', '--out', out], disk);
    expect(readdirSync(join(out, 'frames'))).toHaveLength(20);
  });

  it('reads a project in a read-only folder, and says why it cannot write there', async () => {
    const { disk, project, exportArgs, untouched } = await projectOnDisk();
    disk.makeReadOnly();
    for (const args of [['run', recording, '--project', project], ['serve', project], exportArgs]) {
      const { status, stderr } = await runCli(args, disk);
      expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: \/.*read-only.*\n$/)]);
    }
    const out = join(newFolder(), 'labels.csv');
    await cliJson([...exportArgs.slice(0, -1), out], disk);
    expect([existsSync(out), untouched()]).toEqual([true, true]);
  });
});
