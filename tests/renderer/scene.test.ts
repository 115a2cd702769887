import fc from 'fast-check';
import { expect, test } from 'vitest';
import { clock, duration } from '../../src-renderer/format';
import { pulled } from '../../src-renderer/gestures/grip';
import { declutter } from '../../src-renderer/scene/declutter';
import { elementOf, windowInView } from '../../src-renderer/scene/grid-view';
import { classify, paintFused, paintSmoothed, paintVelocity, pixel } from '../../src-renderer/scene/paint';
import { PALETTES } from '../../src-renderer/scene/palette';
import { packLanes } from '../../src-renderer/timeline/lanes';
import { toLocal } from '../../src-shared/geometry/planar';
import { P } from '../../src-shared/grid/background';
import { I, S, THETA } from '../../src-shared/grid/mass';
import { carBox, drivingCar } from '../support/tracks';

const window = { column: 10, row: 20, columns: 4, rows: 1, step: 1 };
const map = {
  window,
  freeRun: Uint16Array.of(5, 0, 0, 0),
  immovableRun: Uint16Array.of(0, 9, 0, 1),
  staticRun: Uint16Array.of(0, 0, 9, 1),
};
const states = classify(map, { freeRun: 3, occupiedRun: 5 });

test('a fused cell shows its masses in the papers’ colours, the map winning a conflict', () => {
  expect([...states]).toEqual([P, I, S, THETA]);
  const observation = { window, free: Uint8Array.of(0, 0, 255, 51), occupied: Uint8Array.of(255, 0, 0, 102) };
  const { pixels, describe } = paintFused(observation, states, PALETTES.papers);
  expect([pixels[0], pixels[2]]).toEqual([pixel(0, 0, 255) >>> 0, pixel(255, 0, 0) >>> 0]);
  expect(describe(2)).toEqual([['Static', '1.00']]);
  expect(describe(3)).toEqual([
    ['Occupied', '0.40'],
    ['Unknown', '0.40'],
    ['Free', '0.20'],
  ]);
});

test('an estimated cell lies over the map, and its hue is its direction in the world', () => {
  const grid = {
    column: Int32Array.of(11),
    row: Int32Array.of(20),
    masses: Uint8Array.of(0, 0, 255, 0, 0),
    vx: Float32Array.of(0),
    vy: Float32Array.of(-3),
  };
  const smoothed = paintSmoothed(grid, window, states, PALETTES.papers);
  expect([smoothed.describe(0), smoothed.describe(1)]).toEqual([[['Passable', '1.00']], [['Dynamic', '1.00']]]);
  expect([...paintVelocity(grid, window, Math.PI / 2).pixels]).toEqual([0, pixel(255, 0, 0) >>> 0, 0, 0]);
});

test('the window asked for holds the cell in the middle of any view, and stays small', () => {
  const extent = { column: -50_000, row: -50_000, columns: 100_000, rows: 100_000, step: 1 };
  const place = fc.integer({ min: -3000, max: 3000 });
  fc.assert(
    fc.property(place, place, fc.integer({ min: 1, max: 4000 }), fc.integer({ min: -3, max: 3 }), (x, y, half, yaw) => {
      const gridPose = { x: 7, y: -3, yaw };
      const asked = windowInView(
        { minX: x - half, maxX: x + half, minY: y - half / 2, maxY: y + half / 2 },
        gridPose,
        0.2,
        extent,
      );
      const middle = toLocal(gridPose, { x, y });
      expect(elementOf(asked, middle.x / 0.2, middle.y / 0.2)).toBeGreaterThanOrEqual(0);
      expect(asked.columns * asked.rows).toBeLessThan(270_000);
    }),
  );
  expect(windowInView({ minX: 2e4, maxX: 3e4, minY: 0, maxY: 1 }, { x: 0, y: 0, yaw: 0 }, 0.2, extent)).toBeUndefined();
});

test('pulling a side leaves the opposite one, and never turns a box inside out', () => {
  const box = carBox(0, { yaw: Math.PI / 2 });
  expect(pulled(box, [1, 0, 0], [2, 0, 0], [3, 5, 0])).toMatchObject({
    length: 5,
    width: 2,
    x: expect.closeTo(0),
    y: 0.5,
  });
  expect(pulled(box, [0, 0, -1], [0, 0, -0.8], [0, 0, 9])).toMatchObject({ height: 0.1, z: expect.closeTo(1.55) });
  expect(pulled(box, 'heading', [3, 0, 0], [3, -3, 0]).yaw).toBeCloseTo(Math.PI / 4);
});

test('tracks share a lane only where they do not meet in time', () => {
  const lanes = packLanes([drivingCar('3', 21, 30), drivingCar('1', 0, 20), drivingCar('2', 20, 25)], 0.05);
  expect(lanes.map((lane) => lane.map(({ id }) => id))).toEqual([['1', '3'], ['2']]);
});

test('a label gives way to an earlier one that it would cover', () => {
  const label = (text: string, x: number, y: number) => ({ text, at: { x, y } });
  const labels = [label('', 0, 0), label('21 car', 0, 0), label('22', 20, 4), label('23', 40, 4), label('24', 0, 12)];
  expect(declutter(labels).map(({ text }) => text)).toEqual(['21 car', '23', '24']);
});

test('times round up into the next minute', () => {
  expect([clock(59.97), clock(5.24), duration(59.97), duration(9.5)]).toEqual([
    '1:00.0',
    '0:05.2',
    '1 min 0 s',
    '9.5 s',
  ]);
});
