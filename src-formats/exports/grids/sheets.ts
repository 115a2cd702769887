import type { ObservationGrid } from '../../../src-shared/grid/layers';
import type { GridWindow } from '../../../src-shared/grid/window';
import type { GridSource } from '../job';
import type { Numbers } from './npz';

/** Arrays by name, each with a value for every element of a window. */
export type Layers = Record<string, Numbers>;

export interface MapSheet {
  source: GridSource;
  window: GridWindow;
  /** Each cell's focal set in the background map. */
  state: Uint8Array;
  runs: Layers;
}

export interface FrameSheet extends MapSheet {
  frame: number;
  observation: ObservationGrid;
  /** From the grid's axes to those that the export is in, in radians. */
  turn: number;
}
