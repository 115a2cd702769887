import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { corners, covers, iou, overlapArea } from '../../src-shared/geometry/footprint';
import { fromLocal, lerpAngle, toLocal, wrapAngle } from '../../src-shared/geometry/planar';
import {
  compose,
  headingOf,
  IDENTITY,
  interpolatePose,
  invert,
  poseFromEuler,
  transformPoint,
} from '../../src-shared/geometry/pose';
import { boxOf } from '../support/labels';

const within = (min: number, max: number) => fc.integer({ min: min * 1000, max: max * 1000 }).map((n) => n / 1000);
const angle = within(-7, 7);
const vector = fc.tuple(within(-50, 50), within(-50, 50), within(-50, 50));
const pose = fc.tuple(vector, angle, angle, angle).map((parts) => poseFromEuler(...parts));
const footprint = fc.record({
  x: within(-3, 3),
  y: within(-3, 3),
  length: within(1, 6),
  width: within(1, 3),
  yaw: angle,
});
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 8));

describe('angles and planar poses', () => {
  test('headings are mixed by the shortest arc, across ±π', () => {
    expect(wrapAngle(1.5 * Math.PI)).toBeCloseTo(-Math.PI / 2);
    expect(lerpAngle(3, -3, 0.25)).toBeCloseTo(3 + (2 * Math.PI - 6) / 4);
    expect(Math.abs(lerpAngle(3, -3, 0.5))).toBeCloseTo(Math.PI);
  });

  test('ahead is north and left is west for a pose that faces north', () => {
    const north = { x: 10, y: 20, yaw: Math.PI / 2 };
    expect(Object.values(fromLocal(north, { x: 2, y: 1 }))).toEqual(near([9, 22]));
    expect(Object.values(toLocal(north, { x: 9, y: 22 }))).toEqual(near([2, 1]));
  });
});

describe('poses', () => {
  test('roll comes first, then pitch, then yaw', () => {
    const quarter = Math.PI / 2;
    expect(transformPoint(poseFromEuler([0, 0, 0], 0, quarter, 0), [1, 0, 0])).toEqual(near([0, 0, -1]));
    expect(transformPoint(poseFromEuler([1, 2, 3], quarter, 0, quarter), [0, 1, 0])).toEqual(near([1, 2, 4]));
    expect(headingOf(poseFromEuler([0, 0, 0], 0.3, -0.4, 2.5))).toBeCloseTo(2.5);
  });

  test('composing applies one after the other, and inverting undoes', () => {
    fc.assert(
      fc.property(pose, pose, vector, (a, b, point) => {
        expect(transformPoint(compose(a, b), point)).toEqual(near(transformPoint(a, transformPoint(b, point))));
        expect(transformPoint(invert(a), transformPoint(a, point))).toEqual(near(point));
      }),
    );
  });

  test('interpolation turns evenly by the shortest arc, and extrapolates', () => {
    const [a, b] = [poseFromEuler([0, 0, 0], 0, 0, 3), poseFromEuler([4, 0, 0], 0, 0, -3)];
    expect(interpolatePose(a, b, 0.25).x).toBe(1);
    expect(headingOf(interpolatePose(a, b, 0.25))).toBeCloseTo(lerpAngle(3, -3, 0.25), 8);
    expect(headingOf(interpolatePose(IDENTITY, poseFromEuler([0, 0, 0], 0, 0, 0.2), 1.5))).toBeCloseTo(0.3, 8);
  });
});

describe('footprints', () => {
  test('IoU of worked examples', () => {
    expect(iou(boxOf(), boxOf({ x: 2 }))).toBeCloseTo(4 / 12);
    expect(iou(boxOf(), boxOf({ yaw: Math.PI / 2 }))).toBeCloseTo(4 / 12);
    expect(iou(boxOf(), boxOf({ yaw: Math.PI }))).toBeCloseTo(1);
    expect(iou(boxOf(), boxOf({ x: 4 }))).toBe(0);
    // Two squares an eighth of a turn apart share a regular octagon.
    expect(iou(boxOf({ length: 2 }), boxOf({ length: 2, yaw: Math.PI / 4 }))).toBeCloseTo(Math.SQRT1_2);
  });

  test('corners run counter-clockwise from the front left', () => {
    expect(corners(boxOf({ yaw: Math.PI / 2 })).flatMap(Object.values)).toEqual(near([-1, 2, -1, -2, 1, -2, 1, 2]));
  });

  test('the overlap is symmetric, the same at UTM coordinates, and what counting points gives', () => {
    const far = <T extends { x: number; y: number }>(box: T) => ({ ...box, x: box.x + 691000, y: box.y + 5334000 });
    fc.assert(
      fc.property(footprint, footprint, (a, b) => {
        let inside = 0;
        for (let i = 0.5; i < 100; i++)
          for (let j = 0.5; j < 100; j++)
            inside += Number(covers(b, fromLocal(a, { x: (i / 100 - 0.5) * a.length, y: (j / 100 - 0.5) * a.width })));
        expect(Math.abs(overlapArea(a, b) / (a.length * a.width) - inside / 1e4)).toBeLessThan(0.015);
        expect(overlapArea(b, a)).toBeCloseTo(overlapArea(a, b), 8);
        expect(overlapArea(far(a), far(b))).toBeCloseTo(overlapArea(a, b), 6);
      }),
    );
  });
});
