import type { GridWindow } from './window';

/** The longest runs of equation 4 for each cell; `backgroundState` turns them into P, I, S or unknown. */
export interface BackgroundGrid {
  window: GridWindow;
  freeRun: Uint16Array;
  immovableRun: Uint16Array;
  staticRun: Uint16Array;
}

/** One frame's observations, of all agents together. Masses are in 255ths; the rest is unknown. */
export interface ObservationGrid {
  window: GridWindow;
  free: Uint8Array;
  occupied: Uint8Array;
}

/** Order of a cell's masses in `DynamicGrid.masses`; the rest is unknown. */
export const DYNAMIC_MASSES = ['F', 'S', 'D', 'SD', 'FD'] as const;

/** An estimator's result for one frame, at the cells where it has something to add to the background map. */
export interface DynamicGrid {
  column: Int32Array;
  row: Int32Array;
  /** Five to a cell, in 255ths. */
  masses: Uint8Array;
  /** Metres per second, along the grid's axes. */
  vx: Float32Array;
  vy: Float32Array;
}
