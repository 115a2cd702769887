import { HEIGHT_STEP } from '../../src-shared/model/scene';
import type * as structures from '../alignment/structure';
import { STRUCTURE_CELL } from '../alignment/structure-constants';
import type * as targets from '../alignment/target';
import { Machine, machine } from './machine';

/* The kernels that register scans. Each gives the results of its plain twin to the bit. */

export const structureOf: typeof structures.structureOf = ({ obstacleCount, xyz, height, movable }) => {
  machine.begin();
  const arrays = [xyz, height, movable].map((array) => machine.put(array));
  const count = machine.kernels.structureOf(...arrays, obstacleCount, HEIGHT_STEP);
  return {
    count,
    x: machine.result(0, Float32Array, count),
    y: machine.result(1, Float32Array, count),
    grip: machine.result(2, Float32Array, 3 * count),
  };
};

export const withTarget: typeof targets.withTarget = ({ count, x, y, grip }, use) => {
  const own = Machine.borrow();
  const { kernels } = own;
  kernels.startTarget(own.put(x), own.put(y), own.put(grip), count);
  const mark = own.mark();
  const put = (source: structures.Structure): number[] => {
    own.begin(mark);
    return [own.put(source.x), own.put(source.y), source.count];
  };
  const result = use({
    bestShift(source, offset, search) {
      kernels.bestShift(...put(source), offset.x, offset.y, Math.round(search / STRUCTURE_CELL));
      const [x, y] = own.numbers(0, 2);
      return { x, y };
    },
    normalEquations(source, offset, { x, y, yaw }, scale) {
      const pairs = kernels.normalEquations(
        ...put(source),
        offset.x,
        offset.y,
        x,
        y,
        Math.cos(yaw),
        Math.sin(yaw),
        scale,
      );
      const [xx, xy, yy, xt, yt, tt, ...gradient] = own.numbers(0, 9);
      return { normal: [xx, xy, xt, xy, yy, yt, xt, yt, tt], gradient, pairs };
    },
  });
  own.giveBack();
  return result;
};
