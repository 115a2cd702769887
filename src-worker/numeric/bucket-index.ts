import { CellTable } from './cell-table';
import { sortByGroup } from './grouping';

/** Points sorted into square buckets, to find those near a place. */
export class BucketIndex {
  private readonly buckets: CellTable;
  private readonly start: Int32Array;
  private readonly order: Int32Array;
  /** What the latest search found; the next one overwrites or replaces it. */
  found = new Int32Array(16);

  constructor(
    x: ArrayLike<number>,
    y: ArrayLike<number>,
    private readonly side: number,
  ) {
    const count = x.length;
    const bucketOf = new Int32Array(count);
    this.buckets = new CellTable(count / 16);
    for (let i = 0; i < count; i++) bucketOf[i] = this.buckets.add(Math.floor(x[i] / side), Math.floor(y[i] / side));
    ({ start: this.start, order: this.order } = sortByGroup(bucketOf, count, this.buckets.size));
  }

  /** Fills `found` with the points of all buckets that the square about (x, y) touches; returns how many. */
  search(x: number, y: number, reach: number): number {
    const { side, start, order } = this;
    let count = 0;
    for (let row = Math.floor((y - reach) / side); row * side <= y + reach; row++) {
      for (let column = Math.floor((x - reach) / side); column * side <= x + reach; column++) {
        const bucket = this.buckets.find(column, row);
        if (bucket < 0) continue;
        const found = this.roomFor(count + start[bucket + 1] - start[bucket]);
        for (let k = start[bucket]; k < start[bucket + 1]; k++) found[count++] = order[k];
      }
    }
    return count;
  }

  private roomFor(count: number): Int32Array {
    const { found } = this;
    if (count > found.length) (this.found = new Int32Array(2 * count)).set(found);
    return this.found;
  }
}
