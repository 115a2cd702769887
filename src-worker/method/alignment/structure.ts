import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import { wasm } from '../../numeric/wasm';
import type { Returns } from '../observation/returns';

/** Upright, immovable things seen from above, about the sensor: walls, poles and trunks. */
export interface Structure {
  count: number;
  x: Float32Array;
  y: Float32Array;
  /** Three to a point, xx, xy and yy: how firmly it holds a match in each direction, 1 at most. */
  grip: Float32Array;
}

export function structureOf({ obstacleCount, xyz, height, movable }: Returns): Structure {
  wasm.begin();
  const count = wasm.kernels.structureOf(
    wasm.put(xyz),
    wasm.put(height),
    wasm.put(movable),
    obstacleCount,
    HEIGHT_STEP,
  );
  return {
    count,
    x: wasm.result(0, Float32Array, count),
    y: wasm.result(1, Float32Array, count),
    grip: wasm.result(2, Float32Array, 3 * count),
  };
}
