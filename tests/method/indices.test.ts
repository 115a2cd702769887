import fc from 'fast-check';
import { expect, test } from 'vitest';
import { BucketIndex } from '../../src-worker/numeric/bucket-index';
import { CellTable } from '../../src-worker/numeric/cell-table';

const index = fc.oneof(fc.integer({ min: -9, max: 9 }), fc.integer());
const cells = fc.uniqueArray(fc.tuple(index, index), { selector: String, maxLength: 80, size: 'max' });

test('a table numbers its cells in order, and leaves the arrays that it began with as they were', () => {
  fc.assert(
    fc.property(cells, fc.nat(40), (all, given) => {
      const arraysOf = (some) => ({
        column: Int32Array.from(some, ([u]) => u),
        row: Int32Array.from(some, ([, v]) => v),
      });
      const arrays = arraysOf(all.slice(0, given));
      const table = CellTable.of(arrays);
      expect(all.map(([u, v]) => table.find(u, v))).toEqual(all.map((_, k) => (k < given ? k : -1)));
      expect(all.map(([u, v]) => table.add(u, v))).toEqual([...all.keys()]);
      expect(all.map(([u, v]) => table.find(u, v))).toEqual([...all.keys()]);
      expect(arrays).toEqual(arraysOf(all.slice(0, given)));
    }),
  );
});

test('a search finds every point within reach once, and none beyond the buckets there', () => {
  const coordinate = fc.integer({ min: -30, max: 30 }).map((quarters) => quarters / 4);
  const point = fc.tuple(coordinate, coordinate);
  fc.assert(
    fc.property(fc.array(point, { maxLength: 80, size: 'max' }), point, fc.nat(6), (points, [x, y], reach) => {
      const found = new BucketIndex(
        points.map(([u]) => u),
        points.map(([, v]) => v),
        2,
      ).near(x, y, reach);
      const away = (i) => Math.max(Math.abs(points[i][0] - x), Math.abs(points[i][1] - y));
      const within = (all) => all.filter((i) => away(i) <= reach).sort((a, b) => a - b);
      expect(within(found)).toEqual(within([...points.keys()]));
      expect(found.filter((i) => away(i) > reach + 2)).toEqual([]);
    }),
  );
});
