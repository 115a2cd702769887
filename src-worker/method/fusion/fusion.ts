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

export function fuseCells({ column, row, contents }: BinnedReturns, map: BackgroundMap, time: number): FusedCells {
  const set = contents.map((content, cell) => {
    const state = map.stateAt(column[cell], row[cell]);
    // Rays that only ever passed over a low wall, or through a parked car's windows, have not shown its place empty.
    const lowestLayer = content & -content;
    const unproven = state === P && (map.clearLayersAt(column[cell], row[cell]) & lowestLayer) === 0;
    return fusedSet(unproven ? THETA : state, O);
  });
  const dwelling = set.map((own, cell) => Number(mayMove(own) && map.isDwellingAt(column[cell], row[cell], time)));
  const kind = set.map((own, cell) => {
    if (!mayMove(own)) return FIXED;
    return dwelling[cell] || (own !== D && (contents[cell] & MOVABLE) === 0) ? SETTLED : MOBILE;
  });
  return { set, dwelling, kind };
}
