import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { readCloud } from '../../src-formats/clouds';
import * as tables from '../../src-formats/layouts/nuscenes/tables';
import { openRecording, readReference } from '../../src-formats/recordings';
import { folderMaker } from '../support/labels';
import { writeDair, writeOpv2v, writeTumtraf, writeV2v4real } from './support/cooperative';
import {
  aboutZ,
  expectAgents,
  expectDemo,
  makeDemo,
  pcdOf,
  put,
  shift,
  textOf,
  times,
  type Demo,
  type Matrix,
} from './support/demo';
import { unbroken, writeKittiOdometry, writeKittiRaw, writeKittiTracking } from './support/kitti';
import { keyFrames, writeNuscenes, writeSustech } from './support/single-vehicle';

const newFolder = folderMaker();
let demo: Demo;
beforeAll(async () => void (demo = await makeDemo(newFolder())));

function written(write: (root: string) => void) {
  const root = newFolder();
  write(root);
  return root;
}

const expectSameWorld = (toDemo: Matrix) =>
  toDemo.flat().forEach((value, i) => expect(value).toBeCloseTo(shift(0, 0, 0).flat()[i], 2));

describe('KITTI', () => {
  it('opens a raw drive from the root, the day or the drive', async () => {
    const root = written((folder) => writeKittiRaw(demo, folder));
    const { recording, reference } = await expectDemo(root, [demo.cars[0]], unbroken(demo));
    expect(recording).toMatchObject({
      layout: 'KITTI raw',
      path: join(root, '2011_09_26/2011_09_26_drive_0001_sync'),
      warnings: [],
    });
    expect(recording.agents[0].scans[0].time).toBe(demo.cars[0][0].time);
    expect(reference?.region).toEqual([{ agent: 'car', range: 70, azimuth: [-40, 40] }]);
    expect(await openRecording(join(root, '2011_09_26'))).toEqual(recording);
  });

  it('keeps frames in step when a scan is missing, and counts its boxes as skipped', async () => {
    const root = written((folder) => writeKittiRaw(demo, folder));
    rmSync(join(root, '2011_09_26/2011_09_26_drive_0001_sync/velodyne_points/data/0000000003.bin'));
    const others = <T>(items: T[]) => items.filter((_, i) => i !== 3);
    const { reference } = await expectDemo(root, [others(demo.cars[0])], others(unbroken(demo)));
    expect(reference?.skipped).toEqual([
      { reason: expect.stringContaining('no scan'), count: unbroken(demo)[3].length },
    ]);
  });

  it('names the calibration that is a download of its own', async () => {
    const root = written((folder) => writeKittiRaw(demo, folder));
    rmSync(join(root, '2011_09_26/calib_imu_to_velo.txt'));
    await expect(openRecording(root)).rejects.toThrow(/2011_09_26.calib_imu_to_velo.txt: no such file/);
  });

  it('asks which tracking sequence, and opens one by its name or its folder', async () => {
    const root = written((folder) => ['0003', '0011'].forEach((name) => writeKittiTracking(demo, folder, name)));
    await expect(openRecording(root)).rejects.toMatchObject({
      name: 'InputError',
      choices: [{ path: `${root}#0003` }, { path: `${root}#0011` }],
    });
    await expect(openRecording(`${root}#0004`)).rejects.toThrow('holds 2 recordings, none named 0004');
    const { recording } = await expectDemo(`${root}#0011`, [demo.cars[0]], demo.frames);
    expect((await openRecording(join(root, 'velodyne/0011'))).agents).toEqual(recording.agents);
  });

  it.each([false, true])(
    'turns odometry’s camera poses into the LiDAR’s, z up (SemanticKITTI: %s)',
    async (semantic) => {
      const recording = await openRecording(written((folder) => writeKittiOdometry(demo, folder, semantic)));
      await expectAgents(recording, [demo.cars[0]]);
      expect(recording.agents[0].scans[0].pose.qw ** 2).toBeCloseTo(1);
      const { classes } = await readCloud(recording.agents[0].scans[2].source);
      expect(classes && [...classes.subarray(0, 3)]).toEqual(semantic ? [40, 252, 40] : undefined);
    },
  );
});

