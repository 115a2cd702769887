import { beforeAll, expect, it } from 'vitest';
import { diagnose, examine } from '../../src-formats/diagnosis';
import { openRecording } from '../../src-formats/recordings';
import { headingOf, IDENTITY, poseFromEuler, type Pose } from '../../src-shared/geometry/pose';
import type { Box } from '../../src-shared/model/labels';
import type { ImportedLabels, Recording, Scan } from '../../src-shared/model/recording';
import { readCloud } from '../../src-formats/clouds';
import { writeDemo } from '../../src-worker/simulator';
import { folderMaker } from '../support/labels';
import { apply, binOf, matrixOf, put } from './support/demo';

const newFolder = folderMaker();
let recording: Recording;
let reference: ImportedLabels;

beforeAll(async () => {
  const folder = newFolder();
  await writeDemo(folder, { duration: 2, sparse: true });
  recording = await openRecording(folder);
  reference = (await examine(recording)).reference as ImportedLabels;
});

/** The diagnosis with the scans of car-1 changed. */
async function withCar(change: (scan: Scan, i: number) => Partial<Scan> | Promise<Partial<Scan>>) {
  const scans = await Promise.all(
    recording.agents[1].scans.map(async (scan, i) => ({ ...scan, ...(await change(scan, i)) })),
  );
  return diagnose({
    ...recording,
    agents: recording.agents.map((agent, i) => (i === 1 ? { ...agent, scans } : agent)),
  });
}

const withPoses = (change: (pose: Pose, i: number) => Pose) => withCar(({ pose }, i) => ({ pose: change(pose, i) }));

function withPoints(move: (point: number[], pose: Pose) => number[], pose?: Pose) {
  const folder = newFolder();
  return withCar(async (scan, i) => {
    const { count, xyz } = await readCloud(scan.source);
    const moved = Array.from({ length: count >> 3 }, (_, k) => move([...xyz.subarray(24 * k, 24 * k + 3)], scan.pose));
    return { source: { path: put(folder, `${i}.bin`, binOf(moved.flat())) }, pose: pose ?? scan.pose };
  });
}

const withBoxes = (change: (box: Box) => Partial<Box>) =>
  diagnose(recording, {
    ...reference,
    tracks: reference.tracks.map((track) => ({
      ...track,
      boxes: track.boxes.map((box) => ({ ...box, ...change(box) })),
    })),
  });

const only = (pattern: RegExp) => [expect.stringMatching(pattern)];

it('finds nothing wrong with the demo', async () => expect(await diagnose(recording, reference)).toEqual([]));

it('finds agents that do not meet, and says which offset would join them', async () => {
  expect(await withCar(({ time }) => ({ time: time + 3600 }))).toEqual(
    only(/^car-1 does not overlap in time.* -3600.023 s/),
  );
  expect(await withPoses((pose) => ({ ...pose, x: pose.x + 5000 }))).toEqual(only(/^car-1 does not overlap in space/));
});

it('finds a pose that jumps, and not one that only jitters', async () => {
  expect(await withPoses((pose, i) => ({ ...pose, y: pose.y + (i >= 10 ? 3 : 0) }))).toEqual(
    only(/^car-1's pose jumps 1 time: .* at 1.0 s/),
  );
  expect(await withPoses((pose, i) => ({ ...pose, y: pose.y + (i % 2) * 0.1 }))).toEqual([]);
});

it('finds degrees that were read as radians', async () => {
  const warnings = await withPoses((pose, i) =>
    poseFromEuler([pose.x, pose.y, pose.z], 0, 0, (headingOf(pose) * 180) / Math.PI + i),
  );
  expect(warnings).toEqual([
    expect.stringMatching(/look like degrees/),
    expect.stringMatching(/heading does not follow its path/),
  ]);
});

it('finds a camera’s poses, and a quaternion in another order', async () => {
  expect(await withPoses(({ x, y }) => ({ ...IDENTITY, z: x + y }))).toEqual(only(/look like a camera's/));
  expect(await withPoses((pose) => ({ ...pose, qx: pose.qw, qy: pose.qx, qz: pose.qy, qw: pose.qz }))).toEqual(
    only(/tilted by 1\d\d°.*order/),
  );
});

it('finds clouds in world coordinates, or in millimetres', async () => {
  expect(await withPoints((point, pose) => apply(matrixOf(pose), point))).toEqual(only(/world coordinates already/));
  expect(await withPoints(([x, y, z]) => [x + 5e5, y + 5e6, z], IDENTITY)).toEqual(only(/world coordinates already/));
  expect(await withPoints((point) => point.map((value) => 1000 * value))).toEqual(only(/millimetres/));
});

it('names a scan that cannot be read', async () => {
  const path = put(newFolder(), 'cut.bin', Buffer.alloc(21));
  expect(await withCar((_, i) => (i === 0 ? { source: { path } } : {}))).toEqual(only(/cut.bin: is truncated/));
});

it('finds labels that contain no points, or are on another clock', async () => {
  expect(await withBoxes(({ y }) => ({ y: -y }))).toEqual(only(/contain no points/));
  expect(await withBoxes(({ z }) => ({ z: z + 4 }))).toEqual(only(/contain no points/));
  expect(await withBoxes(({ x }) => ({ x: x + 1e5 }))).toEqual(only(/contain no points/));
  expect(await withBoxes(({ time }) => ({ time: time + 100 }))).toEqual(only(/not at the time of any scan/));
});
