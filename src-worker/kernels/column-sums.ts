import { HEIGHT_STEP } from '../../src-shared/model/scene';
import { SUMS } from '../parked/column-constants';
import type * as twin from '../parked/column-sums';
import { columnsOf } from '../parked/columns';
import { Machine } from './machine';

/** Twin: columnSums in parked/column-sums.ts, whose results it has to the bit. */
export const columnSums: typeof twin.columnSums = ({ minX, minY, maxX, maxY }) => {
  const machine = Machine.borrow();
  const { kernels } = machine;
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
      kernels.useMovers(machine.putNumbers(boxes), movers.length);
      const arrays = [xyz, height, movable].map((array) => machine.put(array));
      count = kernels.addToColumns(...arrays, bandCount, obstacleCount, sensor.x, sensor.y, z, cos, sin, time);
    },
    finish(isWanted) {
      const columns = columnsOf(machine.numbers(0, SUMS * count), isWanted);
      machine.giveBack();
      return columns;
    },
  };
};
