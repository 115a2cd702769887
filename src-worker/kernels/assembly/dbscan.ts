import {
  FREE_BETWEEN,
  MAX_RADIUS,
  MIN_CELLS,
  RADIUS,
  RADIUS_PER_METRE,
  TOUCHING,
  VELOCITY_SPREAD,
} from '../../objects/cluster-constants';
import * as buckets from './cell-table';
import { freeAt, nearestSensor } from './free-space';
import { f32At, f64At, i32At, reserve, reserveResult, scratch, setF64, setI32 } from './memory';

/* Twins: clusterPoints in objects/dbscan.ts, and objects/density-segmenter.ts. Each returns the number of clusters. Result: labels. */

const UNVISITED = -2;
const NOISE = -1;

/** The points are sorted into square buckets, and known by their places in that order. Three to a point: x, y, radius. */
let points: usize = 0;
let order: usize = 0;
let labels: usize = 0;
let bucketOf: usize = 0;
let starts: usize = 0;
/** For each bucket: the nine about it, or -1; and how many of its points are in no cluster yet. */
let around: usize = 0;
let open: usize = 0;

/** In the points' given order; 0 if they have none. */
let vxs: usize = 0;
let vys: usize = 0;

let minPoints = 0;
let queue: usize = 0;
let queued = 0;
let found: usize = 0;

export function clusterPoints(xs: usize, ys: usize, count: i32, radius: f64, least: i32): i32 {
  const radii = reserve(8 * count);
  for (let i = 0; i < count; i++) setF64(radii, i, radius);
  vxs = vys = 0;
  minPoints = least;
  return label(sortPoints(xs, ys, radii, count, radius), count);
}

/** The frame's rays have been put. */
export function clusterByDensity(xs: usize, ys: usize, vx: usize, vy: usize, count: i32, cellSize: f64): i32 {
  const radii = reserve(8 * count);
  let widest = 0.0;
  for (let i = 0; i < count; i++) {
    const spread = RADIUS + RADIUS_PER_METRE * sqrt(nearestSensor(f64At(xs, i), f64At(ys, i)));
    setF64(radii, i, <f32>max(1.5 * cellSize, min(MAX_RADIUS, spread)));
    widest = max(widest, f64At(radii, i));
  }
  vxs = vx;
  vys = vy;
  minPoints = MIN_CELLS;
  return label(sortPoints(xs, ys, radii, count, widest), count);
}

/** Returns the address of each point's place. */
function sortPoints(xs: usize, ys: usize, radii: usize, count: i32, widest: f64): usize {
  // A little wider than any radius, so that rounding puts no neighbour two buckets away.
  const scale = 0.999 / widest;
  const places = reserve(4 * count);
  buckets.startTable(count);
  open = scratch(4 * count);
  for (let i = 0; i < count; i++) {
    const bucket = buckets.add(<i32>floor(f64At(xs, i) * scale), <i32>floor(f64At(ys, i) * scale));
    setI32(places, i, bucket);
    setI32(open, bucket, i32At(open, bucket) + 1);
  }
  starts = scratch(4 * (buckets.size + 2));
  around = reserve(36 * buckets.size);
  for (let bucket = 0; bucket < buckets.size; bucket++) {
    setI32(starts, bucket + 2, i32At(starts, bucket + 1) + i32At(open, bucket));
    for (let k = 0; k < 9; k++) {
      const other = buckets.find(buckets.columnOf(bucket) + (k % 3) - 1, buckets.rowOf(bucket) + k / 3 - 1);
      setI32(around, 9 * bucket + k, other);
    }
  }
  points = reserve(24 * count);
  order = reserve(4 * count);
  bucketOf = reserve(4 * count);
  for (let i = 0; i < count; i++) {
    const bucket = i32At(places, i);
    const place = i32At(starts, bucket + 1);
    setI32(starts, bucket + 1, place + 1);
    setI32(places, i, place);
    setI32(order, place, i);
    setI32(bucketOf, place, bucket);
    setF64(points, 3 * place, f64At(xs, i));
    setF64(points, 3 * place + 1, f64At(ys, i));
    setF64(points, 3 * place + 2, f64At(radii, i));
  }
  return places;
}

function label(places: usize, count: i32): i32 {
  labels = reserve(4 * count);
  queue = reserve(4 * count);
  found = reserve(4 * count);
  for (let place = 0; place < count; place++) setI32(labels, place, UNVISITED);
  let clusters = 0;
  for (let i = 0; i < count; i++) {
    const seed = i32At(places, i);
    if (i32At(labels, seed) != UNVISITED) continue;
    if (!expand(seed, clusters)) setI32(labels, seed, NOISE);
    else {
      while (queued > 0) expand(i32At(queue, --queued), clusters);
      clusters++;
    }
  }
  const result = reserveResult(0, 4 * count);
  for (let i = 0; i < count; i++) setI32(result, i, i32At(labels, i32At(places, i)));
  return clusters;
}

/** If `a` is a core point, brings its neighbours into the cluster. */
function expand(a: i32, cluster: i32): bool {
  let neighbours = 0;
  let unclaimed = 0;
  for (let k = 0; k < 9; k++) {
    const bucket = i32At(around, 9 * i32At(bucketOf, a) + ((k + 4) % 9));
    // Once `a` is known to be a core point, those in a cluster already have nothing more to tell.
    if (bucket < 0 || (neighbours >= minPoints && i32At(open, bucket) == 0)) continue;
    for (let b = i32At(starts, bucket), end = i32At(starts, bucket + 1); b < end; b++) {
      const isClaimed = i32At(labels, b) >= 0;
      if ((isClaimed && neighbours >= minPoints) || !inline.always(areNeighbours(a, b))) continue;
      neighbours++;
      if (!isClaimed) setI32(found, unclaimed++, b);
    }
  }
  if (neighbours < minPoints) return false;
  for (let k = 0; k < unclaimed; k++) {
    const b = i32At(found, k);
    if (i32At(labels, b) == UNVISITED && b != a) setI32(queue, queued++, b);
    setI32(labels, b, cluster);
    setI32(open, i32At(bucketOf, b), i32At(open, i32At(bucketOf, b)) - 1);
  }
  return true;
}

function areNeighbours(a: i32, b: i32): bool {
  const dx = f64At(points, 3 * a) - f64At(points, 3 * b);
  const dy = f64At(points, 3 * a + 1) - f64At(points, 3 * b + 1);
  const square = dx * dx + dy * dy;
  const own = f64At(points, 3 * a + 2);
  const other = f64At(points, 3 * b + 2);
  if (square > own * own || square > other * other) return false;
  return vxs == 0 || square < TOUCHING * TOUCHING || areLinked(a, b);
}

function areLinked(a: i32, b: i32): bool {
  const dvx = <f64>f32At(vxs, i32At(order, a)) - <f64>f32At(vxs, i32At(order, b));
  const dvy = <f64>f32At(vys, i32At(order, a)) - <f64>f32At(vys, i32At(order, b));
  if (dvx * dvx + dvy * dvy > VELOCITY_SPREAD * VELOCITY_SPREAD) return false;
  const x = (f64At(points, 3 * a) + f64At(points, 3 * b)) / 2;
  return freeAt(x, (f64At(points, 3 * a + 1) + f64At(points, 3 * b + 1)) / 2) < FREE_BETWEEN;
}
