import { CellTable } from '../../numeric/cell-table';
import { connectedComponents } from '../../numeric/connected-components';
import type { Labelling } from '../../numeric/labelling';
import type { FusedFrame } from '../fusion/fused-frame';
import type { DynamicCells } from './classification';

/** The closing kernel's side in metres, which grows with distance as a sensor's returns spread. */
const KERNEL = 0.7;
const KERNEL_PER_METRE = 0.008;
const MAX_KERNEL = 1.2;
/** A cell is an object's if its closed occupied belief exceeds its free belief by this much. */
const THRESHOLD = 0.1;

/** Beliefs at some cells, by their numbers in the table; 0 at all others. */
export interface SparseImage {
  cells: CellTable;
  values: number[];
}

/** Grey-scale closing with a square, whose side in cells `sideAt` gives. The image's own cells keep their numbers. */
export function close({ cells, values }: SparseImage, sideAt: (column: number, row: number) => number): SparseImage {
  const grown = new CellTable(16 * cells.size);
  for (let cell = 0; cell < cells.size; cell++) grown.add(cells.column[cell], cells.row[cell]);
  const dilated = [...values];
  const sides = values.map((_, cell) => sideAt(cells.column[cell], cells.row[cell]));
  for (let cell = 0; cell < cells.size; cell++) {
    const side = sides[cell];
    const [left, bottom] = [cells.column[cell] - (side >> 1), cells.row[cell] - (side >> 1)];
    for (let k = 0; k < side * side; k++) {
      const other = grown.add(left + (k % side), bottom + ((k / side) | 0));
      dilated[other] = Math.max(dilated[other] ?? 0, values[cell]);
      sides[other] ??= side;
    }
  }
  const eroded = sides.map((side, cell) => {
    const left = grown.column[cell] - (side >> 1);
    const bottom = grown.row[cell] - (side >> 1);
    const own = cell < cells.size ? values[cell] : 0;
    // Most cells lie on the rim that dilation added, and a corner shows that at once.
    if (grown.find(left + side - 1, bottom + side - 1) < 0 || grown.find(left, bottom + side - 1) < 0) return own;
    let least = dilated[cell];
    for (let k = 0; k < side * side && least > own; k++) {
      const other = grown.find(left + (k % side), bottom + ((k / side) | 0));
      least = other < 0 ? 0 : Math.min(least, dilated[other]);
    }
    return Math.max(own, least);
  });
  return { cells: grown, values: eroded };
}

/** The fast segmentation (Wirges, section 5.2): the closed occupied belief less the free one, in connected components. */
export function clusterByComponents({ x, y }: DynamicCells, frame: FusedFrame): Labelling {
  const { cellSize } = frame.settings;
  const centre = (index: number): number => (index + 0.5) * cellSize;
  const cells = new CellTable(x.length);
  const values = Array.from(x, (_, i) => {
    const [column, row] = [Math.floor(x[i] / cellSize), Math.floor(y[i] / cellSize)];
    cells.add(column, row);
    return frame.occupiedAt(frame.cellAt(column, row));
  });
  const closed = close({ cells, values }, (column, row) => {
    const ranges = frame.scans.map(({ sensor }) => Math.hypot(centre(column) - sensor.x, centre(row) - sensor.y));
    return Math.round(Math.min(MAX_KERNEL, KERNEL + KERNEL_PER_METRE * Math.min(...ranges)) / cellSize);
  });
  for (let cell = x.length; cell < closed.cells.size; cell++) {
    if (closed.values[cell] <= THRESHOLD) continue;
    const [column, row] = [closed.cells.column[cell], closed.cells.row[cell]];
    if (closed.values[cell] - frame.freeAt(centre(column), centre(row)) > THRESHOLD) cells.add(column, row);
  }
  const { labels, count } = connectedComponents(cells);
  return { labels: labels.slice(0, x.length), count };
}
