import { CellTable } from './cell-table';

/** Of points that are listed bucket by bucket: each bucket's place, and its points from `start[k]` to `start[k + 1]`. */
export interface BucketList {
  column: Int32Array;
  row: Int32Array;
  start: Int32Array;
}

/** Finds the points near a place, among points that are listed by their square buckets. */
export class Buckets {
  /** What the latest search found: each bucket's first point, and the one after its last. */
  readonly ranges: Int32Array;
  private readonly table: CellTable;
  private readonly start: Int32Array;

  constructor(
    list: BucketList,
    private readonly side: number,
  ) {
    this.table = CellTable.of(list);
    this.start = list.start;
    this.ranges = new Int32Array(2 * list.column.length);
  }

  /** Fills `ranges` with the buckets that the rectangle about (x, y) touches; returns how far. */
  search(x: number, y: number, reachX: number, reachY: number): number {
    const { side, start, table, ranges } = this;
    let end = 0;
    for (let row = Math.floor((y - reachY) / side); row * side <= y + reachY; row++) {
      for (let column = Math.floor((x - reachX) / side); column * side <= x + reachX; column++) {
        const bucket = table.find(column, row);
        if (bucket < 0) continue;
        ranges[end++] = start[bucket];
        ranges[end++] = start[bucket + 1];
      }
    }
    return end;
  }
}
