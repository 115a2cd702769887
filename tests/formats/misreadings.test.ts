/** One drive, saved in ways that would give wrong labels if it were taken as it stands. */
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { describeLidars } from '../../src-formats/assumptions';
import { readCloud } from '../../src-formats/clouds';
import { check } from '../../src-formats/diagnosis';
import { openRecording } from '../../src-formats/recordings';
import type { Recording } from '../../src-shared/model/recording';
import { folderMaker } from '../support/labels';
import {
  aboutX,
  aboutY,
  aboutZ,
  apply,
  binOf,
  inverse,
  lines,
  makeDemo,
  matrixOf,
  movedBy,
  padded,
  pcdOf,
  placeOf,
  put,
  quaternionOf,
  shift,
  times,
  type DemoScan,
  type Matrix,
} from './support/demo';

const newFolder = folderMaker();
let drive: DemoScan[];
let mast: DemoScan[];

beforeAll(async () => {
  const { cars, roadside } = await makeDemo(newFolder(), 1.6);
  const travel = (scans: DemoScan[]) =>
    Math.hypot(...placeOf(times(inverse(scans[0].pose), scans[scans.length - 1].pose)));
  [drive] = [...cars].sort((a, b) => travel(b) - travel(a)).map((scans) => scans.filter((_, i) => i % 3 === 0));
  mast = roadside.slice(0, 3);
});

interface Saving {
  scans?: DemoScan[];
  cloud?: (scan: DemoScan) => Buffer;
  extension?: string;
  pose?: (pose: Matrix) => Matrix;
}

function save({ scans = drive, cloud = ({ xyz }) => binOf(xyz), extension = 'bin', pose = (m) => m }: Saving) {
  const folder = newFolder();
  scans.forEach((scan, i) => put(folder, `scans/${padded(i)}.${extension}`, cloud(scan)));
  put(
    folder,
    'poses.txt',
    lines(scans.map((scan) => [scan.time, ...placeOf(pose(scan.pose)), ...quaternionOf(pose(scan.pose))])),
  );
  return folder;
}

async function open(folder: string, entry: object = {}) {
  const recording = await openRecording(
    put(folder, 'recording.json', { agents: [{ id: 'car', scans: 'scans', poses: 'poses.txt', ...entry }] }),
  );
  return { recording, ...(await check(recording)) };
}

/** The last scan's sensor and points are where the simulation has them. */
async function expectInPlace(
  { agents: [{ scans }] }: Recording,
  expected = drive,
  world = shift(0, 0, 0),
  tolerance = 0.01,
) {
  const [{ pose, source }, truth] = [scans[scans.length - 1], expected[expected.length - 1]];
  const { xyz } = await readCloud(source);
  const [found, wanted] = [
    movedBy(matrixOf(pose), [0, 0, 0, ...xyz.subarray(0, 600)]),
    movedBy(times(world, truth.pose), [0, 0, 0, ...truth.xyz.subarray(0, 600)]),
  ];
  expect(Math.max(...found.map((value, i) => Math.abs(value - wanted[i])))).toBeLessThan(tolerance);
}

const only = (pattern: RegExp) => [expect.stringMatching(pattern)];
/** The line of recording.json that a message proposes. */
const lineIn = (message: string) => JSON.parse(`{${/"\w+": (\{.*\}|"\w+")/.exec(message)?.[0]}}`);
const scaledBy = (factor: number) => (m: Matrix) => times(shift(...placeOf(m).map((value) => (factor - 1) * value)), m);

describe('clouds in the world', () => {
  const inWorld = (world: Matrix) => (scan: DemoScan) => movedBy(times(world, scan.pose), scan.xyz);
  const UTM = shift(691_000, 5_334_000, 500);

  it('are moved back to the sensor, whether it starts at the origin, stands on a mast or is in UTM', async () => {
    for (const [scans, world] of [
      [drive, inverse(drive[0].pose)],
      [mast, shift(...placeOf(mast[0].pose).map((value, axis) => [8, 6, value][axis] - value))],
      [drive, UTM],
    ] as const) {
      const cloud = (scan: DemoScan) => Buffer.from(Float64Array.from(inWorld(world)(scan)).buffer);
      const folder = save({ scans, cloud, pose: (m) => times(world, m) });
      const { recording, warnings, refusals } = await open(folder);
      expect([warnings, refusals]).toEqual([only(/in world coordinates already, so they were moved back/), []]);
      await expectInPlace(recording, scans, world);
      expect((await open(folder, { frame: 'world' })).warnings).toEqual([]);
    }
  });

  it('are refused in UTM as float32, and without poses', async () => {
    const folder = save({ cloud: (scan) => binOf(inWorld(UTM)(scan)), pose: (m) => times(UTM, m) });
    expect((await open(folder)).refusals).toEqual(only(/too large for float32/));
    expect((await open(folder, { poses: undefined })).refusals).toEqual(
      only(/world coordinates.*"poses" and "frame": "world"/),
    );
  });

  it.each(['world', 'sensor'])('have their poses as VIEWPOINT, with points in the %s frame', async (frame) => {
    const cloud = (scan: DemoScan) => {
      const [x, y, z, w] = quaternionOf(scan.pose);
      const points = pcdOf(frame === 'world' ? movedBy(scan.pose, scan.xyz) : scan.xyz);
      return Buffer.concat([Buffer.from(`VIEWPOINT ${[...placeOf(scan.pose), w, x, y, z].join(' ')}\n`), points]);
    };
    const folder = save({ cloud, extension: 'pcd' });
    rmSync(join(folder, 'poses.txt'));
    put(folder, 'times.txt', lines(drive.map(({ time }) => [time])));
    const recording = await openRecording(folder);
    expect(recording.warnings).toEqual(only(new RegExp(`VIEWPOINT.* in the ${frame} frame`)));
    await expectInPlace(recording);
  });
});

