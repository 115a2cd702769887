import { beforeAll, expect, test } from 'vitest';
import { readReference } from '../../src-formats/recordings';
import { bareBox, boxAt } from '../../src-shared/edits/boxes';
import { distance } from '../../src-shared/geometry/planar';
import type { Box, Track } from '../../src-shared/model/labels';
import { fitBox } from '../../src-worker/queries/fitting/fit-box';
import { followBox } from '../../src-worker/queries/following/follow-box';
import { folderMaker } from '../support/labels';
import { scenarioPlan, type Plan } from '../support/scenario-plan';
import { block } from '../support/street';

const folder = folderMaker()();
let plan: Plan;
let truth: Record<string, Track>;

beforeAll(async () => {
  const lidar = { beams: 24, columns: 600, rate: 5, range: 40, elevation: { lowest: -22, densest: -3, highest: 6 } };
  // prettier-ignore
  plan = await scenarioPlan(folder, {
    name: 'queue',
    duration: 7,
    scenery: [block(0, 6, 5, 0.4, 3), block(0, 18, 50, 2, 5), block(-4, -10.27, 0.1, 0.1, 1.2)],
    roadUsers: [
      { id: 'ego', class: 'car', place: { x: 0, y: 0, yaw: 0 } },
      { id: 'halting behind the wall', class: 'car', place: { path: [[-16, 12], [0, 12]], speed: [[2.4, 6], [3, 0]] } },
      { id: 'ahead of it', class: 'car', place: { path: [[7, 12], [30, 12]], speed: [[2.6, 0], [5, 6]] } },
      { id: 'creeping', class: 'car', place: { path: [[5, -7], [20, -7]], speed: 0.3 } },
      { id: 'oncoming', class: 'car', place: { x: 12, y: 0.3, yaw: Math.PI } },
      { id: 'beside a post', class: 'car', place: { x: -5, y: -11.5, yaw: 0 } },
      { id: 'far', class: 'car', place: { x: -36, y: -3, yaw: 0.3 } },
    ],
    agents: [{ id: 'ego', lidar }],
  });
  truth = Object.fromEntries((await readReference(folder)).tracks.map((track) => [track.id, track]));
});

const drawn = (id: string, time = 1): Box => ({ ...bareBox(boxAt(truth[id], time)), vx: 0, vy: 0 });
const follow = (box: Box) => followBox(plan, { box, direction: 'both' });
const fit = (box: Box) => fitBox(plan, { box, keepSize: false });

test('a car that goes out of sight is not taken for the one ahead of it', async () => {
  const boxes = await follow(drawn('halting behind the wall'));
  expect(boxes.length).toBeGreaterThan(10);
  expect(Math.max(...boxes.map(({ x }) => x))).toBeLessThan(3);
});

test.each([0.4, 6.6])('a car that creeps is followed from %d s', async (time) => {
  const boxes = await follow(drawn('creeping', time));
  expect(boxes).toHaveLength(plan.frames.length);
  expect(Math.max(...boxes.map((box) => distance(box, boxAt(truth.creeping, box.time))))).toBeLessThan(0.7);
});

test('a fit keeps the length of a car that is seen from the front, and takes off the width that rays cross', async () => {
  const box = drawn('oncoming');
  const fitted = await fit({ ...box, width: box.width + 0.6 });
  expect([fitted.length, fitted.yaw]).toEqual([box.length, box.yaw]);
  expect(fitted.width).toBeCloseTo(box.width, 0.5);
  expect(fitted.height).toBeCloseTo(box.height, 0.5);
});

test('a few points neither turn nor size a box', async () => {
  const box = drawn('far');
  const { yaw, length, width, height } = box;
  expect(await fit(box)).toMatchObject({ yaw, length, width, height });
});

test('a flank turns a box, and a post beside it does not widen it', async () => {
  const { yaw } = await fit({ ...drawn('creeping'), yaw: 0.12 });
  expect(Math.abs(yaw)).toBeLessThan(0.03);
  const box = drawn('beside a post');
  const fitted = await fit(box);
  expect(fitted.width).toBeLessThan(box.width + 0.1);
  expect(distance(fitted, box)).toBeLessThan(0.1);
});
