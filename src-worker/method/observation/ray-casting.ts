import type { Cloud } from '../../../src-shared/model/recording';
import { wasm } from '../../numeric/wasm';
import { putSpline, type Spline } from '../ground/spline';
import { AZIMUTHS } from './parameters';
import { rangeBins, type PackedTransmissions } from './polar-grid';

/** The polar transmissions layer (Wirges, section 4.3.1), by height layer, and eroded about the reflections. */
export function castRays(
  { count, xyz }: Cloud,
  heights: Float32Array,
  ground: Spline,
  range: number,
): PackedTransmissions {
  wasm.begin();
  putSpline(ground);
  const bins = rangeBins(range);
  const [start, reach, runs] = [4 * (AZIMUTHS + 1), 2 * AZIMUTHS, 2 * AZIMUTHS * bins].map((bytes) =>
    wasm.kernels.reserve(bytes),
  );
  const size = wasm.kernels.castRays(wasm.put(xyz), wasm.put(heights), count, bins, start, reach, runs);
  return {
    start: wasm.copy(start, Uint32Array, AZIMUTHS + 1),
    reach: wasm.copy(reach, Uint16Array, AZIMUTHS),
    runs: wasm.copy(runs, Uint8Array, size),
  };
}
