import { expect, test } from 'vitest';
import { edit } from '../../src-shared/edits/change';
import { goneAlongInWords } from '../../src-shared/edits/decisions';
import { keptInWords, shiftInWords, shrinkageInWords } from '../../src-shared/edits/difference';
import { answered } from '../../src-shared/edits/doubts';
import { withMotion } from '../../src-shared/edits/span';
import { carBox, drivingCar, framesOf } from '../support/tracks';

const frames = framesOf(41);
const car = drivingCar('1', 0, 40);
const standing = withMotion(car, 'static', 1);

test('an edit leaves out the accepted tracks that it does not change', () => {
  const tracks = [car, { ...standing, id: '2', reasons: ['short'] }].map((track) => ({ ...track, accepted: true }));
  const held = tracks.map((track) => answered(withMotion(track, 'static', 2), 'real'));
  const { before, after } = edit('Make static', tracks, held);
  expect([before, after.map(({ id, accepted }) => [id, accepted])]).toEqual([[tracks[0]], [['1', false]]]);
  expect(edit('Delete', tracks, []).before).toEqual(tracks);
  expect(edit('Make static', [standing], [standing]).after[0].edited).toBe(true);
});

test('boxes that moved far, and a track that stops or starts moving, are told', () => {
  const aside = (y) => ({ ...car, boxes: car.boxes.map((box, i) => (i === 30 ? { ...box, y } : box)) });
  expect(shiftInWords(car, aside(0.2), frames)).toBe('');
  expect(shiftInWords(car, aside(1.3), frames)).toBe('Boxes moved by up to 1.3 m, in frame 31.');
  expect(shiftInWords(car, { ...standing, motion: 'dynamic' }, frames)).toMatch(/^It now stands still\. .* 30\.0 m/);
  expect(shiftInWords(standing, car, frames)).toMatch(/^It now moves\. /);
});

test('a size that shrank by a tenth is told', () => {
  const box = { ...carBox(0), length: 4.22, width: 2.15, height: 1.61 };
  expect(shrinkageInWords(box, { ...box, length: 5, width: 2.11 })).toBe('');
  expect(shrinkageInWords(box, { ...box, length: 3.75 })).toMatch(/^The length shrank from 4.22 to 3.75 m\. /);
});

test('what a fit left alone is told', () => {
  const [box] = car.boxes;
  expect(keptInWords(box, { ...box, width: 3, height: 3 }, false)).toMatch(/: length, heading\.$/);
  expect(keptInWords(box, { ...box, yaw: box.yaw + 0.1 }, true)).toBe('');
});

test('candidates that leave the list along with those decided on are named', () => {
  const [a, b, c] = ['7', '8', '9'].map((id) => ({ ...car, id }));
  expect(goneAlongInWords([a], [a, b, c], [b, c])).toBe('');
  expect(goneAlongInWords([a], [a, b, c], [c])).toBe('The decision also holds for candidate 8, in the same place.');
});
