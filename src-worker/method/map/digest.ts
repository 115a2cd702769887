import { backgroundState } from '../../../src-shared/grid/background';
import type { GridWindow } from '../../../src-shared/grid/window';
import type { MethodSettings } from '../../../src-shared/model/settings';
import type { BlockContent } from './block-counter';
import type { Dwells } from './dwells';
import { BLOCK } from './parameters';

/** What the later stages need of a block, once the thresholds have given each cell its state. It is a sixth of the size. */
export interface Digest {
  /** A byte to a cell: its state, and above that its clear layers. */
  bytes: Uint8Array;
  /** A bit to a cell: whether it was seen free far more often than occupied, down to the lowest layer. */
  open: Uint8Array;
  dwells: Dwells;
  extent: GridWindow;
}

export function digestOf(
  { cells, dwells, extent }: BlockContent,
  { freeRun: free, occupiedRun }: Pick<MethodSettings, 'freeRun' | 'occupiedRun'>,
): Digest {
  const thresholds = { freeRun: free, occupiedRun };
  const { freeRun, immovableRun, staticRun, freeCount, occupiedCount, clearLayers } = cells;
  const bytes = new Uint8Array(BLOCK * BLOCK);
  const open = new Uint8Array(bytes.length / 8);
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] = backgroundState(freeRun[i], immovableRun[i], staticRun[i], thresholds) | (clearLayers[i] << 4);
    if (clearLayers[i] & 1 && freeCount[i] > 2 + 2 * occupiedCount[i]) open[i >> 3] |= 1 << (i & 7);
  }
  return { bytes, open, dwells, extent };
}
