import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import { wasm } from '../../numeric/wasm';
import type { PlacedScan } from '../observation/scans';

/** The cells that hold a frame's returns in the band, numbered as they are met. */
export interface BinnedReturns {
  column: Int32Array;
  row: Int32Array;
  reflections: Int32Array;
  /** The layers that hold returns, and MOVABLE if any of those lies on something that can move. */
  contents: Uint8Array;
  /** Per scan: the cell of each return in or above the band, or -1 for one above no occupied cell. */
  cellOfReturn: Int32Array[];
}

export interface BinningOptions {
  /** Leaves `cellOfReturn` empty. */
  cellsOnly?: boolean;
}

export function binReturns(scans: PlacedScan[], cellSize: number, { cellsOnly }: BinningOptions = {}): BinnedReturns {
  const { kernels } = wasm;
  wasm.begin();
  const room = scans.reduce((total, { polar }) => total + polar.returns.bandCount, 0);
  kernels.startBinning(room, cellSize, HEIGHT_STEP);
  const places = scans.map(({ polar, sensor, cos, sin }) => {
    const { bandCount, obstacleCount, xyz, weight, height, movable } = polar.returns;
    const count = cellsOnly ? bandCount : obstacleCount;
    const at = kernels.placeReturns(wasm.putPoints(xyz, count), count, sensor.x, sensor.y, cos, sin);
    kernels.addBand(at, wasm.put(weight), wasm.put(height), wasm.put(movable), bandCount);
    return at;
  });
  const size = kernels.finishBinning();
  return {
    column: wasm.result(0, Int32Array, size),
    row: wasm.result(1, Int32Array, size),
    reflections: wasm.result(2, Int32Array, size),
    contents: wasm.result(3, Uint8Array, size),
    cellOfReturn: (cellsOnly ? [] : scans).map(({ polar: { returns } }, k) => {
      kernels.findAbove(places[k], returns.bandCount, returns.obstacleCount);
      return wasm.copy(places[k], Int32Array, returns.obstacleCount);
    }),
  };
}
