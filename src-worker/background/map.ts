import type { Point2 } from '../../src-shared/geometry/planar';
import { backgroundState, type RunThresholds } from '../../src-shared/grid/background';
import { THETA } from '../../src-shared/grid/mass';
import { CellTable } from '../numeric/cell-table';
import type { Plan } from '../plan';
import { BLOCK, BLOCK_BITS, blockOf, blocksInRange, type BlockContent } from './blocks';
import { isDwelling, squareOf } from './dwells';
import type { BackgroundCells } from './runs';

/** The background map about some sensors, for look-up by cell. */
export class BackgroundMap {
  private readonly blocks = new CellTable(32);
  private readonly contents: (BlockContent | undefined)[] = [];
  private readonly latest = { column: 1 << 29, row: 0 };
  private latestContent?: BlockContent;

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
    const cells = this.contentAt(column, row)?.cells;
    if (!cells) return THETA;
    const i = indexIn(column, row);
    return backgroundState(cells.freeRun[i], cells.immovableRun[i], cells.staticRun[i], this.thresholds);
  }

  valueAt(layer: keyof BackgroundCells, column: number, row: number): number {
    return this.contentAt(column, row)?.cells[layer][indexIn(column, row)] ?? 0;
  }

  /** Whether returns kept coming from about this cell for some seconds around `time`. */
  isDwellingAt(column: number, row: number, time: number): boolean {
    const dwells = this.contentAt(column, row)?.dwells;
    return dwells !== undefined && isDwelling(dwells, squareOf(indexIn(column, row), BLOCK), time - this.startTime);
  }

  private contentAt(column: number, row: number): BlockContent | undefined {
    // Successive look-ups are nearly always in one block.
    if (column >> BLOCK_BITS !== this.latest.column || row >> BLOCK_BITS !== this.latest.row) {
      const block = this.blocks.find(column >> BLOCK_BITS, row >> BLOCK_BITS);
      this.latest.column = column >> BLOCK_BITS;
      this.latest.row = row >> BLOCK_BITS;
      this.latestContent = block < 0 ? undefined : this.contents[block];
    }
    return this.latestContent;
  }
}

function indexIn(column: number, row: number): number {
  return ((row & (BLOCK - 1)) << BLOCK_BITS) | (column & (BLOCK - 1));
}
