import type { DynamicGrid } from '../../src-shared/grid/layers';
import { HEIGHT_STEP } from '../../src-shared/model/scene';
import { MASS_COUNT } from '../dynamics/grid-filter';
import * as smoothing from '../dynamics/smoothing';
import type * as binning from '../fusion/binning';
import type * as fusion from '../fusion/fusion';
import { beginWithMap, putRays } from './frame-data';
import { machine, type Machine } from './machine';

/* The kernels on a frame's cells. Each gives the results of its plain twin to the bit. */

const { kernels } = machine;

export const binReturns: typeof binning.binReturns = (scans, cellSize, { cellsOnly } = {}) => {
  machine.begin();
  const room = scans.reduce((total, { polar }) => total + polar.returns.bandCount, 0);
  kernels.startBinning(room, cellSize, HEIGHT_STEP);
  const places = scans.map(({ polar, sensor, cos, sin }) => {
    const { bandCount, obstacleCount, xyz, weight, height, movable } = polar.returns;
    const count = cellsOnly ? bandCount : obstacleCount;
    const at = kernels.placeReturns(machine.put(xyz.subarray(0, 3 * count)), count, sensor.x, sensor.y, cos, sin);
    kernels.addBand(at, machine.put(weight), machine.put(height), machine.put(movable), bandCount);
    return at;
  });
  const size = kernels.finishBinning();
  return {
    column: machine.result(0, Int32Array, size),
    row: machine.result(1, Int32Array, size),
    reflections: machine.result(2, Int32Array, size),
    contents: machine.result(3, Uint8Array, size),
    cellOfReturn: (cellsOnly ? [] : scans).map(({ polar: { returns } }, k) => {
      kernels.findAbove(places[k], returns.bandCount, returns.obstacleCount);
      return machine.copy(places[k], Int32Array, returns.obstacleCount);
    }),
  };
};

export const fuseCells: typeof fusion.fuseCells = ({ column, row, contents }, map, time) => {
  const mapped = beginWithMap(map);
  mapped.kernels.fuseCells(mapped.put(column), mapped.put(row), mapped.put(contents), row.length, time - map.startTime);
  const [set, dwelling, kind] = [0, 1, 2].map((result) => mapped.result(result, Uint8Array, row.length));
  return { set, dwelling, kind };
};

export const freeMassesOf: typeof fusion.freeMassesOf = (frame, { column, row }) => {
  const mapped = beginWithMap(frame.map);
  putRays(mapped, frame);
  mapped.kernels.freeMassesOf(mapped.put(column), mapped.put(row), row.length, frame.settings.cellSize);
  return mapped.result(0, Float64Array, row.length);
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
