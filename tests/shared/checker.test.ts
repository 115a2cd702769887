import { expect, test } from 'vitest';
import { checkCoverage, checkOverlap, checkTrack, movingChains } from '../../src-shared/edits/checker';
import { carBox, drivingCar, framesOf } from '../support/tracks';

const frames = framesOf(101);
const findings = (track) => checkTrack(track, frames).map(({ message, box }) => [message, box.time]);

test('a sound track has no flags, also where its heading crosses ±π', () => {
  const track = drivingCar('1', 0, 50);
  track.boxes.forEach((box, i) => Object.assign(box, { x: -box.x, vx: -box.vx, yaw: i < 25 ? 3.13 : -3.13 }));
  expect(findings(track)).toEqual([]);
});

test('odd sizes, gaps and jumps are each flagged where they happen', () => {
  const track = drivingCar('1', 0, 60, { length: 9 });
  track.boxes[10].yaw = Math.PI / 2;
  track.boxes[50].y = 3;
  track.boxes.splice(21, 9);
  expect(findings(track)).toEqual([
    ['Long for a car: 9.0 m', 3.5],
    ['Heading jumps by 90°', 1],
    ['No box for 1.0 s', 2],
    ['Position jumps by 3.0 m', 5],
  ]);
});

test("a class of the user's has no expected size, and a slow recording has no gaps", () => {
  expect(findings({ ...drivingCar('1', 0, 9, { length: 40 }), class: 'constructor' })).toEqual([]);
  const slow = drivingCar('1', 0, 50);
  slow.boxes = slow.boxes.filter((_, i) => i % 5 === 0);
  expect(checkTrack(slow, slow.boxes)).toEqual([]);
});

test('boxes on each other are flagged, and neighbours in the next lane are not', () => {
  const car = drivingCar('1', 0, 50);
  expect(checkOverlap(car, drivingCar('2', 20, 70, { y: 0.5 }))).toMatchObject({
    tracks: ['1', '2'],
    box: { time: 2 },
  });
  expect(checkOverlap(car, drivingCar('2', 20, 70, { y: 1.9 }))).toBeUndefined();
});

test('moving clusters are flagged until a track covers them, and a flickering bush never is', () => {
  const mover = drivingCar('1', 0, 30);
  const bush = frames.slice(0, 31).map(({ time }, i) => carBox(time, { x: (i % 2) * 0.4, y: 20, length: 1 }));
  const chains = movingChains([...mover.boxes, ...bush].sort((a, b) => a.time - b.time));
  expect(chains).toEqual([mover.boxes]);
  expect(checkCoverage(chains[0], [drivingCar('1', 0, 9)])).toMatchObject({
    message: 'Motion with no track for 2.0 s',
    box: { time: 2 },
  });
  expect(checkCoverage(chains[0], [mover])).toBeUndefined();
});
