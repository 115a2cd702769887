import { BUCKET } from './evidence';
import { POSITION_STEP } from '../observation/parameters';
import * as buckets from '../../numeric/cell-table.as';
import { accumulate, increment } from '../../numeric/counting-sort.as';
import {
  f32At,
  i16At,
  i32At,
  reserve,
  reserveResult,
  scratchResult,
  setF32,
  setI32,
  setU8,
  u8At,
} from '../../numeric/memory.as';

/*
 * After startForeground, each scan's returns are added. Results: x, y,
 * groundZ, height, time, weight, scan and evidence one after the other; the buckets' columns, rows and starts; the
 * clusters' starts and order; and the lateness.
 */

/** A return as it is added: x, y and groundZ; height, time, weight and scan; its bucket; its evidence and cluster. */
const RECORD = 24;
let records: usize = 0;
let size = 0;
let heightStep = 0.0;
let lateness = 0;
/** Until the end, the sizes of the buckets and the clusters, two places on. */
let bucketStarts: usize = 0;
let clusterStarts: usize = 0;

export function startForeground(count: i32, clusters: i32, step: f64): void {
  records = reserve(RECORD * count);
  size = lateness = 0;
  heightStep = step;
  buckets.startTable(count);
  bucketStarts = scratchResult(3, 4 * (count + 2));
  clusterStarts = scratchResult(4, 4 * (clusters + 2));
}

export function addForeground(
  xyz: usize,
  heights: usize,
  times: usize,
  weights: usize,
  index: usize,
  evidence: usize,
  clusters: usize,
  count: i32,
  scan: i32,
  delay: i32,
  sensorX: f64,
  sensorY: f64,
  sensorZ: f64,
  cos: f64,
  sin: f64,
): void {
  for (let n = 0; n < count; n++) {
    const i = i32At(index, n);
    const record = records + RECORD * size++;
    const ownX = <f64>i16At(xyz, 3 * i);
    const ownY = <f64>i16At(xyz, 3 * i + 1);
    const x = <f32>(sensorX + POSITION_STEP * (cos * ownX - sin * ownY));
    const y = <f32>(sensorY + POSITION_STEP * (sin * ownX + cos * ownY));
    const z = sensorZ + POSITION_STEP * <f64>i16At(xyz, 3 * i + 2);
    const time = max(-127, min(127, <i32>load<i8>(times + i) + delay));
    const bucket = inline.always(buckets.add(<i32>floor(x / <f32>BUCKET), <i32>floor(y / <f32>BUCKET)));
    const cluster = i16At(clusters, n);
    setF32(record, 0, x);
    setF32(record, 1, y);
    setF32(record, 2, <f32>(z - <f64>u8At(heights, i) * heightStep));
    setI32(record, 3, u8At(heights, i) | ((time & 255) << 8) | (u8At(weights, i) << 16) | (scan << 24));
    setI32(record, 4, bucket);
    setI32(record, 5, u8At(evidence, n) | (cluster << 16));
    lateness = max(lateness, abs(time));
    increment(bucketStarts, bucket + 2);
    if (cluster >= 0) increment(clusterStarts, cluster + 2);
  }
}

/** Returns the number of buckets. */
export function finishForeground(clusters: i32): i32 {
  accumulate(bucketStarts, buckets.size);
  accumulate(clusterStarts, clusters);
  const floats = reserveResult(0, 17 * size);
  const bytes = floats + 12 * size;
  const members = reserveResult(5, 4 * size);
  for (let record = records; record < records + RECORD * size; record += RECORD) {
    const place = increment(bucketStarts, i32At(record, 4) + 1);
    for (let k = 0; k < 3; k++) setF32(floats, k * size + place, f32At(record, k));
    for (let k = 0; k < 4; k++) setU8(bytes, k * size + place, u8At(record, 12 + k));
    setU8(bytes, 4 * size + place, u8At(record, 20));
    if (i16At(record, 11) >= 0) setI32(members, increment(clusterStarts, i16At(record, 11) + 1), place);
  }
  buckets.writePlaces(reserveResult(1, 4 * buckets.size), reserveResult(2, 4 * buckets.size));
  setI32(reserveResult(6, 4), 0, lateness);
  return buckets.size;
}
