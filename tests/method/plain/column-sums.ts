import { covers } from '../../../src-shared/geometry/footprint';
import { HEIGHT_STEP, type Bounds } from '../../../src-shared/model/scene';
import {
  COLUMN,
  FIRST,
  GROUND,
  HIGHEST,
  LAST,
  LEVEL,
  LEVELS,
  LOW,
  MOVER_MARGIN,
  RANGE,
  RETURNS,
  SILL,
  SUMS,
  TOP,
  MOVABLE,
  X,
  Y,
} from '../../../src-worker/method/parked/column-constants';
import type { ColumnSums } from '../../../src-worker/method/parked/column-sums';
import { columnsOf } from '../../../src-worker/method/parked/columns';
import { CellTable } from '../../../src-worker/numeric/cell-table';

export function columnSums({ minX, minY, maxX, maxY }: Bounds): ColumnSums {
  const table = new CellTable();
  const columns: number[][] = [];
  return {
    add(scan, movers) {
      const { sensor, time } = scan;
      const { bandCount, obstacleCount, height, movable } = scan.polar.returns;
      for (let i = 0; i < obstacleCount; i++) {
        const [x, y, above] = [scan.xOf(i), scan.yOf(i), height[i] * HEIGHT_STEP];
        if (x < minX || x > maxX || y < minY || y > maxY) continue;
        if ((x - sensor.x) ** 2 + (y - sensor.y) ** 2 > RANGE ** 2) continue;
        if (movers.some((box) => covers(box, { x, y }, MOVER_MARGIN))) continue;
        const sums = (columns[table.add(Math.floor(x / COLUMN), Math.floor(y / COLUMN))] ??= Array(SUMS).fill(0));
        const isFirst = sums[RETURNS]++ === 0;
        if (isFirst || time < sums[FIRST]) sums[FIRST] = time;
        if (isFirst || time > sums[LAST]) sums[LAST] = time;
        sums[X] += x;
        sums[Y] += y;
        sums[GROUND] += scan.zOf(i) - above;
        sums[LEVELS] |= 1 << (above / LEVEL);
        if (above < HIGHEST && above > sums[TOP]) sums[TOP] = above;
        if (above < SILL) sums[LOW]++;
        if (i < bandCount) sums[MOVABLE] += movable[i];
      }
    },
    finish: (isWanted) => columnsOf(new Float64Array(columns.flat()), isWanted),
  };
}
