import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import { wasm } from '../../numeric/wasm';
import type { ThinnedPoints } from './thinning';

/** 1 for each return that lies on a connected thing of a road user's size. */
export function movableByShape({ bandCount, obstacleCount, xyz, height }: ThinnedPoints): Uint8Array {
  wasm.begin();
  wasm.kernels.movableByShape(wasm.put(xyz), wasm.put(height), bandCount, obstacleCount, height.length, HEIGHT_STEP);
  return wasm.result(0, Uint8Array, height.length);
}
