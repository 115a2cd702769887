import { beforeAll, expect, test } from 'vitest';
import { dismissFlag } from '../../src-shared/edits/decisions';
import { checkLanes, checkMotion } from '../../src-shared/edits/direction';
import { flagsOf, openFlags } from '../../src-shared/edits/flags';
import { mergeTracks } from '../../src-shared/edits/span';
import { supportOf } from '../../src-worker/queries/support';
import { folderMaker } from '../support/labels';
import { scenarioPlan, type Plan } from '../support/scenario-plan';
import { STREET } from '../support/street';
import { carBox, drivingCar, framesOf } from '../support/tracks';

const folder = folderMaker()();
let plan: Plan;
beforeAll(async () => void (plan = await scenarioPlan(folder, STREET)));

const SIZE = { length: 4.4, width: 1.8, height: 1.5, z: 0.75 };
const trackOf = (id, motion, placeAt) => ({
  ...{ id, class: 'car', motion },
  boxes: plan.frames.map(({ time }) => carBox(time, { ...SIZE, ...placeAt(time - plan.frames[0].time) })),
});
const car = (placeAt = () => ({})) =>
  trackOf('car', 'dynamic', (t) => ({ x: 10 * t - 16, y: 6, vx: 10, ...placeAt(t) }));
const parked = (rest = {}) => trackOf('parked', 'static', () => ({ x: -4, y: -11, ...rest }));
const part = (track, ...ends) => ({ ...track, boxes: track.boxes.slice(...ends) });
const flagged = (...tracks) => flagsOf(tracks, plan.frames, (boxes) => supportOf(plan, { boxes }));
const messages = async (...tracks) => (await flagged(...tracks)).map(({ message }) => message);

test('true tracks are not flagged', async () => {
  expect(await messages(car(), parked())).toEqual([]);
});

test('a track that ends while its points go on is flagged, unless another takes them over', async () => {
  expect(await messages(part(car(), 0, 12), part(parked(), 15))).toEqual([
    'Ends while its points go on',
    'Starts after its points do',
  ]);
  expect(await messages(part(car(), 0, 12), { ...part(car(), 12), id: 'rest' })).toEqual([]);
});

test('a box that stays behind is flagged from where its place is seen empty to its end', async () => {
  const stuck = car((t) => (t > 0.5 ? { x: -11, vx: 0 } : {}));
  const { range } = (await flagged(stuck)).find(({ kind }) => kind === 'empty');
  expect(range.start - plan.frames[0].time).toBeCloseTo(1, 0);
  expect(range.end).toBe(plan.frames.at(-1).time);
});

test('a box beside its points is flagged, until that is dismissed or the track accepted', async () => {
  const track = parked({ y: -11.5 });
  const flags = await flagged(track);
  expect(flags.map(({ kind }) => kind)).toEqual(['outside']);
  const setOf = (only) => new Map([[only.id, only]]);
  const [dismissed] = dismissFlag(flags[0], setOf(track), new Map()).after;
  const open = [track, dismissed, { ...track, accepted: true }].map((each) => openFlags(flags, setOf(each), new Map()));
  expect(open).toEqual([flags, [], []]);
});

test('a heading is held against the motion, and that of a standing car against its lane', async () => {
  expect(await messages(car(() => ({ yaw: Math.PI })))).toEqual(['Points against its motion']);
  // Merged with the car that follows it, it has to go back for that one.
  const follower = drivingCar('2', 30, 50);
  const behind = (by) => ({ ...follower, boxes: follower.boxes.map((box) => ({ ...box, x: box.x + by })) });
  const goingBack = (x) => mergeTracks([drivingCar('1', 0, 20), behind(x)], framesOf(51));
  expect([-12, -18].map((x) => checkMotion(goingBack(x))?.message)).toEqual([undefined, 'Points against its motion']);
  const lane = (rest, ...others) =>
    checkLanes([drivingCar('1', 0, 50), drivingCar('2', 60, 70, { x: 20, vx: 0, ...rest }), ...others]).map(
      ({ message }) => message,
    );
  expect(lane({ yaw: 3 })).toEqual(['Points against its lane']);
  expect(lane({ yaw: 1.5 })).toEqual(['Points across its lane']);
  expect([lane({ yaw: 0.1 }), lane({ yaw: 3, y: 3.5 })]).toEqual([[], []]);
  const row = (...yaws) => checkLanes(yaws.map((yaw, i) => drivingCar(`${i}`, 0, 9, { x: 6 * i, vx: 0, yaw })));
  expect(row(0, 3.1, 0)).toMatchObject([{ message: 'Points against its row', tracks: ['1'] }]);
  expect(row(0, 3.1)).toEqual([]);
  expect(lane({ yaw: 3 }, drivingCar('3', 0, 50, { vx: -10 }))).toEqual([]);
});
