import type { DynamicGrid } from '../../../src-shared/grid/layers';
import { D } from '../../../src-shared/grid/mass';
import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import { CellTable } from '../../numeric/cell-table';
import type { Labelling } from '../../numeric/labelling';
import { M_D, M_S, MASS_COUNT } from '../dynamics/grid-filter';
import type { FusedFrame } from '../fusion/fused-frame';
import { mayMove } from '../fusion/fusion';
import {
  DWELLING,
  DYNAMIC_MASS,
  DYNAMIC_SPEED,
  ESTIMATED,
  MAX_CLUSTERS,
  MAX_HEIGHT,
  PROVEN,
  STATIC,
  UNCLASSIFIED,
} from './evidence';

/** A frame's dynamic cells: their centres in the grid's plane, and their velocities, NaN where there is none. */
export interface DynamicCells {
  x: Float32Array;
  y: Float32Array;
  vx: Float32Array;
  vy: Float32Array;
}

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

export interface ClassifiedCells {
  /** Of each occupied cell. */
  evidence: Uint8Array;
  /** The dynamic cells, and their numbers in the frame. */
  cells: DynamicCells;
  members: Int32Array;
}

export function classifyCells(frame: FusedFrame, grid: DynamicGrid): ClassifiedCells {
  const estimated = CellTable.of(grid);
  const { column, row, size } = frame.cells;
  const evidence = new Uint8Array(size);
  const members: number[] = [];
  const estimates: number[] = [];
  for (let cell = 0; cell < size; cell++) {
    if (!mayMove(frame.set[cell])) continue;
    const k = estimated.find(column[cell], row[cell]);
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
    members: new Int32Array(members),
    cells: { x: centres(column), y: centres(row), vx: velocities(grid.vx), vy: velocities(grid.vy) },
  };
}

/** `segments` are those of the dynamic cells. */
export function classifyReturns(
  frame: FusedFrame,
  { evidence, cells, members }: ClassifiedCells,
  segments: Labelling,
): ClassifiedFrame {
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
    scans: frame.scans.map((_, k) => returnsOfScan(frame, k, evidence, clusterOf)),
    vx: vx.map(mean),
    vy: vy.map(mean),
  };
}

/** Static returns are kept if they lie on something movable, which may be a road user that waits. */
function returnsOfScan(frame: FusedFrame, k: number, evidenceOf: Uint8Array, clusterOf: Int16Array): ClassifiedReturns {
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
