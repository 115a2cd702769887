import { beforeAll, describe, expect, test } from 'vitest';
import { readReference } from '../../src-formats/recordings';
import { bareBox, boxAt } from '../../src-shared/edits/boxes';
import { distance } from '../../src-shared/geometry/planar';
import type { Box, Track } from '../../src-shared/model/labels';
import { fitBox } from '../../src-worker/queries/fitting/fit-box';
import { followBox } from '../../src-worker/queries/following/follow-box';
import { folderMaker } from '../support/labels';
import { scenarioPlan, withSettings, type Plan } from '../support/scenario-plan';
import { block } from '../support/street';

const folder = folderMaker()();
let plans: Record<string, Plan>;
let truth: Record<string, Track>;

beforeAll(async () => {
  const lidar = { beams: 20, columns: 450, rate: 5, range: 40, elevation: { lowest: -22, densest: -3, highest: 6 } };
  // prettier-ignore
  const plan = await scenarioPlan(folder, {
    name: 'street',
    duration: 7,
    scenery: [block(0, 15, 50, 2, 5)],
    roadUsers: [
      { id: 'ego', class: 'car', place: { x: 0, y: 0, yaw: 0 } },
      { id: 'parked', class: 'car', place: { x: -8, y: 8, yaw: 0.2 } },
      { id: 'waiting', class: 'car', place: { path: [[8, 5], [9, 5]], speed: [[3, 0], [6, 6]] } },
      { id: 'far', class: 'car', place: { path: [[-21, -28], [0, -28]], speed: 6 } },
    ],
    agents: [{ id: 'ego', lidar }],
  });
  plans = { 'after a run': plan, 'where the run tracked nothing': await withSettings(plan, { tracking: false }) };
  truth = Object.fromEntries((await readReference(folder)).tracks.map((track) => [track.id, track]));
});

const drawn = (id: string, time: number): Box => ({ ...bareBox(boxAt(truth[id], time)), vx: 0, vy: 0 });
const worstMiss = (id: string, boxes: Box[]) =>
  Math.max(...boxes.map((box) => distance(box, boxAt(truth[id], box.time))));

describe.each(['after a run', 'where the run tracked nothing'])('%s', (name) => {
  const follow = (box: Box, rest = {}) => followBox(plans[name], { box, direction: 'both', ...rest });

  test('a box on a standing object stays as drawn', async () => {
    const box = drawn('parked', 2);
    expect(await follow(box)).toEqual(plans[name].frames.map(({ time }) => ({ ...box, time })));
  });

  test('a car that waits and leaves is followed from either part, and never reversed', async () => {
    for (const time of [1, 6]) {
      const boxes = await follow({ ...drawn('waiting', time), yaw: Math.PI });
      expect(boxes.length).toBeGreaterThanOrEqual(plans[name].frames.length - 1);
      expect(worstMiss('waiting', boxes)).toBeLessThan(0.7);
      expect(boxes.filter(({ yaw }) => Math.cos(yaw) > -0.9)).toEqual([]);
      expect(distance(boxes[0], boxes[8])).toBe(0);
    }
  });

  test('a far car of a few points is held, within the range and direction asked for', async () => {
    const box = drawn('far', 3);
    const boxes = await follow(box);
    expect(boxes.length).toBeGreaterThan(30);
    expect(worstMiss('far', boxes)).toBeLessThan(1);
    const part = await follow(box, { direction: 'forward', range: { start: 1, end: 4 } });
    expect([part[0].time, part.at(-1).time, part.length]).toEqual([3, 4, 6]);
  });
});

test('a parked box lasts until its place is seen empty', async () => {
  const box = drawn('waiting', 1);
  const boxes = await followBox(plans['after a run'], { box, direction: 'both', parked: true });
  expect(boxes).toEqual(boxes.map(({ time }) => ({ ...box, time })));
  expect(boxes[0].time).toBe(0);
  expect(boxes.at(-1).time).toBeGreaterThan(3);
  expect(boxes.at(-1).time).toBeLessThan(6);
});

test('the gathered points give a size, but for what they show only in part', async () => {
  const { length, width } = truth.far.boxes[0];
  const gathered = truth.far.boxes.map((box) => ({ ...box, length: length - 0.6, width: width + 0.2 }));
  const fitted = await fitBox(plans['after a run'], {
    box: gathered[0],
    gathered,
    keepSize: false,
    least: { length: 2.4, width: width + 0.1, height: 0 },
  });
  expect(fitted.length).toBeCloseTo(length, 0.5);
  expect(fitted.width).toBe(width + 0.2);
});
