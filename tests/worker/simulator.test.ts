import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCloud } from '../../src-formats/clouds';
import { readLabels } from '../../src-formats/labels';
import { openRecording } from '../../src-formats/recordings';
import { covers, overlapArea } from '../../src-shared/geometry/footprint';
import { transformPoint, type Vector3 } from '../../src-shared/geometry/pose';
import type { Scan } from '../../src-shared/model/recording';
import { junction, writeDemo, writeScenario, type Scenario } from '../../src-worker/simulator';
import { heightAt } from '../../src-worker/simulator/ground';
import { World } from '../../src-worker/simulator/world';
import { folderMaker } from '../support/labels';

const newFolder = folderMaker();
const MAST = { id: 'mast', mast: { x: 0, y: 0, yaw: 1, height: 3 }, lidar: { noise: 0 } };

async function simulate(scenario: Partial<Scenario>) {
  const folder = newFolder();
  await writeScenario(folder, { name: 'test', duration: 0.1, roadUsers: [], agents: [MAST], ...scenario });
  return { ...(await openRecording(folder)), ...(await readLabels(join(folder, 'labels.csv'))) };
}

async function worldPoints({ pose, source }: Scan) {
  const { count, xyz } = await readCloud(source);
  return Array.from({ length: count }, (_, i) => transformPoint(pose, [...xyz.subarray(3 * i, 3 * i + 3)] as Vector3));
}

test('returns lie on the ground, over slopes and embankments', async () => {
  // prettier-ignore
  const ground: Scenario['ground'] = { alongX: [[-20, -1], [5, 0], [30, 2]], alongY: [[8, 0], [11, 2], [14, 2], [17, 0]] };
  const points = await worldPoints((await simulate({ ground })).agents[0].scans[0]);
  expect(points.length).toBeGreaterThan(15_000);
  expect(points.filter(([x, y, z]) => Math.abs(z - heightAt(ground, x, y)) > 1e-3)).toEqual([]);
});

test("a label's points are the returns in its box, and a wall hides what a hedge only thins", async () => {
  const screen = { x: 0, length: 12, width: 0.4, yaw: 0, height: 6 };
  const { agents, tracks } = await simulate({
    scenery: [
      { ...screen, kind: 'solid', y: 5 },
      { ...screen, kind: 'hedge', y: -5 },
    ],
    roadUsers: [
      { id: 'open', class: 'car', place: { x: 12, y: 0, yaw: Math.PI / 2 } },
      { id: 'walled', class: 'car', place: { x: 0, y: 12, yaw: 0 } },
      { id: 'hedged', class: 'car', place: { x: 0, y: -12, yaw: 0 } },
    ],
  });
  const [open, walled, hedged] = tracks.map(({ boxes }) => boxes[0]);
  const points = await worldPoints(agents[0].scans[0]);
  expect(points.filter(([x, y, z]) => z > 1e-4 && covers(open, { x, y }, 1e-3))).toHaveLength(Number(open.points));
  expect(open.ignore).toBeUndefined();
  expect(walled).toMatchObject({ points: 0, ignore: true });
  expect(Number(hedged.points) / Number(open.points)).toBeCloseTo(Math.exp(-0.4 / 0.3), 1);
});

test('a route follows its speed profile, at epoch times and UTM coordinates', async () => {
  const { tracks, agents } = await simulate({
    duration: 4.1,
    epoch: 1.7e9,
    origin: [691_000, 5_334_000, 500],
    agents: [{ ...MAST, lidar: { columns: 8 }, gaps: [[0.2, 0.4]] }],
    // prettier-ignore
    roadUsers: [{ id: 'a', class: 'car', place: { path: [[5, 0], [5, 1]], speed: [[1, 0], [3, 6]] } }],
  });
  const at = (time: number) => tracks[0].boxes.find((box) => box.time === 1.7e9 + time);
  expect(agents[0].scans).toHaveLength(39);
  expect(at(0.5)).toMatchObject({ x: 691_005, y: 5_334_000, z: 500.75, vy: 0 });
  expect(at(2)).toMatchObject({ y: 5_334_001.5, vy: 3, yaw: expect.closeTo(Math.PI / 2) });
  expect(at(4)).toMatchObject({ y: 5_334_012, vy: 6 });
  expect(tracks[0].motion).toBe('dynamic');
});

test("the demo's road users keep clear of each other and of the scenery", () => {
  const scenario = junction();
  const world = new World(scenario);
  const collisions = new Set<string>();
  for (let time = 0; time <= scenario.duration; time += 0.05) {
    const boxes = world.actors.map((actor) => ({ id: actor.id, ...world.boxOf(actor, time) }));
    const obstacles = (scenario.scenery ?? [])
      .filter(({ kind }) => kind !== 'tree')
      .map((item) => ({ id: 'scenery', ...item }));
    for (const a of boxes)
      for (const b of [...boxes, ...obstacles])
        if (a !== b && overlapArea({ ...a, length: a.length + 1, width: a.width + 1 }, b) > 0)
          collisions.add(`${a.id} and ${b.id}`);
  }
  expect([...collisions]).toEqual([]);
});

test('the demo is a recording of four unsynchronised agents, the same for the same seed', async () => {
  const folders = [newFolder(), newFolder(), newFolder()];
  for (const [i, seed] of [1, 1, 2].entries()) await writeDemo(folders[i], { duration: 0.3, sparse: true, seed });
  const { agents, warnings } = await openRecording(folders[0]);
  const { tracks } = await readLabels(join(folders[0], 'labels.csv'));
  expect(warnings).toEqual([]);
  expect(agents.map(({ kind }) => kind)).toEqual(['roadside', 'vehicle', 'vehicle', 'vehicle']);
  expect(new Set(agents.map(({ scans }) => scans[0].time)).size).toBe(4);
  expect(tracks.find(({ id }) => id === 'car-1')?.boxes.every((box) => box.ignore)).toBe(true);
  const [first, same, other] = folders.map((folder) => readFileSync(join(folder, 'car-1/scans/000001.bin')));
  expect([first.equals(same), first.equals(other)]).toEqual([true, false]);
});
