import type { Point2 } from '../../src-shared/geometry/planar';
import { backgroundState, type RunThresholds } from '../../src-shared/grid/background';
import { THETA } from '../../src-shared/grid/mass';
import { CellTable } from '../numeric/cell-table';
import type { Plan } from '../plan';
import { BLOCK, BLOCK_BITS, blockOf, blocksInRange, type BlockContent } from './blocks';
import { isDwelling, squareOf } from './dwells';
import type { BackgroundCells } from './runs';

/** A block's cells in a byte each, which keeps look-ups in the processor's cache: the state, then the clear layers. */
interface Digest extends RunThresholds {
  bytes: Uint8Array;
}

const digests = new WeakMap<BlockContent, Digest>();

function digestOf(content: BlockContent, { freeRun, occupiedRun }: RunThresholds): Uint8Array {
  const known = digests.get(content);
  if (known?.freeRun === freeRun && known.occupiedRun === occupiedRun) return known.bytes;
  const digest = { freeRun, occupiedRun, bytes: new Uint8Array(BLOCK * BLOCK) };
  digests.set(content, digest);
  const [{ cells }, { bytes }] = [content, digest];
  for (let i = 0; i < bytes.length; i++) {
    const state = backgroundState(cells.freeRun[i], cells.immovableRun[i], cells.staticRun[i], digest);
    bytes[i] = state | (cells.clearLayers[i] << 4);
  }
  return bytes;
}

/** The background map about some sensors, for look-up by cell. */
export class BackgroundMap {
  private readonly blocks = new CellTable(32);
  private readonly contents: (BlockContent | undefined)[] = [];
  private readonly latest = { column: 1 << 29, row: 0 };
  private latestContent?: BlockContent;
  private latestDigest?: Uint8Array;

  private constructor(
    private readonly thresholds: RunThresholds,
    private readonly startTime: number,
  ) {}

  static async around(plan: Plan, sensors: Point2[]): Promise<BackgroundMap> {
    const map = new BackgroundMap(plan.settings, plan.frames[0].time);
    for (const index of blocksInRange(plan, sensors)) {
      map.contents[map.blocks.add(index.column, index.row)] = (await blockOf(plan, index)).content;
    }
    return map;
  }

  /** P, I, S or THETA. */
  stateAt(column: number, row: number): number {
    return this.digestAt(column, row) & THETA;
  }

  /** The layers that were seen empty. */
  clearLayersAt(column: number, row: number): number {
    return this.digestAt(column, row) >> 4;
  }

  valueAt(layer: keyof BackgroundCells, column: number, row: number): number {
    return this.contentAt(column, row)?.cells[layer][indexIn(column, row)] ?? 0;
  }

  /** Whether returns kept coming from about this cell for some seconds around `time`. */
  isDwellingAt(column: number, row: number, time: number): boolean {
    const dwells = this.contentAt(column, row)?.dwells;
    return dwells !== undefined && isDwelling(dwells, squareOf(indexIn(column, row), BLOCK), time - this.startTime);
  }

  private digestAt(column: number, row: number): number {
    const content = this.contentAt(column, row);
    if (!content) return THETA;
    return (this.latestDigest ??= digestOf(content, this.thresholds))[indexIn(column, row)];
  }

  private contentAt(column: number, row: number): BlockContent | undefined {
    // Successive look-ups are nearly always in one block.
    if (column >> BLOCK_BITS !== this.latest.column || row >> BLOCK_BITS !== this.latest.row) {
      const block = this.blocks.find(column >> BLOCK_BITS, row >> BLOCK_BITS);
      this.latest.column = column >> BLOCK_BITS;
      this.latest.row = row >> BLOCK_BITS;
      this.latestContent = block < 0 ? undefined : this.contents[block];
      this.latestDigest = undefined;
    }
    return this.latestContent;
  }
}

function indexIn(column: number, row: number): number {
  return ((row & (BLOCK - 1)) << BLOCK_BITS) | (column & (BLOCK - 1));
}
