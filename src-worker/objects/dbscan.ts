import { BucketIndex } from '../numeric/bucket-index';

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

const UNVISITED = -2;
const NOISE = -1;

/** Ester et al., 1996. */
export function dbscan({ minPoints, linked, ...points }: DbscanInput): Labelling {
  // In one kind of array, whoever calls, so that the loops below are compiled for that alone.
  const [x, y, radius] = [points.x, points.y, points.radius].map((values) => new Float64Array(values));
  const index = new BucketIndex(x, y, radius[0] ?? 1);
  const labels = new Int32Array(x.length).fill(UNVISITED);
  const queue = new Int32Array(x.length);
  let [count, queued] = [0, 0];

  /** If `a` is a core point, brings its neighbours into the cluster. */
  const expand = (a: number): boolean => {
    const near = index.search(x[a], y[a], radius[a]);
    const { found } = index;
    let [neighbours, unclaimed] = [0, 0];
    for (let k = 0; k < near; k++) {
      const b = found[k];
      // Once `a` is known to be a core point, those in a cluster already have nothing more to tell.
      if (labels[b] >= 0 && neighbours >= minPoints) continue;
      const reach = Math.min(radius[a], radius[b]);
      if ((x[a] - x[b]) ** 2 + (y[a] - y[b]) ** 2 > reach * reach || (a !== b && linked && !linked(a, b))) continue;
      neighbours++;
      if (labels[b] < 0) found[unclaimed++] = b;
    }
    if (neighbours < minPoints) return false;
    for (let k = 0; k < unclaimed; k++) {
      if (labels[found[k]] === UNVISITED && found[k] !== a) queue[queued++] = found[k];
      labels[found[k]] = count;
    }
    return true;
  };

  for (let seed = 0; seed < x.length; seed++) {
    if (labels[seed] !== UNVISITED) continue;
    if (!expand(seed)) labels[seed] = NOISE;
    else {
      while (queued > 0) expand(queue[--queued]);
      count++;
    }
  }
  return { labels, count };
}
