import type { GridWindow } from '../../../src-shared/grid/window';
import type { MethodSettings } from '../../../src-shared/model/settings';
import { Wasm } from '../../numeric/wasm';
import type { PlacedScan } from '../observation/scans';
import { placementIn, raysReach, returnsToWindow } from '../observation/window-placement';
import type { Dwells } from './dwells';
import { BLOCK } from './parameters';

/** A part of the background map, cell by cell. */
export interface BackgroundCells {
  /** The longest runs of equation 4 of collaborative grid mapping: |w_f|, |w_i| and |w_s|. */
  freeRun: Uint16Array;
  immovableRun: Uint16Array;
  staticRun: Uint16Array;
  /** Observations in all. */
  freeCount: Uint16Array;
  occupiedCount: Uint16Array;
  /** The layers that were seen empty at least twice. */
  clearLayers: Uint8Array;
}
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

const CELLS = BLOCK * BLOCK;

/** `duration` is the recording's, in seconds. */
export function blockCounter(
  window: GridWindow,
  { cellSize }: Pick<MethodSettings, 'cellSize'>,
  duration: number,
): BlockCounter {
  const wasm = Wasm.borrow();
  const { kernels } = wasm;
  kernels.startBlock(duration);
  const mark = wasm.mark();
  const spans: Float32Array[] = [];
  const keepDwells = (count: number): unknown => count > 0 && spans.push(wasm.result(7, Float32Array, 3 * count));
  return {
    observe(scans, time) {
      for (const scan of scans) {
        wasm.begin(mark);
        const { bandCount, xyz, weight, movable } = scan.polar.returns;
        kernels.addReflections(
          wasm.put(xyz.subarray(0, 3 * bandCount)),
          wasm.put(weight),
          wasm.put(movable),
          bandCount,
          ...returnsToWindow(window, cellSize, scan),
        );
        if (!raysReach(window, cellSize, scan)) continue;
        const { start, reach, runs } = scan.polar.transmissions;
        const { x, y, dx, dy } = placementIn(window, cellSize, scan);
        kernels.addClearLayers(wasm.put(start), wasm.put(reach), wasm.put(runs), x, y, dx, dy);
      }
      keepDwells(kernels.countObservation(time));
    },
    finish() {
      keepDwells(kernels.finishBlock());
      const [left, bottom, columns, rows] = wasm.result(8, Int32Array, 4);
      const counts = (result: number): Uint16Array => wasm.result(result, Uint16Array, CELLS);
      const content = (): BlockContent => ({
        cells: {
          freeRun: counts(0),
          immovableRun: counts(1),
          staticRun: counts(2),
          freeCount: counts(3),
          occupiedCount: counts(4),
          clearLayers: wasm.result(5, Uint8Array, CELLS),
        },
        dwells: {
          latest: wasm.result(6, Int32Array, CELLS / 4),
          spans: new Float32Array(spans.flatMap((some) => Array.from(some))),
        },
        extent: { column: window.column + left, row: window.row + bottom, columns, rows, step: 1 },
      });
      const observed = columns > 0 ? content() : undefined;
      wasm.giveBack();
      return observed;
    },
  };
}
