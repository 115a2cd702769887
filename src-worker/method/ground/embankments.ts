import { wasm } from '../../numeric/wasm';
import type { Patches } from './patches';

/**
 * The patches of 1 m that are ground although they lie above the surface, by `heights`: wide, smooth sheets that rise
 * from it without a step, or that the sensor stands on. A robust fit takes them for obstacles.
 */
export function embankmentsOf({ count, xyz, spread }: Patches, heights: Float32Array): number[] {
  wasm.begin();
  const size = wasm.kernels.embankmentsOf(wasm.put(xyz), wasm.put(spread), wasm.put(heights), count);
  return Array.from(wasm.result(0, Int32Array, size));
}
