import { covers } from '../../src-shared/geometry/footprint';
import type { Footprint } from '../../src-shared/model/labels';
import { HEIGHT_STEP, type Bounds } from '../../src-shared/model/scene';
import { CellTable } from '../numeric/cell-table';
import type { PlacedScan } from '../observation/scans';
import {
  COLUMN,
  FIRST,
  GROUND,
  HIGHEST,
  LAST,
  LEVEL,
  LEVELS,
  LOW,
  MOVABLE,
  MOVER_MARGIN,
  RANGE,
  RETURNS,
  SILL,
  SUMS,
  TOP,
  X,
  Y,
} from './column-constants';
import { columnsOf, type Column, type PlaceTest } from './columns';

/** Gathers an area's returns into columns. */
export interface ColumnSums {
  /** Leaves out the returns on the `movers`. */
  add(scan: PlacedScan, movers: Footprint[]): void;
  finish(isWanted?: PlaceTest): Column[];
}

/** Kernel: columnSums. */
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
