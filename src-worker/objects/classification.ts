import type { DynamicGrid } from '../../src-shared/grid/layers';
import { D } from '../../src-shared/grid/mass';
import { HEIGHT_STEP } from '../../src-shared/model/scene';
import { M_D, M_S, MASS_COUNT } from '../dynamics/grid-filter';
import type { FusedFrame } from '../fusion/fused-frame';
import { mayMove } from '../fusion/fusion';
import { CellTable } from '../numeric/cell-table';
import { SEGMENTERS, type DynamicCells } from './segmenters';

/** What the classified scan grid (Ye et al., section V-A) says of a return's cell. */
export const STATIC = 0;
/** Not static by the map, but returns keep coming from there: a fence, foliage, or something slow or waiting. */
export const DWELLING = 1;
export const UNCLASSIFIED = 2;
/** Dynamic by the estimator, where the map cannot tell. */
export const ESTIMATED = 3;
/** Dynamic by the map: the place was seen empty at another time. */
export const PROVEN = 4;

/** The returns of one scan that may belong to a road user. */
export interface ClassifiedReturns {
  /** Their numbers in the scan. */
  index: Int32Array;
  evidence: Uint8Array;
  /** -1 if it is in none. */
  cluster: Int16Array;
}

export interface ClassifiedFrame {
  scans: ClassifiedReturns[];
  /** Each cluster's mean cell velocity; NaN where there is none. */
  vx: Float32Array;
  vy: Float32Array;
}

/** No road user is taller, in metres. */
const MAX_HEIGHT = 4.5;
/** An unclassified cell is dynamic from this mass, in 255ths, and speed, in metres per second. */
const DYNAMIC_MASS = 100;
const DYNAMIC_SPEED = 2;
const MAX_CLUSTERS = 0x7fff;

export function classifyFrame(frame: FusedFrame, grid: DynamicGrid): ClassifiedFrame {
  const { evidence, members, cells } = classifyCells(frame, grid);
  const segments = SEGMENTERS[frame.settings.segmentation](cells, frame);
  const count = Math.min(MAX_CLUSTERS, segments.count);
  const clusterOf = new Int16Array(frame.cells.size).fill(-1);
  const [vx, vy, known] = [new Float32Array(count), new Float32Array(count), new Int32Array(count)];
  segments.labels.forEach((cluster, k) => {
    if (cluster < 0 || cluster >= count) return;
    clusterOf[members[k]] = cluster;
    if (Number.isNaN(cells.vx[k])) return;
    vx[cluster] += cells.vx[k];
    vy[cluster] += cells.vy[k];
    known[cluster]++;
  });
  const mean = (total: number, cluster: number): number => total / known[cluster];
  return {
    scans: frame.scans.map((_, k) => classifyReturns(frame, k, evidence, clusterOf)),
    vx: vx.map(mean),
    vy: vy.map(mean),
  };
}

/** Each occupied cell's evidence, and the dynamic ones with their numbers in the frame. */
function classifyCells(
  frame: FusedFrame,
  grid: DynamicGrid,
): { evidence: Uint8Array; members: number[]; cells: DynamicCells } {
  let estimated: CellTable | undefined;
  let next = 0;
  // Filters list the cells that may move first, and in the frame's order, which spares looking them up.
  const estimateAt = (column: number, row: number): number =>
    grid.column[next] === column && grid.row[next] === row
      ? next++
      : (estimated ??= CellTable.of(grid)).find(column, row);
  const { column, row, size } = frame.cells;
  const evidence = new Uint8Array(size);
  const members: number[] = [];
  const estimates: number[] = [];
  for (let cell = 0; cell < size; cell++) {
    if (!mayMove(frame.set[cell])) continue;
    const k = estimateAt(column[cell], row[cell]);
    // A tracker follows an object into its dwell; without one, a waiting object must be a cluster like any other.
    if (frame.settings.tracking && frame.dwelling[cell]) {
      evidence[cell] = DWELLING;
      continue;
    }
    const dynamic =
      k >= 0 && grid.masses[MASS_COUNT * k + M_D] >= Math.max(DYNAMIC_MASS, grid.masses[MASS_COUNT * k + M_S]);
    const moving = dynamic && grid.vx[k] ** 2 + grid.vy[k] ** 2 > DYNAMIC_SPEED ** 2;
    evidence[cell] = frame.set[cell] === D ? PROVEN : moving ? ESTIMATED : UNCLASSIFIED;
    if (evidence[cell] === UNCLASSIFIED) continue;
    members.push(cell);
    estimates.push(k);
  }
  const centres = (indices: Int32Array): Float32Array =>
    new Float32Array(members.map((cell) => (indices[cell] + 0.5) * frame.settings.cellSize));
  const velocities = (values: Float32Array): Float32Array =>
    new Float32Array(estimates.map((k) => (k < 0 ? NaN : values[k])));
  return {
    evidence,
    members,
    cells: { x: centres(column), y: centres(row), vx: velocities(grid.vx), vy: velocities(grid.vy) },
  };
}

/** Static returns are kept if they lie on something movable, which may be a road user that waits. */
function classifyReturns(
  frame: FusedFrame,
  k: number,
  evidenceOf: Uint8Array,
  clusterOf: Int16Array,
): ClassifiedReturns {
  const [scan, cellOf] = [frame.scans[k], frame.cellOfReturn[k]];
  const { obstacleCount, height, movable } = scan.polar.returns;
  const [index, evidence, cluster] = [
    new Int32Array(obstacleCount),
    new Uint8Array(obstacleCount),
    new Int16Array(obstacleCount),
  ];
  let size = 0;
  for (let i = 0; i < obstacleCount; i++) {
    if (height[i] * HEIGHT_STEP > MAX_HEIGHT) continue;
    const cell = cellOf[i];
    if (cell < 0 || (evidenceOf[cell] === STATIC && !movable[i])) continue;
    index[size] = i;
    evidence[size] = evidenceOf[cell];
    cluster[size++] = clusterOf[cell];
  }
  return { index: index.slice(0, size), evidence: evidence.slice(0, size), cluster: cluster.slice(0, size) };
}
