import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { boxAt, expectedBox } from '../../src-shared/edits/boxes';
import { edit } from '../../src-shared/edits/change';
import { correctBox, flipHeading, releaseKeyframe } from '../../src-shared/edits/correct';
import { classOfSize, freeId, newTrack } from '../../src-shared/edits/create';
import {
  cutStretch,
  extendTrack,
  fillGaps,
  likelyPartner,
  lostInMerging,
  mergeTracks,
  splitTrack,
  trimTrack,
  withMotion,
} from '../../src-shared/edits/span';
import { radians } from '../../src-renderer/format';
import { carBox, drivingCar, framesOf } from '../support/tracks';

const frames = framesOf(101);
const nudged = (track, i, change, reach?) => correctBox(track, { ...track.boxes[i], ...change }, frames, reach);

describe('a corrected box', () => {
  test('becomes a keyframe, and its neighbours follow less and less', () => {
    const { boxes } = nudged(drivingCar('1', 0, 100), 50, { y: 1 });
    expect(boxes.filter((box) => box.keyframe).map((box) => box.time)).toEqual([5]);
    [0, 0, 0.5, 1, 0.5, 0, 0].forEach((y, k) => expect(boxes[20 + 10 * k].y).toBeCloseTo(y));
    expect([boxes[40].vy, boxes[60].vy]).toEqual([expect.closeTo(0.5), expect.closeTo(-0.5)]);
  });

  test('keeps the measured motion of its neighbours', () => {
    const weaving = drivingCar('1', 0, 100);
    weaving.boxes[45].y = 0.3;
    const { boxes } = nudged(nudged(weaving, 40, { y: 1 }), 50, { y: 1 });
    expect([boxes[44].y, boxes[45].y, boxes[46].y]).toEqual([1, 1.3, 1].map((y) => expect.closeTo(y)));
    expect(boxes[45].x).toBeCloseTo(45);
  });

  test('turns its neighbours by the shortest arc', () => {
    const { boxes } = nudged(drivingCar('1', 0, 100, { yaw: radians(175) }), 50, { yaw: radians(-165) });
    expect(boxes[40].yaw).toBeCloseTo(radians(-175));
  });

  test('never moves another keyframe', () => {
    const correction = fc.record({
      i: fc.nat(100),
      x: fc.integer({ min: -50, max: 150 }),
      yaw: fc.constantFrom(-3, -1, 0, 2, 3),
    });
    fc.assert(
      fc.property(fc.array(correction, { maxLength: 12 }), (corrections) => {
        const track = corrections.reduce((track, { i, ...pose }) => nudged(track, i, pose), drivingCar('1', 0, 100));
        for (const { i, x, yaw } of new Map(corrections.map((last) => [last.i, last])).values()) {
          expect(track.boxes[i]).toMatchObject({ x, yaw, keyframe: true });
        }
      }),
    );
  });

  test('gives its size to the whole track, and the side that stayed put stays put everywhere', () => {
    const bend = drivingCar('1', 0, 100);
    bend.boxes[100].yaw = Math.PI / 2;
    const { boxes } = nudged(bend, 0, { length: 5, x: 0.5, height: 2, z: 1 });
    expect(new Set(boxes.map((box) => `${box.length} ${box.height}`))).toEqual(new Set(['5 2']));
    expect(boxes[70]).toMatchObject({ x: expect.closeTo(70.5), z: expect.closeTo(1) });
    expect(boxes[100]).toMatchObject({ x: expect.closeTo(100), y: expect.closeTo(0.5) });
  });

  test('moves all of a static track, or of any track on request', () => {
    const parked = withMotion(drivingCar('1', 0, 100), 'static', 3);
    expect(new Set(nudged(parked, 0, { y: 2 }).boxes.map((box) => `${box.x} ${box.y} ${box.vx}`))).toEqual(
      new Set(['30 2 0']),
    );
    expect(nudged(drivingCar('1', 0, 100), 0, { y: 2 }, 'all').boxes[100]).toMatchObject({ x: 100, y: 2 });
  });

  test('placed past the end extends the track and leaves its boxes where they were', () => {
    const track = drivingCar('1', 0, 20);
    const { boxes } = correctBox(track, { ...expectedBox(track, 3), y: 2 }, frames);
    expect(boxes).toHaveLength(31);
    expect(boxes.slice(0, 21).map((box) => box.y)).toEqual(Array(21).fill(expect.closeTo(0)));
    expect(boxes[25]).toMatchObject({ x: expect.closeTo(25), y: expect.closeTo(1), vy: expect.closeTo(2) });
  });

  test('that is only resized beyond the track resizes it, and adds no box', () => {
    const track = drivingCar('1', 0, 20);
    const { boxes } = correctBox(track, { ...expectedBox(track, 6), length: 5, x: 60.5, height: 2, z: 1 }, frames);
    expect(boxes).toHaveLength(21);
    expect(boxes[10]).toMatchObject({ length: 5, x: expect.closeTo(10.5), z: expect.closeTo(1) });
  });

  test('keeps all else when it is released', () => {
    const track = nudged(drivingCar('1', 0, 20, { ignore: true }), 5, {});
    expect(releaseKeyframe(track, 0.5).boxes[5]).toEqual(drivingCar('1', 0, 20, { ignore: true }).boxes[5]);
  });

  test('keeps its precision at UTM coordinates and epoch times', () => {
    const late = framesOf(30, 1.7e9);
    const track = { ...drivingCar('1', 0, 0), boxes: late.map(({ time }) => carBox(time, { x: 5e5, y: 5.4e6 })) };
    const { boxes } = correctBox(track, { ...track.boxes[10], y: 5.4e6 + 0.01 }, late);
    expect(boxes).toHaveLength(30);
    expect(boxes[20].y - 5.4e6).toBeCloseTo(0.005, 6);
  });
});

