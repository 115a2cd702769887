import { expect, test } from 'vitest';
import { areaOf, drivabilityOf, outlinesOf } from '../../src-shared/grid/free-space';
import { Random } from '../../src-shared/random';

const SIDE = 30;
const window = { column: 7, row: -3, columns: SIDE, rows: SIDE, step: 1 };
const image = (valueAt: (column: number, row: number) => number) =>
  new Uint8Array(SIDE * SIDE).map((_, i) => valueAt(i % SIDE, Math.floor(i / SIDE)));

test.each([0.5, 1.2, 1.8, 3])('drivability for %f m is the product of the free beliefs in a disc', (width) => {
  const random = new Random(5);
  const free = image(() => (random.uniform() < 0.004 ? 0 : 150 + 105 * random.uniform()));
  const drivability = drivabilityOf({ window, free, occupied: image(() => 0) }, 0.2, width);
  const disc = Array.from({ length: 21 * 21 }, (_, k) => [(k % 21) - 10, Math.floor(k / 21) - 10]).filter(
    ([u, v]) => 0.2 * Math.hypot(u, v) <= width / 2 + 1e-9,
  );
  const expected = image((column, row) => {
    const beliefs = disc.map(([u, v]) =>
      column + u < 0 || column + u >= SIDE ? 0 : (free[(row + v) * SIDE + column + u] ?? 0) / 255,
    );
    const product = beliefs.reduce((a, b) => a * b);
    return Math.round(255 * product ** ((Math.PI * width ** 2) / 8 / disc.length));
  });
  expect(drivability).toEqual(expected);
  expect(drivability.some(Boolean)).toBe(true);
});

test('outlines are in metres, keep the smallest hole, and drop specks', () => {
  const values = image((column, row) => {
    const inside = column >= 5 && column < 25 && row >= 10 && row < 20 && !(column === 12 && row === 15);
    return inside || (column === 1 && row === 1) ? 255 : 0;
  });
  const outlines = outlinesOf(values, { ...window, step: 2 }, 0.2, 0.5);
  expect(outlines.map((rings) => rings.length)).toEqual([2]);
  const [[outer, hole]] = outlines;
  expect(Math.abs(areaOf(outer) - 8 * 4)).toBeLessThan(2.5);
  expect(areaOf(hole)).toBeLessThan(0);
  for (const { x, y } of hole) expect(Math.hypot(x - 5, y - 6.2)).toBeLessThan(0.3);
});
