import { expect, test } from 'vitest';
import { covers } from '../../src-shared/geometry/footprint';
import { toLocal } from '../../src-shared/geometry/planar';
import type { Box } from '../../src-shared/model/labels';
import { checkedAgainstReturns } from '../../src-worker/queries/standing';
import { carBox, framesOf } from '../support/tracks';

const frames = framesOf(61);
const drawn = carBox(0);
const along = (x: (time: number) => number, rest = {}) =>
  frames.map(({ time }) => carBox(time, { x: x(time), ...rest }));

/** The rear and one side of a car whose centre is at `x(time)`; NaN where it is hidden. */
const returnsOf = (x: (time: number) => number) => async (box: Box) => {
  const outline = Array.from({ length: 60 }, (_, i) => (i < 20 ? [-1.95, i / 10 - 0.95] : [i / 10 - 3.95, 0.95]));
  const seen = outline.map(([ahead, y]) => ({ x: x(box.time) + ahead, y })).filter((point) => covers(box, point, 0.4));
  const xyz = Float32Array.from(seen.flatMap((point) => [...Object.values(toLocal(box, point)), 0]));
  return { xyz, height: new Uint8Array(seen.length).fill(30) } as never;
};
const checked = (truth, followed: Box[]) => checkedAgainstReturns(drawn, followed, 1, frames, returnsOf(truth));

test('a box on a standing object stays as drawn, however the tracker slides, until the object is lost from sight', async () => {
  const hiddenAtTimes = (time: number) => ((time > 1 && time < 2) || time > 5 ? NaN : 0);
  for (const followed of [along((time) => 2 * time, { z: 1.9, yaw: Math.PI }), [drawn]]) {
    expect(await checked(hiddenAtTimes, followed)).toEqual(along(() => 0).slice(1, 51));
  }
});

test('an object that drives off is followed, at once or after a wait, and never reversed', async () => {
  for (const x of [(time) => 8 * time, (time) => 2 * Math.max(0, time - 3)]) {
    const boxes = await checked(x, along(x, { yaw: Math.PI }));
    expect(boxes.map((box) => [box.x, box.yaw])).toEqual(
      along(x)
        .slice(1)
        .map((box) => [box.x, 0]),
    );
  }
});

test('a moving object that the tracker lost leaves no standing boxes behind', async () => {
  expect(await checked((time) => 8 * time, [drawn])).toEqual([]);
});