describe('a drawn track', () => {
  const start = newTrack('1', 'car', carBox(0, { yaw: radians(170) }));
  const drawn = correctBox(start, carBox(8, { x: 40, yaw: radians(-170) }), frames);

  test('is interpolated between its keyframes, however far apart', () => {
    expect(drawn.boxes).toHaveLength(81);
    expect(drawn.boxes[20]).toMatchObject({ x: expect.closeTo(10), yaw: expect.closeTo(radians(175)) });
    expect(drawn.boxes.map((box) => box.vx)).toEqual(Array(81).fill(expect.closeTo(5)));
  });

  test('bends at a new keyframe, and straightens when that is released', () => {
    const bent = nudged(drawn, 40, { y: 4 });
    expect(bent.boxes[10]).toMatchObject({ y: expect.closeTo(1), vy: expect.closeTo(1) });
    const straight = releaseKeyframe(bent, 4);
    expect(straight.boxes[10]).toMatchObject({ y: expect.closeTo(0), vy: expect.closeTo(0) });
    expect(straight.boxes.filter((box) => box.keyframe)).toHaveLength(2);
  });

  test('is static if it was followed and never left its place', () => {
    const still = frames.map(({ time }) => carBox(time));
    expect(newTrack('1', 'car', still[5], still).motion).toBe('static');
    const { boxes } = drivingCar('1', 0, 30);
    expect(newTrack('1', 'car', boxes[5], boxes)).toMatchObject({
      motion: 'dynamic',
      boxes: { length: 31, 5: { keyframe: true } },
    });
  });

  test('stands exactly as drawn if it is static, and has no reversed box if it moves', () => {
    const drifting = frames.map(({ time }) => carBox(time, { x: time / 20, z: 1.9, yaw: Math.PI, vx: 0.05 }));
    expect(newTrack('1', 'car', carBox(0), drifting).boxes.slice(1)).toEqual(
      frames.slice(1).map(({ time }) => carBox(time)),
    );
    const { boxes } = drivingCar('1', 0, 30);
    const backwards = newTrack('1', 'car', { ...boxes[5], yaw: Math.PI }, boxes);
    expect(backwards.boxes.map((box) => Math.abs(box.yaw))).toEqual(Array(31).fill(Math.PI));
  });

  test('gets a class from its size, and an id of its own', () => {
    const sizes = [
      [0.6, 0.6],
      [1.8, 0.6],
      [4.5, 1.8],
      [10, 2.5],
      [30, 9],
    ];
    expect(sizes.map(([length, width]) => classOfSize({ length, width }))).toEqual([
      'pedestrian',
      'cyclist',
      'car',
      'truck',
      'other',
    ]);
    expect(freeId(['7', 'bus', '12', '1e9'])).toBe('13');
  });
});

test('flipping turns the whole track, and mends one that flips midway', () => {
  const track = drivingCar('1', 0, 20);
  expect(flipHeading(track, 1).boxes.map((box) => Math.abs(box.yaw))).toEqual(Array(21).fill(Math.PI));
  for (const box of track.boxes.slice(12)) box.yaw = Math.PI;
  expect(flipHeading(track, 1.5).boxes.map((box) => box.yaw)).toEqual(Array(21).fill(0));
});

test('merging undoes a split', () => {
  const track = drivingCar('1', 0, 30);
  const [head, tail] = splitTrack(track, 2, '2');
  expect([head.boxes.length, tail.id, tail.boxes[0].time]).toEqual([20, '2', 2]);
  expect(mergeTracks([tail, head], frames)).toMatchObject(track);
  expect(mergeTracks(splitTrack(track, 0.5, '2'), frames)).toMatchObject(track);
  expect(() => splitTrack(track, 0, '2')).toThrow('after the first');
});

test('merging bridges the gap, and gives one size and one heading', () => {
  const { boxes } = mergeTracks([drivingCar('1', 0, 30), drivingCar('2', 40, 50, { length: 3, yaw: Math.PI })], frames);
  expect(boxes.map((box) => box.x)).toEqual(frames.slice(0, 51).map((_, i) => expect.closeTo(i)));
  expect(new Set(boxes.map((box) => `${box.length} ${box.yaw}`))).toEqual(new Set(['4 0']));
});

