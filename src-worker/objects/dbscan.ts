import { BucketIndex } from '../numeric/bucket-index';
import type { Outline } from './rectangle';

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

/** The cluster of each point, counted from 0; -1 is noise. */
export interface Labelling {
  labels: Int32Array;
  count: number;
}

const NOISE = -1;

/** Ester et al., 1996. A point that borders on several clusters goes to the first. */
export function dbscan({ x, y, radius, minPoints, linked }: DbscanInput): Labelling {
  const index = new BucketIndex(x, y, radius[0] ?? 1);
  const neighboursOf = (a: number): number[] =>
    index.near(x[a], y[a], radius[a]).filter((b) => {
      const reach = Math.min(radius[a], radius[b]);
      return (x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2 <= reach * reach && (a === b || !linked || linked(a, b));
    });
  const labels = new Int32Array(x.length).fill(NOISE);
  let count = 0;
  for (let seed = 0; seed < x.length; seed++) {
    if (labels[seed] !== NOISE || neighboursOf(seed).length < minPoints) continue;
    labels[seed] = count;
    const members = [seed];
    for (const member of members) {
      const neighbours = neighboursOf(member);
      if (neighbours.length < minPoints) continue;
      for (const other of neighbours) {
        if (labels[other] !== NOISE) continue;
        labels[other] = count;
        members.push(other);
      }
    }
    count++;
  }
  return { labels, count };
}

/** The same with one radius, and no further condition. Kernel: clusterPoints. */
export function clusterPoints({ x, y }: Outline, radius: number, minPoints: number): Labelling {
  return dbscan({ x, y, radius: new Float64Array(x.length).fill(radius), minPoints });
}
