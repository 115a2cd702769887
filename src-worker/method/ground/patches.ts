import type { Cloud } from '../../../src-shared/model/recording';
import { wasm } from '../../numeric/wasm';
import type { GroundSamples } from './spline-fit';

/** The lowest point of each square patch: it evens out the density, and leaves out most of what stands on the ground. */
export interface Patches extends GroundSamples {
  /** Metres from the patch's lowest point to its highest. */
  spread: Float32Array;
}

/** The points must lie within `range` of the origin. `side` is a patch's, in metres. */
export function patchesOf(
  { count, xyz, trust }: Pick<Cloud, 'count' | 'xyz'> & Partial<GroundSamples>,
  side: number,
  range: number,
): Patches {
  wasm.begin();
  const half = Math.ceil(range / side) + 1;
  const size = wasm.kernels.patchesOf(wasm.put(xyz), trust ? wasm.put(trust) : 0, count, 1 / side, half);
  return {
    count: size,
    xyz: wasm.result(0, Float32Array, 3 * size),
    trust: wasm.result(1, Float32Array, size),
    spread: wasm.result(2, Float32Array, size),
  };
}
