import { backgroundState } from '../../src-shared/grid/background';
import type { GridWindow } from '../../src-shared/grid/window';
import { cached } from '../cache/artifact';
import { artifactPath, type Plan } from '../plan';
import type { BlockContent } from './block-counter';
import { blockOf, type BlockIndex } from './blocks';
import type { Dwells } from './dwells';
import { BLOCK } from './map-constants';

/** What the later stages need of a block, under the plan's thresholds. It is a sixth of the size. */
export interface Digest {
  /** A byte to a cell: its state, and above that its clear layers. */
  bytes: Uint8Array;
  /** A bit to a cell: whether it was seen free far more often than occupied, down to the lowest layer. */
  open: Uint8Array;
  dwells: Dwells;
  extent: GridWindow;
}

/** Undefined where nothing was observed. */
export async function digestOf(plan: Plan, index: BlockIndex): Promise<Digest | undefined> {
  const compute = async (): Promise<{ digest?: Digest }> => {
    const { content } = await blockOf(plan, index);
    return { digest: content && digested(content, plan) };
  };
  const file = artifactPath(plan, 'dynamics', `map_${index.column}_${index.row}`);
  return (await cached(file, compute, { deflate: true })).digest;
}

function digested({ cells, dwells, extent }: BlockContent, { settings }: Plan): Digest {
  const { freeRun, immovableRun, staticRun, freeCount, occupiedCount, clearLayers } = cells;
  const bytes = new Uint8Array(BLOCK * BLOCK);
  const open = new Uint8Array(bytes.length / 8);
  for (let i = 0; i < bytes.length; i++) {
    bytes[i] = backgroundState(freeRun[i], immovableRun[i], staticRun[i], settings) | (clearLayers[i] << 4);
    if (clearLayers[i] & 1 && freeCount[i] > 2 + 2 * occupiedCount[i]) open[i >> 3] |= 1 << (i & 7);
  }
  return { bytes, open, dwells, extent };
}
