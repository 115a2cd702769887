import { CellTable } from '../../numeric/cell-table';
import type { FusedFrame } from '../fusion/fused-frame';
import { mayMove } from '../fusion/fusion';
import { STRIDE, X, Y, type Particles } from './particles';

/** The cells that a particle filter visits in a frame. */
export interface ParticleCells {
  /** First the occupied cells that may move, in the frame's order; then the others that hold particles. */
  cells: CellTable;
  /** The numbers in the frame of those first cells. */
  measured: number[];
  /** Each particle's cell. */
  cellOf: Int32Array;
}

export function particleCells(frame: FusedFrame, { count, data }: Particles): ParticleCells {
  const cells = new CellTable(frame.cells.size + count / 4);
  const measured: number[] = [];
  for (let cell = 0; cell < frame.cells.size; cell++) {
    if (!mayMove(frame.set[cell])) continue;
    cells.add(frame.cells.column[cell], frame.cells.row[cell]);
    measured.push(cell);
  }
  const perMetre = 1 / frame.settings.cellSize;
  const cellOf = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    cellOf[i] = cells.add(Math.floor(data[STRIDE * i + X] * perMetre), Math.floor(data[STRIDE * i + Y] * perMetre));
  }
  return { cells, measured, cellOf };
}
