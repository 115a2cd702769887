import type * as twin from '../background/block-counter';
import { BLOCK } from '../background/map-constants';
import { placementIn, raysReach, returnsToWindow } from '../observation/window-placement';
import { Machine } from './machine';

const CELLS = BLOCK * BLOCK;

/** Twin: blockCounter in background/block-counter.ts, whose results it has to the bit. */
export const blockCounter: typeof twin.blockCounter = (window, { cellSize }, duration) => {
  const machine = Machine.borrow();
  const { kernels } = machine;
  kernels.startBlock(duration);
  const mark = machine.mark();
  const spans: Float32Array[] = [];
  const keepDwells = (count: number): unknown => count > 0 && spans.push(machine.result(7, Float32Array, 3 * count));
  return {
    observe(scans, time) {
      for (const scan of scans) {
        machine.begin(mark);
        const { bandCount, xyz, weight, movable } = scan.polar.returns;
        kernels.addReflections(
          machine.put(xyz.subarray(0, 3 * bandCount)),
          machine.put(weight),
          machine.put(movable),
          bandCount,
          ...returnsToWindow(window, cellSize, scan),
        );
        if (!raysReach(window, cellSize, scan)) continue;
        const { start, reach, runs } = scan.polar.transmissions;
        const { x, y, dx, dy } = placementIn(window, cellSize, scan);
        kernels.addClearLayers(machine.put(start), machine.put(reach), machine.put(runs), x, y, dx, dy);
      }
      keepDwells(kernels.countObservation(time));
    },
    finish() {
      keepDwells(kernels.finishBlock());
      const [left, bottom, columns, rows] = machine.result(8, Int32Array, 4);
      const counts = (result: number): Uint16Array => machine.result(result, Uint16Array, CELLS);
      const content = (): twin.BlockContent => ({
        cells: {
          freeRun: counts(0),
          immovableRun: counts(1),
          staticRun: counts(2),
          freeCount: counts(3),
          occupiedCount: counts(4),
          clearLayers: machine.result(5, Uint8Array, CELLS),
        },
        dwells: {
          latest: machine.result(6, Int32Array, CELLS / 4),
          spans: new Float32Array(spans.flatMap((some) => Array.from(some))),
        },
        extent: { column: window.column + left, row: window.row + bottom, columns, rows, step: 1 },
      });
      const observed = columns > 0 ? content() : undefined;
      machine.giveBack();
      return observed;
    },
  };
};
