import type { DynamicGrid } from '../../src-shared/grid/layers';
import { HEIGHT_STEP } from '../../src-shared/model/scene';
import { MASS_COUNT } from '../dynamics/grid-filter';
import * as smoothing from '../dynamics/smoothing';
import type * as binning from '../fusion/binning';
import { machine, type Machine } from './machine';

/* The kernels on a frame's cells. Each gives the results of its plain twin to the bit. */

const { kernels } = machine;

export const binReturns: typeof binning.binReturns = (scans, cellSize) => {
  machine.begin();
  const room = scans.reduce((total, { polar }) => total + polar.returns.bandCount, 0);
  kernels.startBinning(room, cellSize, HEIGHT_STEP);
  const places = scans.map(({ polar, sensor, cos, sin }) => {
    const { bandCount, obstacleCount, xyz, weight, height, movable } = polar.returns;
    const at = kernels.placeReturns(machine.put(xyz), obstacleCount, sensor.x, sensor.y, cos, sin);
    kernels.addBand(at, machine.put(weight), machine.put(height), machine.put(movable), bandCount);
    return at;
  });
  const size = kernels.finishBinning();
  return {
    column: machine.result(0, Int32Array, size),
    row: machine.result(1, Int32Array, size),
    reflections: machine.result(2, Int32Array, size),
    contents: machine.result(3, Uint8Array, size),
    cellOfReturn: scans.map(({ polar: { returns } }, k) => {
      kernels.findAbove(places[k], returns.bandCount, returns.obstacleCount);
      return machine.copy(places[k], Int32Array, returns.obstacleCount);
    }),
  };
};

/** The grid that a machine's results hold. */
export function resultGrid(from: Machine, size: number): DynamicGrid {
  return {
    column: from.result(0, Int32Array, size),
    row: from.result(1, Int32Array, size),
    masses: from.result(2, Uint8Array, MASS_COUNT * size),
    vx: from.result(3, Float32Array, size),
    vy: from.result(4, Float32Array, size),
  };
}

export const smoothGrids: typeof smoothing.smoothGrids = (...grids) => {
  machine.begin();
  const given = grids.flatMap(({ column, row, masses, vx, vy }) => [
    machine.put(Int32Array.from([column, row, masses, vx, vy], (array) => machine.put(array))),
    column.length,
  ]);
  return resultGrid(machine, kernels.smoothGrids(...given, machine.put(new Uint8Array(smoothing.DESTINATION))));
};