describe('DAIR-V2X', () => {
  it.each([
    ['sides', 'DAIR-V2X-C'],
    ['world', 'DAIR-V2X-C'],
    ['sequential', 'V2X-Seq'],
  ] as const)('corrects the roadside unit and reads the labels: %s', async (kind, layout) => {
    const root = written((folder) => writeDair(demo, folder, kind));
    const { recording, reference, toDemo } = await expectDemo(root, [demo.roadside, demo.cars[0]], demo.frames);
    expectSameWorld(toDemo);
    expect(recording.layout).toBe(layout);
    expect(reference?.skipped.map(({ count }) => count)).toEqual(kind === 'sides' ? [12, 12] : []);
  });

  it('pairs batches by the cooperative index, not by their numbers', async () => {
    const root = written((folder) => writeDair(demo, folder, 'sides', 2));
    await expect(openRecording(root)).rejects.toThrow('holds 2 recordings');
    await expectDemo(`${root}#1`, [demo.roadside, demo.cars[0]], demo.frames);
  });

  it('warns of listed scans that were not downloaded', async () => {
    const root = written((folder) => writeDair(demo, folder, 'sides'));
    rmSync(join(root, 'vehicle-side/velodyne'), { recursive: true });
    expect(await openRecording(root)).toMatchObject({
      agents: [{ id: 'roadside' }],
      warnings: [expect.stringContaining('left out 12 such scans')],
    });
  });
});

describe('OPV2V and its kin', () => {
  it('mirrors poses, points and boxes into a right-handed world, and joins what the agents see', async () => {
    const root = written((folder) => writeOpv2v(demo, join(folder, 'validate/2021_08_20_21_48_35')));
    const cars = demo.frames.map((boxes) => boxes.map((box) => ({ ...box, class: 'car' })));
    const { recording, toDemo } = await expectDemo(root, [...demo.cars, demo.roadside], cars);
    expectSameWorld(toDemo);
    expect(recording.agents.map(({ id, kind }) => `${id} ${kind}`)).toEqual([
      '641 vehicle',
      '650 vehicle',
      '-1 roadside',
    ]);
  });

  it('reads V2V4Real’s numpy matrices, sensor-frame boxes and shared ids', async () => {
    await expectDemo(
      written((folder) => writeV2v4real(demo, folder)),
      demo.cars,
      demo.frames,
    );
  });
});

describe('TUMTraf', () => {
  it('gathers a sequence from the splits, and places the vehicle by the label files', async () => {
    const { recording } = await expectDemo(
      written((folder) => writeTumtraf(demo, folder)),
      [demo.roadside, demo.cars[0]],
      demo.frames,
    );
    expect(recording.agents.map(({ id }) => id)).toEqual(['s110_lidar_ouster_south', 'vehicle_lidar_robosense']);
  });

  it('places a second fixed LiDAR by its mounting', async () => {
    const north = demo.roadside.map((scan) => ({ ...scan, pose: times(scan.pose, shift(3, 12, 0), aboutZ(1)) }));
    await expectDemo(
      written((folder) => writeTumtraf(demo, folder, north)),
      [demo.roadside, north],
      demo.frames,
    );
  });
});

