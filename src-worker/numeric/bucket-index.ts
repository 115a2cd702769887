import { Buckets, type BucketList } from './buckets';
import { CellTable } from './cell-table';
import { sortByGroup } from './grouping';

/** `order` lists the points' numbers bucket by bucket, and `bucketOf` gives each point's bucket. */
export function sortIntoBuckets(
  x: ArrayLike<number>,
  y: ArrayLike<number>,
  side: number,
): BucketList & { order: Int32Array; bucketOf: Int32Array; table: CellTable } {
  const bucketOf = new Int32Array(x.length);
  const table = new CellTable(x.length / 16);
  for (let i = 0; i < x.length; i++) bucketOf[i] = table.add(Math.floor(x[i] / side), Math.floor(y[i] / side));
  const { start, order } = sortByGroup(bucketOf, x.length, table.size);
  return {
    column: table.column.slice(0, table.size),
    row: table.row.slice(0, table.size),
    start,
    order,
    bucketOf,
    table,
  };
}

/** Finds the points near a place, among points in any order. */
export class BucketIndex {
  private readonly buckets: Buckets;
  private readonly order: Int32Array;

  constructor(x: ArrayLike<number>, y: ArrayLike<number>, side: number) {
    const sorted = sortIntoBuckets(x, y, side);
    this.buckets = new Buckets(sorted, side);
    this.order = sorted.order;
  }

  /** The points of all buckets that the rectangle about (x, y) touches. */
  near(x: number, y: number, reachX: number, reachY = reachX): number[] {
    const { ranges } = this.buckets;
    const found: number[] = [];
    for (let k = 0, end = this.buckets.search(x, y, reachX, reachY); k < end; k += 2)
      for (let at = ranges[k]; at < ranges[k + 1]; at++) found.push(this.order[at]);
    return found;
  }
}
