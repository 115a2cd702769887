import { P } from '../../src-shared/grid/background';
import { D, fusedSet, O, THETA } from '../../src-shared/grid/mass';
import type { BackgroundMap } from '../background/map';
import { FIXED, MOBILE, SETTLED } from '../dynamics/evidential-constants';
import type { Cells } from '../dynamics/particle-grid';
import { MOVABLE } from '../observation/layers';
import type { BinnedReturns } from './binning';
import type { FusedFrame } from './fused-frame';

/** What the map makes of a frame's occupied cells. */
export interface FusedCells {
  /** Where the cell's occupied mass goes: D, I, S, or O where the map cannot tell. */
  set: Uint8Array;
  /** 1 where the cell may move, yet returns keep coming from there for seconds. */
  dwelling: Uint8Array;
  /** FIXED, MOBILE, or SETTLED: returns dwell there, or lie on something immovable that was never seen gone. */
  kind: Uint8Array;
}

/** Whether occupancy fused into this set may be a moving object's. */
export function mayMove(set: number): boolean {
  return (set & D) !== 0;
}

/** Kernel: fuseCells. */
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

/** Of cells without returns; NaN where the map says that nothing can move. Kernel: freeMassesOf. */
export function freeMassesOf(frame: FusedFrame, { column, row }: Cells): Float64Array {
  const { cellSize } = frame.settings;
  return Float64Array.from(column, (_, k) =>
    mayMove(frame.map.stateAt(column[k], row[k]))
      ? frame.freeAt((column[k] + 0.5) * cellSize, (row[k] + 0.5) * cellSize)
      : NaN,
  );
}
