import { sortIntoBuckets } from './bucket-index';
import type { CellTable } from './cell-table';
import type { Labelling } from './labelling';

export interface DbscanInput {
  x: ArrayLike<number>;
  y: ArrayLike<number>;
  /** Each point's radius; two points are neighbours within the smaller of theirs. */
  radius: ArrayLike<number>;
  /** A core point has this many neighbours, itself included. */
  minPoints: number;
  /** A further, symmetric condition on neighbours. */
  linked?: (a: number, b: number) => boolean;
}

const UNVISITED = -2;
const NOISE = -1;

/** Ester et al., 1996. A point that borders on several clusters goes to the first. */
export function dbscan({ x, y, radius, minPoints, linked }: DbscanInput): Labelling {
  let widest = 0;
  for (let i = 0; i < x.length; i++) widest = Math.max(widest, radius[i]);
  // A little wider than any radius, so that rounding puts no neighbour two buckets away.
  const { start, order, bucketOf, table } = sortIntoBuckets(x, y, 1.001 * widest);
  const around = neighbouringBuckets(table);
  const unlabelledIn = start.slice(1).map((end, bucket) => end - start[bucket]);
  const labels = new Int32Array(x.length).fill(UNVISITED);
  const reached = new Int32Array(x.length);
  const queue: number[] = [];

  /** If `a` is a core point, brings its neighbours into the cluster. */
  const expand = (a: number, cluster: number): boolean => {
    let neighbours = 0;
    let size = 0;
    for (let k = 9 * bucketOf[a], last = k + 9; k < last; k++) {
      const bucket = around[k];
      // Once `a` is known to be a core point, those in a cluster already have nothing more to tell.
      if (bucket < 0 || (neighbours >= minPoints && unlabelledIn[bucket] === 0)) continue;
      for (let at = start[bucket]; at < start[bucket + 1]; at++) {
        const b = order[at];
        if (labels[b] >= 0 && neighbours >= minPoints) continue;
        const squared = (x[a] - x[b]) * (x[a] - x[b]) + (y[a] - y[b]) * (y[a] - y[b]);
        if (squared > radius[a] * radius[a] || squared > radius[b] * radius[b]) continue;
        if (linked && a !== b && !linked(a, b)) continue;
        neighbours++;
        if (labels[b] < 0) reached[size++] = b;
      }
    }
    if (neighbours < minPoints) return false;
    for (let k = 0; k < size; k++) {
      const b = reached[k];
      if (labels[b] === UNVISITED && b !== a) queue.push(b);
      labels[b] = cluster;
      unlabelledIn[bucketOf[b]]--;
    }
    return true;
  };

  let count = 0;
  for (let seed = 0; seed < x.length; seed++) {
    if (labels[seed] !== UNVISITED) continue;
    if (!expand(seed, count)) {
      labels[seed] = NOISE;
      continue;
    }
    for (let next = queue.pop(); next !== undefined; next = queue.pop()) expand(next, count);
    count++;
  }
  return { labels, count };
}

/** Nine to a bucket: itself first, then those about it, or -1. */
function neighbouringBuckets(table: CellTable): Int32Array {
  const around = new Int32Array(9 * table.size);
  for (let bucket = 0; bucket < table.size; bucket++) {
    for (let k = 0; k < 9; k++)
      around[9 * bucket + ((k + 5) % 9)] = table.find(
        table.column[bucket] + (k % 3) - 1,
        table.row[bucket] + ((k / 3) | 0) - 1,
      );
  }
  return around;
}

/** DBSCAN with one radius, and no further condition. */
export function clusterPoints({ x, y }: Pick<DbscanInput, 'x' | 'y'>, radius: number, minPoints: number): Labelling {
  return dbscan({
    x: new Float64Array(x),
    y: new Float64Array(y),
    radius: new Float64Array(x.length).fill(radius),
    minPoints,
  });
}