describe('nuScenes', () => {
  it('opens a scene with its sweeps, and ignores the recording car', async () => {
    const root = written((folder) => writeNuscenes(demo, folder, ['scene-0061', 'scene-0103']));
    await expect(openRecording(root)).rejects.toThrow(`${root}#scene-0103`);
    const { recording, reference, toDemo } = await expectDemo(`${root}#scene-0103`, [demo.cars[1]], keyFrames(demo));
    expectSameWorld(toDemo);
    const [{ body, scans }] = recording.agents;
    expect([body?.x, body?.y, body?.yaw]).toEqual([0, 0.43, Math.PI / 2].map((value) => expect.closeTo(value)));
    expect(scans.flatMap(({ source }) => source.detail?.sample ?? [])).toHaveLength(3);
    expect(reference?.skipped).toEqual([{ reason: expect.stringContaining('not road users'), count: 3 }]);
    expect(reference?.tracks.find(({ agent }) => agent === 'car')?.boxes.map(({ ignore }) => ignore)).toEqual([
      true,
      true,
      true,
    ]);
  });

  it('reads a large table in pieces as it would whole, and notices a cut', async () => {
    const folder = join(
      written((root) => writeNuscenes(demo, root, ['scene-1'])),
      'v1.0-mini',
    );
    const read = (pieceBytes?: number) =>
      tables.readTable(folder, 'sample_data', tables.sampleData, undefined, pieceBytes);
    expect(await read()).toHaveLength(24);
    for (const size of [100, 777]) expect(await read(size)).toEqual(await read());
    put(folder, 'sample_data.json', textOf(folder, 'sample_data.json').slice(0, -40));
    await expect(read(777)).rejects.toThrow('sample_data.json: is truncated');
  });
});

describe('SUSTechPOINTS', () => {
  it('opens a scene with its ego poses', async () => {
    const { toDemo } = await expectDemo(
      written((folder) => writeSustech(demo, folder)),
      [demo.cars[0]],
      demo.frames,
    );
    expectSameWorld(toDemo);
  });

  it('says what it assumes of a scene with neither poses nor times', async () => {
    const root = written((folder) =>
      ['000950', '000965'].forEach((name) => put(folder, `lidar/${name}.pcd`, pcdOf([1, 2, 3]))),
    );
    put(root, 'label/.DS_Store', '');
    const { agents, warnings } = await openRecording(root);
    expect(agents[0].scans.map(({ time }) => time)).toEqual([0, 1.5]);
    expect(warnings).toEqual([
      expect.stringContaining('10 a second'),
      expect.stringContaining('estimated from the scans'),
    ]);
    expect(await readReference(root)).toBeUndefined();
  });
});

describe('a path that is no recording', () => {
  it('says why, and what to do', async () => {
    const root = newFolder();
    await expect(openRecording(join(root, 'gone#1'))).rejects.toThrow('gone#1: no such file or folder');
    await expect(openRecording(root)).rejects.toThrow('is empty');
    await expect(openRecording(put(root, 'notes.md', 'x'))).rejects.toThrow(
      /not a recording in any layout.*recording\.json/,
    );
    await expect(openRecording(put(root, '1.pcd', pcdOf([1, 2, 3])))).rejects.toThrow('is one cloud');
  });
});

describe('a lone vehicle without poses', () => {
  const estimated = {
    agents: [{ kind: 'vehicle', odometry: true }],
    warnings: expect.arrayContaining([expect.stringContaining('will be estimated')]),
  };

  it.each([
    [(root: string) => writeKittiRaw(demo, root), '2011_09_26/2011_09_26_drive_0001_sync/oxts'],
    [(root: string) => writeKittiTracking(demo, root), 'oxts'],
    [(root: string) => writeKittiOdometry(demo, root, false), 'dataset/poses'],
  ])('opens in KITTI’s layouts (%#)', async (write, poses) => {
    const root = written(write);
    rmSync(join(root, poses), { recursive: true });
    expect(await openRecording(root)).toMatchObject(estimated);
  });

  it('opens as a bare folder of scans, which takes the poses beside it if there are any', async () => {
    const root = written((folder) => [1, 2].forEach((i) => put(folder, `scans/${i}.pcd`, pcdOf([1, 2, 3]))));
    expect(await openRecording(join(root, 'scans'))).toMatchObject(estimated);
    const { agents, warnings } = await openRecording(join(demo.folder, 'car-1/scans'));
    expect(agents).toMatchObject([{ id: 'car-1', scans: demo.cars[0].map(({ time }) => ({ time })) }]);
    expect(warnings).toEqual([expect.stringContaining('poses.txt: is taken for the poses')]);
  });
});
