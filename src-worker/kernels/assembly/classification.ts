import { D } from '../../../src-shared/grid/subsets';
import {
  DWELLING,
  DYNAMIC_MASS,
  DYNAMIC_SPEED,
  ESTIMATED,
  MAX_HEIGHT,
  PROVEN,
  STATIC,
  UNCLASSIFIED,
} from '../../objects/evidence';
import * as table from './cell-table';
import {
  f32At,
  i16At,
  i32At,
  reserve,
  reserveResult,
  scratch,
  scratchResult,
  setF32,
  setI32,
  setU16,
  setU8,
  u8At,
} from './memory';

/* Twins: objects/classification.ts. */

/** The estimator's grid. */
let estimatedColumns: usize = 0;
let estimatedRows: usize = 0;
let staticMasses: usize = 0;
let dynamicMasses: usize = 0;
let massStride = 0;
let vxs: usize = 0;
let vys: usize = 0;
let estimates = 0;
let next = 0;
let isTabled = false;

export function useEstimates(
  columns: usize,
  rows: usize,
  masses: usize,
  vx: usize,
  vy: usize,
  count: i32,
  stride: i32,
  still: i32,
  dynamic: i32,
): void {
  estimatedColumns = columns;
  estimatedRows = rows;
  staticMasses = masses + still;
  dynamicMasses = masses + dynamic;
  massStride = stride;
  vxs = vx;
  vys = vy;
  estimates = count;
  next = 0;
  isTabled = false;
}

/** Filters list the cells that may move first, and in the frame's order, which spares looking them up. */
function estimateAt(column: i32, row: i32): i32 {
  if (next < estimates && i32At(estimatedColumns, next) == column && i32At(estimatedRows, next) == row) return next++;
  if (!isTabled) {
    table.startTable(estimates);
    for (let k = 0; k < estimates; k++) table.add(i32At(estimatedColumns, k), i32At(estimatedRows, k));
    isTabled = true;
  }
  return table.find(column, row);
}

function isMoving(k: i32): bool {
  if (k < 0 || u8At(dynamicMasses, massStride * k) < max(DYNAMIC_MASS, u8At(staticMasses, massStride * k)))
    return false;
  const vx = <f64>f32At(vxs, k);
  const vy = <f64>f32At(vys, k);
  return vx * vx + vy * vy > DYNAMIC_SPEED * DYNAMIC_SPEED;
}

/** Returns the number of dynamic cells. Results: evidence, then their numbers, x, y, vx and vy. */
export function classifyCells(
  columns: usize,
  rows: usize,
  sets: usize,
  dwelling: usize,
  count: i32,
  tracking: bool,
  cellSize: f64,
): i32 {
  const evidence = scratchResult(0, count);
  const members = reserveResult(1, 4 * count);
  const x = reserveResult(2, 4 * count);
  const y = reserveResult(3, 4 * count);
  const vx = reserveResult(4, 4 * count);
  const vy = reserveResult(5, 4 * count);
  let size = 0;
  for (let cell = 0; cell < count; cell++) {
    if (!(u8At(sets, cell) & D)) continue;
    const k = estimateAt(i32At(columns, cell), i32At(rows, cell));
    const isDwelling = tracking && u8At(dwelling, cell) != 0;
    const level = isDwelling ? DWELLING : u8At(sets, cell) == D ? PROVEN : isMoving(k) ? ESTIMATED : UNCLASSIFIED;
    setU8(evidence, cell, level);
    if (level < ESTIMATED) continue;
    setF32(x, size, <f32>((<f64>i32At(columns, cell) + 0.5) * cellSize));
    setF32(y, size, <f32>((<f64>i32At(rows, cell) + 0.5) * cellSize));
    setF32(vx, size, k < 0 ? NaN : f32At(vxs, k));
    setF32(vy, size, k < 0 ? NaN : f32At(vys, k));
    setI32(members, size++, cell);
  }
  return size;
}

let evidenceOf: usize = 0;
let clusterOf: usize = 0;

/** Results: the clusters' vx and vy. */
export function useClusters(
  evidence: usize,
  members: usize,
  labels: usize,
  vx: usize,
  vy: usize,
  cells: i32,
  count: i32,
  clusters: i32,
): void {
  evidenceOf = evidence;
  clusterOf = reserve(2 * cells);
  memory.fill(clusterOf, 255, 2 * cells);
  const meanX = scratchResult(0, 4 * clusters);
  const meanY = scratchResult(1, 4 * clusters);
  const known = scratch(4 * clusters);
  for (let k = 0; k < count; k++) {
    const cluster = i32At(labels, k);
    if (cluster < 0 || cluster >= clusters) continue;
    setU16(clusterOf, i32At(members, k), cluster);
    if (isNaN(f32At(vx, k))) continue;
    setF32(meanX, cluster, f32At(meanX, cluster) + f32At(vx, k));
    setF32(meanY, cluster, f32At(meanY, cluster) + f32At(vy, k));
    setI32(known, cluster, i32At(known, cluster) + 1);
  }
  for (let cluster = 0; cluster < clusters; cluster++) {
    setF32(meanX, cluster, f32At(meanX, cluster) / <f32>i32At(known, cluster));
    setF32(meanY, cluster, f32At(meanY, cluster) / <f32>i32At(known, cluster));
  }
}

/** Of one scan. Returns how many are kept. Results: their numbers, evidence and clusters. */
export function classifyReturns(cellOf: usize, heights: usize, movable: usize, count: i32, heightStep: f64): i32 {
  const index = reserveResult(0, 4 * count);
  const evidence = reserveResult(1, count);
  const clusters = reserveResult(2, 2 * count);
  let size = 0;
  for (let i = 0; i < count; i++) {
    const cell = i32At(cellOf, i);
    if (cell < 0 || <f64>u8At(heights, i) * heightStep > MAX_HEIGHT) continue;
    const level = u8At(evidenceOf, cell);
    setI32(index, size, i);
    setU8(evidence, size, level);
    setU16(clusters, size, i16At(clusterOf, cell));
    size += (<i32>(level != STATIC)) | u8At(movable, i);
  }
  return size;
}
