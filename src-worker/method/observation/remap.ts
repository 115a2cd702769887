import type { GridWindow } from '../../../src-shared/grid/window';
import { wasm } from '../../numeric/wasm';
import type { PackedTransmissions } from './polar-grid';
import type { WindowPlacement } from './window-placement';

/** Free space in a window of the world grid. */
export interface FreeRaster {
  window: GridWindow;
  /** In 255ths. */
  free: Uint8Array;
  /** The layers that rays crossed. */
  clearLayers: Uint8Array;
  /** Per tile, row by row: 1 if it may hold free elements. */
  touched: Uint8Array;
}

/** Adds a scan's transmissions to the raster, each element by the polar cell at its middle. */
export function remap(
  { start, reach, runs }: PackedTransmissions,
  masses: Uint8Array,
  { x, y, dx, dy }: WindowPlacement,
  raster: FreeRaster,
): void {
  wasm.begin();
  const [free, clearLayers, touched] = [wasm.put(raster.free), wasm.put(raster.clearLayers), wasm.put(raster.touched)];
  const rays = [wasm.put(start), wasm.put(reach), wasm.put(runs), wasm.put(masses)] as const;
  wasm.kernels.remap(...rays, x, y, dx, dy, raster.window.columns, raster.window.rows, free, clearLayers, touched);
  wasm.take(free, raster.free);
  wasm.take(clearLayers, raster.clearLayers);
  wasm.take(touched, raster.touched);
}
