import type { GridWindow } from '../../../src-shared/grid/window';
import type { Settings } from '../../../src-shared/model/settings';
import type { BackgroundCells, BlockCounter } from '../../../src-worker/method/map/block-counter';
import { squareOf } from '../../../src-worker/method/map/dwells';
import { BLOCK, BLOCK_BITS } from '../../../src-worker/method/map/parameters';
import { ObservationRaster } from '../../../src-worker/method/observation/raster';
import { DwellCounter } from './dwells';
import { RunCounter } from './runs';

/** `duration` is the recording's. */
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
