import { expect, test } from 'vitest';
import { checkTrack } from '../../src-shared/edits/checker';
import { returnsIn, withoutHidden } from '../../src-shared/edits/hidden';
import { withSize } from '../../src-shared/edits/size';
import { withMotion } from '../../src-shared/edits/span';
import { deleteWithin, holdWithin, interpolateWithin, parkedAt, retracked } from '../../src-shared/edits/stretch';
import { IDENTITY } from '../../src-shared/geometry/pose';
import { drivingCar, framesOf } from '../support/tracks';

const frames = framesOf(61);
const car = drivingCar('1', 0, 40);
const changed = (change) => ({ ...car, boxes: car.boxes.map((box, i) => ({ ...box, ...change(i) })) });

test('interpolating runs straight between keyframes, fills gaps, and keeps what a person marked', () => {
  const wobbly = changed((i) => ({
    y: i % 2,
    ...(i === 15 && { keyframe: true, y: 5 }),
    ...(i === 12 && { unsure: true }),
  }));
  const { boxes } = interpolateWithin(deleteWithin(wobbly, { start: 1.8, end: 1.9 }), { start: 1, end: 2 }, frames);
  expect(boxes.slice(9, 22).map(({ y }) => Number(y.toFixed(6)))).toEqual([1, 0, 1, 2, 3, 4, 5, 4, 3, 2, 1, 0, 1]);
  expect(boxes[12].unsure).toBe(true);
  expect(() => interpolateWithin(car, { start: 5, end: 6 }, frames)).toThrow('no frames to interpolate');
});

test('holding still reaches past the end, is led up to without a jump, and can make a track static', () => {
  const held = holdWithin(car, { start: 3.8, end: 6 }, 4, frames);
  expect(held.boxes.slice(38).map(({ x, vx }) => [x, vx])).toEqual(Array(23).fill([40, 0]));
  expect(held.boxes.slice(0, 17)).toEqual(car.boxes.slice(0, 17));
  expect([held.motion, checkTrack(held, frames)]).toEqual(['dynamic', []]);
  expect(holdWithin(car, { start: 0, end: 4 }, 1, frames).motion).toBe('static');
});

test('tracking again spares keyframes, and finds that a static track moves', () => {
  const followed = drivingCar('', 10, 50).boxes;
  const astray = changed((i) => ({ y: i > 10 ? 3 : 0, keyframe: i === 30 }));
  const { boxes } = retracked(astray, astray.boxes[10], followed, frames);
  expect([boxes.length, boxes.filter(({ y }) => y !== 0).map(({ time }) => time)]).toEqual([51, [3]]);
  const standing = withMotion(car, 'static', 1);
  expect(retracked(standing, standing.boxes[10], followed, frames).motion).toBe('dynamic');
});

test('a parked track has one pose, in just the occupied frames', () => {
  const { motion, boxes } = parkedAt(car, car.boxes[30], frames.slice(20, 55));
  expect([motion, boxes.length, [...new Set(boxes.map(({ x }) => x))]]).toEqual(['static', 35, [30]]);
});

test("hidden boxes go, but for keyframes, a recording vehicle's, and those outside the range", async () => {
  const [keyed, own] = [changed((i) => ({ keyframe: i === 15 })), { ...car, agent: 'ego' }];
  const ask = async (boxes) => boxes.map(({ time }) => ({ inside: time < 1 ? 3 : 2 }));
  const returns = await returnsIn([keyed, own], ask, { start: 0, end: 3.8 });
  expect(
    withoutHidden(keyed, returns, 3)
      .boxes.slice(9)
      .map(({ time }) => time),
  ).toEqual([0.9, 1.5, 3.9, 4]);
  expect(withoutHidden(keyed, returns, 1)).toBe(keyed);
  expect(withoutHidden(own, returns, 3)).toBe(own);
});

test('a new size keeps the foot, and the corner that faces the sensor as the car passes it', () => {
  const mast = { id: 'mast', scans: [{ time: 0, pose: { ...IDENTITY, x: 20, y: -8 } }] };
  const { boxes } = withSize(car, { length: 5, width: 2.4, height: 2 }, [mast]);
  const shifts = [0, 20, 40].map((i) =>
    ['x', 'y', 'z'].map((axis) => Number((boxes[i][axis] - car.boxes[i][axis]).toFixed(6))),
  );
  expect(shifts).toEqual([
    [-0.5, 0.2, 0.2],
    [0, 0.2, 0.2],
    [0.5, 0.2, 0.2],
  ]);
});
