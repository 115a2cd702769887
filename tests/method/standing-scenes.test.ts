import { expect, test } from 'vitest';
import { openCase } from '../../bench/labelling';
import { score } from '../../src-shared/metrics/score';
import { outcomeOf } from '../../src-worker/method/outcome';
import { folderMaker } from '../support/labels';
import { scenarioPlan } from '../support/scenario-plan';
import { STANDING_SCENES } from '../support/standing-scenes';

const newFolder = folderMaker();

async function labelled(name) {
  const folder = newFolder();
  const run = await scenarioPlan(folder, STANDING_SCENES[name]);
  const { tracks } = await outcomeOf(run);
  const { tracks: reference, region, agents } = await openCase(folder);
  const found = tracks.filter(({ agent }) => !agent);
  return { found, frames: run.frames, ...score({ reference, predictions: tracks, region, agents }) };
}

test.each([
  ['stop-and-go', ['dynamic car']],
  ['car-parks', ['dynamic car']],
  ['car-leaves', ['dynamic car']],
  ['long-wait', ['dynamic car']],
  ['one-bay-two-cars', ['dynamic car', 'dynamic car']],
  ['cyclist-waits', ['dynamic cyclist']],
  ['tram', ['dynamic bus']],
  ['truck-with-trailer', ['dynamic truck']],
  ['three-abreast', Array(3).fill('dynamic pedestrian')],
  ['standing-people', Array(5).fill('static pedestrian')],
  ['parked-truck', ['static truck']],
])('%s gives one whole track for each road user', async (name, expected) => {
  const { found, all } = await labelled(name);
  expect(found.map((track) => `${track.motion} ${track.class}`)).toEqual(expected);
  expect(all.idf1).toBeGreaterThan(0.97);
  expect(all.headingAccuracy ?? 1).toBe(1);
});

test.each(['hidden-by-bus', 'street-driven-twice'])(
  'in %s, parked cars keep their boxes while unseen',
  async (name) => {
    const { found, frames, all } = await labelled(name);
    const parked = found.filter(({ motion }) => motion === 'static');
    expect(new Set(parked.map(({ boxes }) => boxes.length))).toEqual(new Set([frames.length]));
    expect(all.idf1).toBeGreaterThan(0.97);
  },
);

test('a car that waits has exactly one pose meanwhile', async () => {
  const [{ boxes }] = (await labelled('stop-and-go')).found;
  const waiting = boxes.filter(({ time }) => time > 3 && time < 4.6);
  expect(new Set(waiting.map(({ x, y, yaw, vx, vy }) => [x, y, yaw, vx, vy].join())).size).toBe(1);
  expect(Math.hypot(waiting[0].vx, waiting[0].vy)).toBe(0);
});
