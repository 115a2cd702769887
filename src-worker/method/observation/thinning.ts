import type { Cloud } from '../../../src-shared/model/recording';
import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import { wasm } from '../../numeric/wasm';

/** A scan's points, thinned to one a voxel: first those in the band, then those above it, then the ground. */
export interface ThinnedPoints {
  bandCount: number;
  /** In and above the band. */
  obstacleCount: number;
  /** About the sensor, along the world's axes, in POSITION_STEPs. */
  xyz: Int16Array;
  /** Above the ground, in HEIGHT_STEPs. */
  height: Uint8Array;
  /** How many points each stands for. */
  weight: Uint8Array;
}

/** Keeps each voxel's first point; `sources` are their numbers in the cloud. */
export function thinPoints({ count, xyz }: Cloud, heights: Float32Array): ThinnedPoints & { sources: Int32Array } {
  wasm.begin();
  wasm.kernels.thinPoints(wasm.put(xyz), wasm.put(heights), count, HEIGHT_STEP);
  const [bandCount, obstacleCount, size] = wasm.result(4, Int32Array, 3);
  return {
    bandCount,
    obstacleCount,
    xyz: wasm.result(1, Int16Array, 3 * size),
    height: wasm.result(2, Uint8Array, size),
    weight: wasm.result(3, Uint8Array, size),
    sources: wasm.result(0, Int32Array, size),
  };
}
