import type { Footprint } from '../../../src-shared/model/labels';
import { HEIGHT_STEP, type Bounds } from '../../../src-shared/model/scene';
import { Wasm } from '../../numeric/wasm';
import type { PlacedScan } from '../observation/scans';
import { SUMS } from './column-constants';
import { columnsOf, type Column, type PlaceTest } from './columns';

/** Gathers an area's returns into columns. */
export interface ColumnSums {
  /** Leaves out the returns on the `movers`. */
  add(scan: PlacedScan, movers: Footprint[]): void;
  finish(isWanted?: PlaceTest): Column[];
}

export function columnSums({ minX, minY, maxX, maxY }: Bounds): ColumnSums {
  const wasm = Wasm.borrow();
  const { kernels } = wasm;
  kernels.startColumns(minX, minY, maxX, maxY, HEIGHT_STEP);
  let count = 0;
  return {
    add({ polar, sensor, cos, sin, z, time }, movers) {
      const { bandCount, obstacleCount, xyz, height, movable } = polar.returns;
      kernels.makeRoomFor(obstacleCount);
      const boxes = movers.flatMap(({ x, y, yaw, length, width }) => [
        x,
        y,
        Math.cos(yaw),
        Math.sin(yaw),
        length,
        width,
      ]);
      kernels.useMovers(wasm.putNumbers(boxes), movers.length);
      const arrays = [wasm.put(xyz), wasm.put(height), wasm.put(movable)] as const;
      count = kernels.addToColumns(...arrays, bandCount, obstacleCount, sensor.x, sensor.y, z, cos, sin, time);
    },
    finish(isWanted) {
      const columns = columnsOf(wasm.numbers(0, SUMS * count), isWanted);
      wasm.giveBack();
      return columns;
    },
  };
}
