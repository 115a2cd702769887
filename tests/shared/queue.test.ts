import { expect, test } from 'vitest';
import { closestRange, errorsToExpect, filtered, NO_FILTER, sorted } from '../../src-shared/edits/queue';
import { drivingCar } from '../support/tracks';

const signature = { name: 'A', at: '2026-01-01T00:00:00Z' };
const tracks = [
  { ...drivingCar('1', 0, 20, { y: 50 }), confidence: 0.9, reasons: ['seen for 2 s only'] },
  { ...drivingCar('2', 5, 10, { y: 5 }), class: 'van', motion: 'static', confidence: 0.6, accepted: true },
  { ...drivingCar('10', 2, 30, { y: 20 }), confidence: 0.7, approval: { state: 'returned', ...signature } },
  { ...drivingCar('12', 1, 3, { y: 90 }), edited: true, accepted: true, approval: { state: 'approved', ...signature } },
];
const circumstances = {
  flagsOf: ({ id }) => (id === '10' ? [{ kind: 'gap', message: 'No box for 1.0 s' }] : []),
  rangeOf: (track) => closestRange(track, [{ scans: [{ time: 0, pose: { x: 0, y: 0 } }] }, { scans: [] }]),
};
const idsOf = (found) => found.map(({ id }) => id).join(' ');

test.each([
  [{}, '1 2 10 12'],
  [{ search: '2' }, '2'],
  [{ search: '1, 12' }, '1 12'],
  [{ search: 'CAR seen' }, '1'],
  [{ search: 'no box' }, '10'],
  [{ search: '(' }, ''],
  [{ class: 'van' }, '2'],
  [{ motion: 'dynamic', flag: 'none' }, '1 12'],
  [{ state: 'open' }, '1'],
  [{ state: 'accepted' }, '2'],
  [{ state: 'approved' }, '12'],
  [{ state: 'returned' }, '10'],
  [{ state: 'edited' }, '12'],
  [{ flag: 'gap' }, '10'],
  [{ flag: 'size' }, ''],
  [{ leastConfidence: 0.7, mostConfidence: 0.9 }, '1 10'],
  [{ leastRange: 10, mostRange: 60 }, '1 10'],
])('the filter %o leaves "%s"', (filter, ids) => {
  expect(idsOf(filtered(tracks, { ...NO_FILTER, ...filter }, circumstances))).toBe(ids);
});

test.each([
  ['doubtful', '2 10 1 12'],
  ['confident', '12 1 10 2'],
  ['id', '1 2 10 12'],
  ['class', '1 10 12 2'],
  ['state', '10 1 2 12'],
  ['flags', '10 1 2 12'],
  ['range', '2 10 1 12'],
  ['start', '1 12 10 2'],
  ['duration', '10 1 2 12'],
])('the order "%s" is %s', (order, ids) => {
  expect(idsOf(sorted([...tracks].reverse(), order, circumstances))).toBe(ids);
});

test('errors are expected only of what nobody has looked at', () => {
  const expected = errorsToExpect(tracks, [{ confidence: 0.4 }, { confidence: 0.1 }]);
  expect(expected).toEqual({ false: expect.closeTo(0.4), missing: expect.closeTo(0.5) });
});
