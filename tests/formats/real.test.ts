import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readCloud } from '../../src-formats/clouds';
import { examine } from '../../src-formats/diagnosis';
import { overlayCloud } from '../../src-formats/diagnosis/overlay';
import { openRecording, readReference } from '../../src-formats/recordings';
import { summariseCloud } from '../../src-formats/summary';
import type { Box } from '../../src-shared/model/labels';
import type { Scan } from '../../src-shared/model/recording';
import { mean } from '../../src-shared/statistics';
import { aboutZ, matrixOf, pointsIn, shift, times } from './support/demo';

const ROOT = process.env.GRIDTRUTH_RECORDINGS ?? '';
const at = (...parts: string[]) => join(ROOT, ...parts);
const boxesOf = async (path: string) =>
  (await readReference(path))?.tracks.filter(({ agent }) => !agent).flatMap(({ boxes }) => boxes) ?? [];

async function heldBy(boxes: Box[], { time, pose, source }: Scan) {
  const scan = { time, pose: matrixOf(pose), xyz: (await readCloud(source)).xyz };
  return boxes.map((box) => pointsIn({ ...box, pose: times(shift(box.x, box.y, box.z), aboutZ(box.yaw)) }, scan));
}

describe.runIf(ROOT)('real files', () => {
  it('give their counts and centroids', async () => {
    const clouds = Object.entries<{ points: number; centroid: number[] | null }>(
      JSON.parse(readFileSync(at('formats/clouds.json'), 'utf8')),
    );
    expect(clouds.length).toBeGreaterThan(10);
    for (const [name, { points, centroid }] of clouds)
      expect(summariseCloud(await readCloud({ path: at('formats', name) })), name).toMatchObject({
        points,
        centroid: centroid && centroid.map((value) => expect.closeTo(value, 2)),
      });
  });

  it.each([
    ['native/kitti', 'kitti-0005', 717],
    ['native/dair-v2x', 'dair-crossing', 1386],
  ])('%s opens as %s', async (native, converted, count) => {
    const [own, other] = [await openRecording(at(native)), await openRecording(at(converted))];
    const poses = ({ agents }: typeof own) =>
      agents.flatMap(({ scans }) => scans.flatMap(({ time, pose }) => [time, ...matrixOf(pose).flat()]));
    expect(poses(own)).toEqual(poses(other).map((value) => expect.closeTo(value, 3)));
    const [boxes, expected] = [await boxesOf(at(native)), await boxesOf(at(converted))];
    expect(boxes).toHaveLength(count);
    const isTwin = (a: Box, b: Box) =>
      Math.abs(a.time - b.time) < 1e-4 &&
      Math.hypot(a.x - b.x, a.y - b.y, a.z - b.z, a.length - b.length, Math.sin(a.yaw - b.yaw)) < 0.005;
    expect(boxes.filter((box) => !expected.some((twin) => isTwin(box, twin)))).toEqual([]);
    const scan = own.agents[0].scans[40];
    const held = await heldBy(
      boxes.filter(({ time }) => time === scan.time),
      scan,
    );
    expect(mean(held.map((points) => Number(points >= 5)))).toBeGreaterThan(0.7);
  });

  it.each([
    'native/kitti',
    'native/dair-v2x',
    'kitti-0005',
    'dair-crossing',
    'carla-junction',
    'lyft-queue',
    'nuscenes-crowd',
    'formats/opv2v',
    'formats/tumtraf',
  ])('%s raises no false alarm', async (name) =>
    expect((await examine(await openRecording(at(name)))).warnings).toEqual([]),
  );

  it('TUMTraf’s boxes hold their num_points', async () => {
    const boxes = await boxesOf(at('formats/tumtraf'));
    const { agents } = await openRecording(at('formats/tumtraf'));
    expect(boxes).toHaveLength(15);
    expect(await heldBy(boxes, agents[0].scans[0])).toEqual(boxes.map(({ points }) => points));
  });

  it('the two OPV2V agents overlay: a metre’s shift in any direction makes them share fewer cells', async () => {
    const { agents } = await openRecording(at('formats/opv2v'));
    const cells = async (agent: number, x: number, y: number) => {
      const { raised } = await overlayCloud(agents[agent], 0, [x, y, 0]);
      return new Set(
        Array.from(
          { length: raised.length / 3 },
          (_, i) => `${Math.floor(4 * raised[3 * i])} ${Math.floor(4 * raised[3 * i + 1])}`,
        ),
      );
    };
    const first = await cells(0, 0, 0);
    const shared = async (x: number, y: number) => [...(await cells(1, x, y))].filter((cell) => first.has(cell)).length;
    for (const [x, y] of [
      [1, 0],
      [-1, 0],
      [0, 1],
      [0, -1],
    ])
      expect(await shared(0, 0)).toBeGreaterThan(1.5 * (await shared(x, y)));
  });

  it('the MCAP’s clouds decode', async () => {
    const { agents } = await openRecording(at('formats/mcap/ouster_ros1.mcap'));
    expect(agents[0].scans).toHaveLength(2);
    for (const { source } of agents[0].scans)
      expect(summariseCloud(await readCloud(source))).toMatchObject({ points: 128 * 1024, sweep: expect.closeTo(0.1) });
  });

  it('the bag with no clouds says so and lists its topics', () =>
    expect(openRecording(at('formats/ros/no_point_clouds.bag'))).rejects.toThrow(
      /has no point clouds.*\/turtle1\/pose \(turtlesim\/Pose\)/,
    ));
});
