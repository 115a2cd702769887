import type { GridWindow } from '../../src-shared/grid/window';
import type { Settings } from '../../src-shared/model/settings';
import { ObservationRaster } from '../observation/raster';
import type { PlacedScan } from '../observation/scans';
import { DwellCounter, squareOf, type Dwells } from './dwells';
import { BLOCK, BLOCK_BITS } from './map-constants';
import { RunCounter, type BackgroundCells } from './runs';

export interface BlockContent {
  cells: BackgroundCells;
  dwells: Dwells;
  extent: GridWindow;
}

/** Makes a block of the map from observations in order of time (collaborative grid mapping, section 4.1.3). */
export interface BlockCounter {
  /** One observation is a frame's scans, fused. `time` is in seconds from the first frame. */
  observe(scans: PlacedScan[], time: number): void;
  /** Undefined if nothing was observed. */
  finish(): BlockContent | undefined;
}

/** `duration` is the recording's. Kernel: blockCounter. */
export function blockCounter(window: GridWindow, settings: Settings, duration: number): BlockCounter {
  const runs = new RunCounter(BLOCK * BLOCK);
  const dwells = new DwellCounter((BLOCK * BLOCK) / 4, duration);
  return {
    observe(scans, time) {
      const raster = new ObservationRaster(window, settings);
      for (const scan of scans) raster.add(scan);
      const { reflections, movable, clearLayers } = raster;
      for (let cell = 0; cell < BLOCK * BLOCK; cell++)
        if (reflections[cell] === 0 && clearLayers[cell] !== 0) runs.observeFree(cell, clearLayers[cell]);
      for (const cell of raster.occupied) {
        runs.observeOccupied(cell, 2 * movable[cell] > reflections[cell], time);
        dwells.observe(squareOf(cell, BLOCK_BITS), time);
      }
    },
    finish() {
      const extent = observedExtent(runs.cells, window);
      return extent && { cells: runs.cells, dwells: dwells.finish(), extent };
    },
  };
}

function observedExtent({ freeCount, occupiedCount }: BackgroundCells, window: GridWindow): GridWindow | undefined {
  let [left, right, bottom, top] = [BLOCK, -1, BLOCK, -1];
  for (let cell = 0; cell < BLOCK * BLOCK; cell++) {
    if (freeCount[cell] + occupiedCount[cell] === 0) continue;
    left = Math.min(left, cell & (BLOCK - 1));
    right = Math.max(right, cell & (BLOCK - 1));
    bottom = Math.min(bottom, cell >> BLOCK_BITS);
    top = cell >> BLOCK_BITS;
  }
  if (right < 0) return undefined;
  return {
    column: window.column + left,
    row: window.row + bottom,
    columns: right - left + 1,
    rows: top - bottom + 1,
    step: 1,
  };
}
