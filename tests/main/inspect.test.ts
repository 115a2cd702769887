import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { writeDemo } from '../../src-worker/simulator';
import { binOf, pcdOf, put, textOf } from '../formats/support/demo';
import { cliJson, runCli } from '../support/cli';
import { folderMaker } from '../support/labels';
import { startServer, type Server } from '../support/server';

const newFolder = folderMaker();
const cwd = newFolder();
let server: Server;

beforeAll(async () => {
  await writeDemo(join(cwd, 'demo'), { duration: 0.5, sparse: true });
  server = await startServer({ cwd });
});
afterAll(() => server.stop());

describe('inspect', () => {
  it('counts a cloud’s finite points and finds their centroid', async () => {
    put(cwd, 'a.pcd', pcdOf([1, 2, 3, NaN, 0, 0, 3, 4, 5]));
    expect(await cliJson(['inspect', 'a.pcd'], { cwd })).toMatchObject({
      type: 'cloud',
      points: 2,
      centroid: [2, 3, 4],
    });
  });

  it('gives one message and status 2 for a truncated cloud', async () => {
    const path = put(cwd, 'cut.bin', binOf([1, 2, 3, 4, 5, 6]).subarray(0, 30));
    const { status, stdout, stderr } = await runCli(['inspect', path]);
    expect([status, stdout, stderr.trim().split('\n')]).toEqual([
      2,
      '',
      [expect.stringContaining('cut.bin: is truncated')],
    ]);
  });

  it('lists a recording’s agents and reference, with warnings on standard error', async () => {
    const manifest = JSON.parse(textOf(cwd, 'demo/recording.json'));
    manifest.agents[3].timeOffset = 60;
    const path = put(cwd, 'demo/late.json', manifest);
    expect(await cliJson(['inspect', path])).toMatchObject({
      agents: ['roadside', 'car-1', 'car-2', 'car-3'].map((id) => ({ id, scans: 5 })),
      warnings: [expect.stringContaining('car-3 does not overlap in time')],
    });
    const { status, stdout, stderr } = await runCli(['inspect', path]);
    expect([status, stdout, stderr]).toEqual([
      0,
      expect.stringMatching(/Read \d+ boxes in \d+ tracks.* and skipped none/),
      expect.stringMatching(/^warning: car-3/),
    ]);
  });

  it('says what it read and skipped of labels, and checks them against a recording', async () => {
    put(
      cwd,
      'mine.csv',
      'time,track,class,x,y,z,length,width,height,yaw\n0,1,bus,0,0,30,9,2,3,0\n0,2,car,0,0,0,0,0,0,0\n',
    );
    expect(await cliJson(['inspect', 'mine.csv', '--recording', 'demo'], { cwd })).toMatchObject({
      type: 'labels',
      boxes: 1,
      classes: { bus: 1 },
      skipped: [{ reason: 'without a size', count: 1 }],
      warnings: [expect.stringContaining('contain no points')],
    });
  });

  it('describes a project that is open elsewhere', async () => {
    const { path } = await server.api.call('project/create', {
      recording: join(cwd, 'demo'),
      path: join(cwd, 'a.gridtruth'),
      agents: ['car-2'],
    });
    expect(await cliJson(['inspect', path])).toMatchObject({
      type: 'project',
      run: null,
      agents: [{ id: 'car-2', scans: 5 }],
    });
  });
});

describe('the form’s routes', () => {
  const outside = newFolder();
  put(outside, 'scans/0.bin', binOf([1, 2, 3]));
  const manifest = (scans: string) => ({ version: 1 as const, agents: [{ id: 'a', scans, rate: 10 }] });

  it('neither read nor write outside what the user chose', async () => {
    const [foreign, own] = [manifest(join(outside, 'scans')), manifest(join(cwd, 'demo/car-1/scans'))];
    const refused = { status: 403 };
    await expect(server.api.call('draft/overlay', { manifest: foreign, share: 0 })).rejects.toMatchObject(refused);
    await expect(
      server.api.call('draft/save', { file: join(cwd, 'new.json'), manifest: foreign }),
    ).rejects.toMatchObject(refused);
    await expect(
      server.api.call('draft/save', { file: join(outside, 'new.json'), manifest: own }),
    ).rejects.toMatchObject(refused);
    await expect(server.api.call('draft/save', { file: join(cwd, 'a.pcd'), manifest: own })).rejects.toThrow(
      'must end in .json',
    );
    expect([cwd, outside].filter((folder) => existsSync(join(folder, 'new.json')))).toEqual([]);
  });

  it('follow the paths that a chosen recording.json has already', async () => {
    const draft = await server.api.call('draft/open', {
      path: put(cwd, 'far/recording.json', manifest(join(outside, 'scans'))),
    });
    const { clouds } = await server.api.call('draft/overlay', { ...draft, share: 0 });
    expect([...clouds[0].low]).toEqual([1, 2, 3]);
  });
});
