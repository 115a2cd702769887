import { CellTable } from './cell-table';
import { sortByGroup } from './grouping';

/** Points sorted into square buckets, to find those near a place. */
export class BucketIndex {
  private readonly buckets: CellTable;
  private readonly start: Int32Array;
  private readonly order: Int32Array;
  /** What the latest search found; the next one overwrites it. */
  readonly found: Int32Array;

  constructor(
    x: ArrayLike<number>,
    y: ArrayLike<number>,
    private readonly side: number,
  ) {
    const count = x.length;
    const bucketOf = new Int32Array(count);
    this.buckets = new CellTable(count / 8);
    for (let i = 0; i < count; i++) bucketOf[i] = this.buckets.add(Math.floor(x[i] / side), Math.floor(y[i] / side));
    ({ start: this.start, order: this.order } = sortByGroup(bucketOf, count, this.buckets.size));
    this.found = new Int32Array(count);
  }

  /** Fills `found` with the points of all buckets that the square about (x, y) touches; returns how many. */
  search(x: number, y: number, reach: number): number {
    const { side, start, order, found } = this;
    let count = 0;
    for (let row = Math.floor((y - reach) / side); row * side <= y + reach; row++) {
      for (let column = Math.floor((x - reach) / side); column * side <= x + reach; column++) {
        const bucket = this.buckets.find(column, row);
        if (bucket >= 0) for (let k = start[bucket]; k < start[bucket + 1]; k++) found[count++] = order[k];
      }
    }
    return count;
  }
}
