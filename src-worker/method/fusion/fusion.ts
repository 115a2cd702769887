import { P } from '../../../src-shared/grid/background';
import { D, fusedSet, O, THETA } from '../../../src-shared/grid/mass';
import type { BackgroundMap } from '../map/map';
import { MOVABLE } from '../observation/layers';
import type { BinnedReturns } from './binning';
import { FIXED, MOBILE, SETTLED } from './cell-kinds';

/** What the map makes of a frame's occupied cells. */
export interface FusedCells {
  /** Where the cell's occupied mass goes: D, I, S, or O where the map cannot tell. */
  set: Uint8Array;
  /** 1 where the cell may move, yet returns keep coming from there for seconds. */
  dwelling: Uint8Array;
  /** FIXED, MOBILE or SETTLED. */
  kind: Uint8Array;
}

/** Whether occupancy fused into this set may be a moving object's. */
export function mayMove(set: number): boolean {
  return (set & D) !== 0;
}

/** Fuses each occupied cell with the map's state there. */
export function fuseCells({ column, row, contents }: BinnedReturns, map: BackgroundMap, time: number): FusedCells {
  const [set, dwelling, kind] = [0, 1, 2].map(() => new Uint8Array(contents.length));
  for (let cell = 0; cell < contents.length; cell++) {
    const state = map.stateAt(column[cell], row[cell]);
    // Rays that only ever passed over a low wall, or through a parked car's windows, have not shown its place empty.
    const lowestLayer = contents[cell] & -contents[cell];
    const unproven = state === P && (map.clearLayersAt(column[cell], row[cell]) & lowestLayer) === 0;
    set[cell] = fusedSet(unproven ? THETA : state, O);
    if (!mayMove(set[cell])) kind[cell] = FIXED;
    else {
      dwelling[cell] = Number(map.isDwellingAt(column[cell], row[cell], time));
      kind[cell] = dwelling[cell] || (set[cell] !== D && (contents[cell] & MOVABLE) === 0) ? SETTLED : MOBILE;
    }
  }
  return { set, dwelling, kind };
}
