import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import { CellTable } from '../../numeric/cell-table';
import { connectedComponents } from '../../numeric/connected-components';
import { DistanceTransform } from '../../numeric/distance-transform';
import { sortByGroup } from '../../numeric/grouping';
import type { FusedFrame } from './fused-frame';
import { mayMove } from './fusion';

/** Cells this many metres apart are still one blob. */
const GAP = 0.4;

/** A frame's occupied cells that may belong to something moving, and the blobs that they form. */
export class Blobs {
  /** In the frame's order; the arrays below follow their numbers. */
  readonly cells: CellTable;
  /** Each cell's number in the frame. */
  readonly source: number[] = [];
  /** The centroid of the cell's returns, in the grid's plane: it places an outline more finely than the cell does. */
  readonly x: Float32Array;
  readonly y: Float32Array;
  /** Of the highest return, in metres above the ground. */
  readonly top: Float32Array;
  /** The SemanticKITTI class of the highest return; 0 where there is none. */
  readonly classes: Uint16Array;
  readonly blobOf: Int32Array;
  readonly count: number;
  private readonly groups: { start: Int32Array; order: Int32Array };

  constructor(readonly frame: FusedFrame) {
    const cells = (this.cells = new CellTable(frame.cells.size));
    const numbers = new Int32Array(frame.cells.size).fill(-1);
    for (let cell = 0; cell < frame.cells.size; cell++) {
      if (!mayMove(frame.set[cell])) continue;
      numbers[cell] = cells.add(frame.cells.column[cell], frame.cells.row[cell]);
      this.source.push(cell);
    }
    [this.x, this.y, this.top] = [0, 1, 2].map(() => new Float32Array(cells.size));
    this.classes = new Uint16Array(cells.size);
    this.gatherReturns(numbers);
    const reach = Math.max(1, Math.round(GAP / frame.settings.cellSize));
    ({ labels: this.blobOf, count: this.count } = connectedComponents(cells, reach));
    this.groups = sortByGroup(this.blobOf, cells.size, this.count);
  }

  cellsOf(blob: number): Int32Array {
    const { start, order } = this.groups;
    return order.subarray(start[blob], start[blob + 1]);
  }

  /** To the given cells, or to all; out to `reach` metres. */
  distanceTransform(reach: number, cells: Iterable<number> = this.source.keys()): DistanceTransform {
    return new DistanceTransform(this.x, this.y, cells, this.frame.settings.cellSize, reach);
  }

  private gatherReturns(numbers: Int32Array): void {
    const { x, y, top, classes, frame } = this;
    const counts = new Int32Array(x.length);
    frame.scans.forEach((scan, k) => {
      const { returns } = scan.polar;
      for (let i = 0; i < returns.bandCount; i++) {
        const cell = numbers[frame.cellOfReturn[k][i]];
        if (cell < 0) continue;
        counts[cell]++;
        x[cell] += (scan.xOf(i) - x[cell]) / counts[cell];
        y[cell] += (scan.yOf(i) - y[cell]) / counts[cell];
        if (returns.height[i] * HEIGHT_STEP < top[cell]) continue;
        top[cell] = returns.height[i] * HEIGHT_STEP;
        classes[cell] = returns.classes?.[i] || classes[cell];
      }
    });
  }
}