describe('a sensor that is not mounted as its poses say', () => {
  const mounted = (mounting: Matrix, scans = drive) =>
    save({ scans, cloud: ({ xyz }) => binOf(movedBy(inverse(mounting), xyz)) });

  it.each([
    [/upside down/, aboutX(Math.PI)],
    [/upside down/, aboutY(Math.PI)],
    [/ground tilted by [23]\d°/, aboutY(0.55)],
  ])('is refused as %s, with the line that mends it (%#)', async (cause, mounting) => {
    const folder = mounted(mounting);
    const { refusals } = await open(folder);
    expect(refusals).toEqual(only(cause));
    const { recording, warnings } = await open(folder, lineIn(refusals[0]));
    expect(warnings).toEqual([]);
    // The road's own slope is taken for the sensor's.
    const ahead = apply(
      times(inverse(drive[0].pose), matrixOf(recording.agents[0].scans[0].pose), inverse(mounting)),
      [1, 0, 0],
    );
    expect(ahead[0]).toBeGreaterThan(0.99);
  });

  it('is warned of if it lies on its side, where a wall could pass for the ground', async () => {
    expect((await open(mounted(aboutX(Math.PI / 2)))).warnings).toEqual(
      only(/ground tilted by [89]\d°.*"roll": 1\.[56]/),
    );
  });

  it('is levelled by that line also where the poses are to be estimated', async () => {
    const folder = mounted(aboutX(Math.PI));
    const { refusals } = await open(folder, { poses: undefined });
    expect((await open(folder, { poses: undefined, ...lineIn(refusals[0]) })).refusals).toEqual([]);
  });

  it.each([Math.PI, -Math.PI / 2])('is found out if it faces another way (%d)', async (yaw) => {
    const folder = mounted(aboutZ(yaw));
    const { warnings } = await open(folder);
    expect(warnings).toEqual(only(/do not fit its poses.*"mounting"/));
    await expectInPlace((await open(folder, lineIn(warnings[0]))).recording, drive, shift(0, 0, 0), 0.1);
  });

  it('raises no alarm if its clouds are in the vehicle’s frame, on the ground', async () => {
    const lift = shift(0, 0, 2.1);
    const folder = save({ cloud: ({ xyz }) => binOf(movedBy(lift, xyz)), pose: (m) => times(m, inverse(lift)) });
    expect((await open(folder)).warnings).toEqual([]);
  });
});

describe('other units', () => {
  it.each([
    [1000, 'mm'],
    [100, 'cm'],
  ])('of poses are found by how the scans fit, at %d to the metre', async (factor, poseUnit) => {
    const folder = save({ pose: scaledBy(factor) });
    const { recording, warnings } = await open(folder);
    expect(warnings.map(lineIn)).toEqual([{ poseUnit }]);
    await expectInPlace(recording);
    expect((await open(folder, { poseUnit })).warnings).toEqual([]);
  });

  it('of poses are refused where none fits', async () => {
    expect((await open(save({ pose: scaledBy(10_000) }))).refusals).toEqual(
      only(/a speed that no vehicle has.*"poseUnit"/),
    );
  });

  it.each([1000, 100])('of clouds are refused with the line that mends it, at %d to the metre', async (factor) => {
    const folder = save({ cloud: ({ xyz }) => binOf(xyz.map((value) => factor * value)) });
    const { recording, warnings } = await open(folder, lineIn((await open(folder)).refusals[0]));
    expect(warnings).toEqual([]);
    await expectInPlace(recording);
  });
});

it('a folder of scans, poses and times needs no recording.json, and what was assumed of it is told', async () => {
  const folder = save({ cloud: ({ xyz }) => binOf(xyz, 6) });
  put(folder, 'poses.txt', lines(drive.map(({ pose }) => pose.slice(0, 3).flat())));
  put(folder, 'times.txt', lines(drive.map(({ time }) => [time])));
  put(folder, 'map.pcd', pcdOf([1, 2, 3]));
  const recording = await openRecording(folder);
  await expectInPlace(recording);
  expect(await describeLidars(recording.agents[0])).toMatchObject([
    { clouds: '.bin, 6 float32 columns', timesFrom: 'times.txt', pointTime: null, sweepsCorrected: false },
  ]);
  put(folder, 'other/scans/0.bin', binOf([1, 2, 3]));
  rmSync(join(folder, 'map.pcd'));
  await expect(openRecording(folder)).rejects.toThrow('has scans in scans, other/scans');
});
