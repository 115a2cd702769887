import type { DynamicGrid } from '../../../src-shared/grid/layers';
import type { MethodSettings } from '../../../src-shared/model/settings';
import type { Random } from '../../../src-shared/random';
import type { FusedFrame } from '../fusion/fused-frame';

/** Places of a cell's masses in `DynamicGrid.masses`. */
export const [M_F, M_S, M_D, M_SD, M_FD] = [0, 1, 2, 3, 4];
export const MASS_COUNT = 5;

/** A grid before or after a frame's measurement has entered it. */
export type Estimate = 'predicted' | 'filtered';

/** A recursive estimator of cell masses and velocities, which runs in either direction of time. */
export interface GridFilter {
  /**
   * Moves on by `dt` seconds, negative when running backward, and takes in the frame. Velocities always mean forward
   * time, and are NaN where the filter has none.
   */
  step(frame: FusedFrame, dt: number, wanted: Estimate): DynamicGrid;
  /** Frees its memory for the next; no step may follow. */
  close?(): void;
}

export type FilterFactory = (settings: MethodSettings, random: Random) => GridFilter;

/** Collects a DynamicGrid cell by cell. */
export class DynamicGridBuilder {
  private size = 0;
  private readonly grid: DynamicGrid;

  constructor(room: number) {
    const [column, row] = [new Int32Array(room), new Int32Array(room)];
    this.grid = {
      column,
      row,
      masses: new Uint8Array(MASS_COUNT * room),
      vx: new Float32Array(room),
      vy: new Float32Array(room),
    };
  }

  /** The cell's masses, from 0 to 1, lie in `masses` from `at` on. */
  add(column: number, row: number, masses: ArrayLike<number>, at: number, vx: number, vy: number): void {
    const { grid, size } = this;
    grid.column[size] = column;
    grid.row[size] = row;
    // Rounded down, so that they never sum to more than 1.
    for (let k = 0; k < MASS_COUNT; k++) grid.masses[MASS_COUNT * size + k] = 255 * masses[at + k];
    grid.vx[size] = vx;
    grid.vy[size] = vy;
    this.size++;
  }

  build(): DynamicGrid {
    const { grid, size } = this;
    return {
      column: grid.column.slice(0, size),
      row: grid.row.slice(0, size),
      masses: grid.masses.slice(0, MASS_COUNT * size),
      vx: grid.vx.slice(0, size),
      vy: grid.vy.slice(0, size),
    };
  }
}