test('where merged tracks overlap, every keyframe is kept', () => {
  const merged = mergeTracks(
    [nudged(drivingCar('1', 0, 30), 0, { y: 1 }), nudged(drivingCar('2', 25, 40), 0, { y: 3 })],
    frames,
  );
  expect(merged.boxes).toHaveLength(41);
  expect(merged.boxes.filter((box) => box.keyframe).map((box) => box.y)).toEqual([1, 3]);
});

test('merging tells the boxes of another object from those of a double', () => {
  const lostWith = (other) => {
    const tracks = [drivingCar('1', 0, 30), other];
    return lostInMerging(tracks, mergeTracks(tracks, frames)).length;
  };
  expect(lostWith(drivingCar('2', 25, 40, { y: 3.5 }))).toBe(6);
  expect(lostWith(drivingCar('2', 25, 40, { y: 0.3 }))).toBe(0);
  expect(lostWith(drivingCar('2', 31, 40, { y: 3.5 }))).toBe(0);
});

test('merging tracks on two clocks does not interleave them', () => {
  const late = drivingCar('2', 25, 40, { y: 0.3 });
  for (const box of late.boxes) box.time += 0.02;
  expect(
    mergeTracks([drivingCar('1', 0, 30), late], frames)
      .boxes.slice(0, 31)
      .map((box) => box.y),
  ).toEqual(Array(31).fill(0));
});

test('a static track is extended in place, for as long as its object stays; a reversing one keeps its heading', () => {
  const parked = withMotion(drivingCar('1', 0, 10), 'static', 0);
  const leaving = frames.map(({ time }) => carBox(time, { x: time < 3 ? 0.3 : 10 * time, yaw: 3 }));
  expect(extendTrack(parked, leaving, frames).boxes.map(({ x, yaw }) => [x, yaw])).toEqual(Array(30).fill([0, 0]));
  const { boxes } = extendTrack(drivingCar('1', 10, 20, { yaw: Math.PI }), drivingCar('x', 0, 30).boxes, frames);
  expect(boxes.map((box) => Math.abs(box.yaw))).toEqual(Array(31).fill(Math.PI));
});

test('a fragment’s partner is the track that goes on from it, not its neighbour or a distant one', () => {
  const [head, tail] = [drivingCar('1', 0, 30), drivingCar('2', 45, 60, { y: 0.5 })];
  const others = [drivingCar('3', 0, 60, { y: 3.5 }), drivingCar('4', 35, 60, { y: 20 })];
  expect(likelyPartner(head, [head, ...others, tail])).toBe(tail);
  expect(likelyPartner(head, others)).toBeUndefined();
});

test('trimming keeps the box at the cut, and never empties a track', () => {
  const track = drivingCar('1', 10, 30);
  expect(trimTrack(track, 2, 'before').boxes).toEqual(track.boxes.slice(10));
  expect(trimTrack(track, 2, 'after').boxes).toEqual(track.boxes.slice(0, 11));
  expect(() => trimTrack(track, 5, 'before')).toThrow('all its boxes');
});

test('extending adds only what lies outside the track, at its size and on the same ground', () => {
  const track = drivingCar('1', 10, 20);
  const { boxes } = extendTrack(track, drivingCar('x', 0, 30, { y: 0.2, length: 3, height: 1, z: 0.5 }).boxes, frames);
  expect(boxes.slice(10, 21)).toEqual(track.boxes);
  expect(boxes[30]).toMatchObject({ y: 0.2, length: 4, z: expect.closeTo(0.8) });
});

test('a track has no box in a gap until it is filled, and is interpolated on another clock', () => {
  const track = drivingCar('1', 0, 30);
  track.boxes.splice(10, 10);
  expect(boxAt(track, 1.5)).toBeUndefined();
  expect(boxAt(fillGaps(track, frames), 1.5).x).toBeCloseTo(15);
  expect(boxAt(track, 0.53).x).toBeCloseTo(5.3);
});

test('a track that is labelled by hand is static until its boxes move, or a person says otherwise', () => {
  const placed = (track, time: number, x: number) =>
    edit('Move', [track], [correctBox(track, { ...expectedBox(track, time), x }, frames)]).after[0];
  const parked = placed(newTrack('1', 'car', carBox(0)), 2, 0.2);
  const leaving = placed(parked, 4, 9);
  expect([parked.motion, leaving.motion]).toEqual(['static', 'dynamic']);
  expect([0, 20, 40].map((i) => leaving.boxes[i].x)).toEqual([0, 0.2, 9]);
  expect(placed(withMotion(parked, 'dynamic', 0), 3, 0.1).motion).toBe('dynamic');
  expect(new Set(withMotion(parked, 'static', 0).boxes.map(({ x }) => x))).toEqual(new Set([0]));
});

test('a stretch is cut out of a track, but for the boxes that are spared', () => {
  const { boxes } = cutStretch(drivingCar('1', 0, 6), 0.1, 0.5, [0.3]);
  expect(boxes.map(({ time }) => time)).toEqual([0, 0.3, 0.6]);
});
