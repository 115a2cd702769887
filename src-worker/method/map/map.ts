import { THETA } from '../../../src-shared/grid/mass';
import { CellTable } from '../../numeric/cell-table';
import type { BlockIndex } from './blocks';
import type { Digest } from './digest';
import { isDwelling, squareOf } from './dwells';
import { BLOCK, BLOCK_BITS } from './parameters';

/** The background map about some sensors, for look-up by cell. */
export class BackgroundMap {
  private readonly digests: Digest[] = [];
  private readonly numbers = new CellTable(32);
  private readonly latestBlock = { column: 1 << 29, row: 0 };
  private latestDigest?: Digest;

  /** `startTime` is the first frame's. */
  constructor(
    private readonly startTime = 0,
    blocks: (BlockIndex & { digest: Digest })[] = [],
  ) {
    for (const { column, row, digest } of blocks) this.digests[this.numbers.add(column, row)] = digest;
  }

  /** P, I, S or THETA. */
  stateAt(column: number, row: number): number {
    return this.byteAt(column, row) & THETA;
  }

  /** The layers that were seen empty. */
  clearLayersAt(column: number, row: number): number {
    return this.byteAt(column, row) >> 4;
  }

  /** Whether the cell was seen free far more often than occupied, down to the lowest layer. */
  isOpenAt(column: number, row: number): boolean {
    const digest = this.digestAt(column, row);
    const cell = indexIn(column, row);
    return digest !== undefined && (digest.open[cell >> 3] & (1 << (cell & 7))) !== 0;
  }

  /** Whether returns kept coming from about this cell for some seconds around `time`. */
  isDwellingAt(column: number, row: number, time: number): boolean {
    const dwells = this.digestAt(column, row)?.dwells;
    return (
      dwells !== undefined && isDwelling(dwells, squareOf(indexIn(column, row), BLOCK_BITS), time - this.startTime)
    );
  }

  private byteAt(column: number, row: number): number {
    const digest = this.digestAt(column, row);
    return digest ? digest.bytes[indexIn(column, row)] : THETA;
  }

  private digestAt(column: number, row: number): Digest | undefined {
    // Successive look-ups are nearly always in one block.
    if (column >> BLOCK_BITS !== this.latestBlock.column || row >> BLOCK_BITS !== this.latestBlock.row) {
      const block = this.numbers.find(column >> BLOCK_BITS, row >> BLOCK_BITS);
      this.latestBlock.column = column >> BLOCK_BITS;
      this.latestBlock.row = row >> BLOCK_BITS;
      this.latestDigest = block < 0 ? undefined : this.digests[block];
    }
    return this.latestDigest;
  }
}

function indexIn(column: number, row: number): number {
  return ((row & (BLOCK - 1)) << BLOCK_BITS) | (column & (BLOCK - 1));
}
