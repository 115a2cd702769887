import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCloud } from '../../src-formats/clouds';
import { readLabels } from '../../src-formats/labels';
import { openRecording } from '../../src-formats/recordings';
import { covers, overlapArea } from '../../src-shared/geometry/footprint';
import { distance } from '../../src-shared/geometry/planar';
import { transformPoint, type Vector3 } from '../../src-shared/geometry/pose';
import type { Scan } from '../../src-shared/model/recording';
import { junction, LIDARS, model, town, writeDemo, writeScenario, type Scenario } from '../../src-worker/simulator';
import { heightAt } from '../../src-worker/simulator/ground';
import { World } from '../../src-worker/simulator/world';
import { folderMaker } from '../support/labels';
import { STANDING_SCENES } from '../support/standing-scenes';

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

/** Pairs that come within `clearance` metres of each other. */
function collisionsIn(scenario: Scenario, clearance: number, step: number) {
  const world = new World(scenario);
  const collisions = new Set<string>();
  const obstacles = (scenario.scenery ?? [])
    .filter(({ kind }) => kind !== 'tree')
    .map((item) => ({ id: item.kind, ...item }));
  for (let time = 0; time <= scenario.duration; time += step) {
    const boxes = world.actors.map((actor) => ({ id: actor.id, ...world.boxOf(actor, time) }));
    for (const a of boxes) {
      const grown = { ...a, length: a.length + 2 * clearance, width: a.width + 2 * clearance };
      for (const b of [...boxes, ...obstacles])
        if (a !== b && distance(a, b) < a.length + b.length + b.width + 1 && overlapArea(grown, b) > 0)
          collisions.add(`${scenario.name}: ${a.id} and ${b.id}`);
    }
  }
  return [...collisions];
}

test('road users keep clear of each other and of the scenery', () => {
  expect(collisionsIn(junction(), 0.5, 0.05)).toEqual([]);
  const scenarios = [...Object.values(STANDING_SCENES), ...[1, 2, 3].map((seed) => town({ seed }))];
  expect(scenarios.flatMap((scenario) => collisionsIn(scenario, 0, 0.37))).toEqual([]);
});

test('a town is set by its seed, and has more scenery than people', async () => {
  const options = { seed: 2, duration: 0.5, lidar: LIDARS['32@2'] };
  const scenario = town(options);
  expect(town(options)).toEqual(scenario);
  expect(town({ ...options, seed: 5 }).roadUsers).not.toEqual(scenario.roadUsers);
  const { agents, tracks } = await simulate(scenario);
  const people = tracks.filter((track) => track.class === 'pedestrian');
  expect(agents[0].kind).toBe('vehicle');
  expect(people.filter(({ boxes }) => !boxes[0].ignore).length).toBeGreaterThan(2);
  expect(scenario.scenery?.length).toBeGreaterThan(2 * people.length);
});

test('lifelike bodies fill their boxes, and a bonnet is lower than a roof', async () => {
  const bodies = ['saloon', 'pick-up', 'flatbed', 'articulated', 'car-and-trailer', 'tram', 'person', 'rider'] as const;
  for (const body of bodies) {
    const { agents, tracks } = await simulate({
      agents: [{ ...MAST, lidar: { noise: 0, beams: 48, elevation: { lowest: -25, highest: 10 }, range: 20 } }],
      roadUsers: [{ id: body, ...model(body), place: { x: 0, y: 8, yaw: 0 } }],
    });
    const [box] = tracks[0].boxes;
    const points = (await worldPoints(agents[0].scans[0])).filter(([, , z]) => z > 1e-3);
    const top = (from: number) => Math.max(...points.filter(([x]) => x > from).map(([, , z]) => z));
    expect(
      points.filter(([x, y]) => !covers(box, { x, y }, 0.02)),
      body,
    ).toEqual([]);
    expect(top(-Infinity) / box.height, body).toBeCloseTo(0.96, 1);
    if (body === 'saloon') expect(top(0.3 * box.length)).toBeLessThan(0.7 * box.height);
  }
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
