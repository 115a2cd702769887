import type { DynamicGrid } from '../../src-shared/grid/layers';
import { D } from '../../src-shared/grid/mass';
import { HEIGHT_STEP } from '../../src-shared/model/scene';
import { M_D, M_S, MASS_COUNT } from '../dynamics/grid-filter';
import { mayMove, type FusedFrame } from '../fusion/fused-frame';
import { CellTable } from '../numeric/cell-table';
import { TIME_STEP } from '../observation/returns';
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

/** The returns of a frame that may belong to a road user, in the grid's plane. */
export interface Foreground {
  x: Float32Array;
  y: Float32Array;
  /** In the world. */
  groundZ: Float32Array;
  /** Above the ground, in HEIGHT_STEPs. */
  height: Uint8Array;
  /** From the frame's time, in TIME_STEPs. */
  time: Int8Array;
  /** How many points each stands for. */
  weight: Uint8Array;
  /** Which of the frame's scans it came from. */
  scan: Uint8Array;
  evidence: Uint8Array;
  /** -1 if it is in none. */
  cluster: Int32Array;
  /** Each cluster's mean cell velocity; NaN where there is none. */
  vx: Float32Array;
  vy: Float32Array;
}

/** No road user is taller, in metres. */
const MAX_HEIGHT = 4.5;
/** An unclassified cell is dynamic from this mass, in 255ths, and speed, in metres per second. */
const DYNAMIC_MASS = 128;
const DYNAMIC_SPEED = 1;

export function foregroundOf(frame: FusedFrame, grid: DynamicGrid): Foreground {
  const { evidence, members, cells } = classify(frame, grid);
  const { labels, count } = SEGMENTERS[frame.settings.segmentation](cells, frame);
  const clusterOf = new Int32Array(frame.cells.size).fill(-1);
  const [vx, vy, known] = [new Float32Array(count), new Float32Array(count), new Int32Array(count)];
  labels.forEach((cluster, k) => {
    clusterOf[members[k]] = cluster;
    if (cluster < 0 || Number.isNaN(cells.vx[k])) return;
    vx[cluster] += cells.vx[k];
    vy[cluster] += cells.vy[k];
    known[cluster]++;
  });
  const mean = (total: number, cluster: number): number => total / known[cluster];
  return { ...gatherReturns(frame, evidence, clusterOf), vx: vx.map(mean), vy: vy.map(mean) };
}

/** Each occupied cell's evidence, and the dynamic ones with their numbers in the frame. */
function classify(
  frame: FusedFrame,
  grid: DynamicGrid,
): { evidence: Uint8Array; members: number[]; cells: DynamicCells } {
  const estimated = CellTable.of(grid);
  const { column, row, size } = frame.cells;
  const evidence = new Uint8Array(size);
  const members: number[] = [];
  const estimates: number[] = [];
  for (let cell = 0; cell < size; cell++) {
    if (!mayMove(frame.set[cell])) continue;
    // A tracker follows an object into its dwell; without one, a waiting object must be a cluster like any other.
    if (frame.settings.tracking && frame.map.isDwellingAt(column[cell], row[cell], frame.time)) {
      evidence[cell] = DWELLING;
      continue;
    }
    const k = estimated.find(column[cell], row[cell]);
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
function gatherReturns(frame: FusedFrame, evidence: Uint8Array, clusterOf: Int32Array): Omit<Foreground, 'vx' | 'vy'> {
  const { cellSize } = frame.settings;
  const kept = frame.scans.map((scan, k) => {
    const { bandCount, obstacleCount, height, movable } = scan.polar.returns;
    const pairs: number[] = [];
    for (let i = 0; i < obstacleCount; i++) {
      if (height[i] * HEIGHT_STEP > MAX_HEIGHT) continue;
      const cell =
        i < bandCount
          ? frame.cellOfReturn[k][i]
          : frame.cells.find(Math.floor(scan.xOf(i) / cellSize), Math.floor(scan.yOf(i) / cellSize));
      if (cell >= 0 && (evidence[cell] !== STATIC || movable[i])) pairs.push(i, cell);
    }
    return pairs;
  });
  const size = kept.reduce((total, pairs) => total + pairs.length / 2, 0);
  const [floats, bytes] = [(): Float32Array => new Float32Array(size), (): Uint8Array => new Uint8Array(size)];
  const points = {
    x: floats(),
    y: floats(),
    groundZ: floats(),
    height: bytes(),
    time: new Int8Array(size),
    weight: bytes(),
    scan: bytes(),
    evidence: bytes(),
    cluster: new Int32Array(size),
  };
  let at = 0;
  frame.scans.forEach((scan, k) => {
    const { height, time, weight } = scan.polar.returns;
    const delay = Math.round((scan.time - frame.time) / TIME_STEP);
    for (let pair = 0; pair < kept[k].length; pair += 2, at++) {
      const i = kept[k][pair];
      const cell = kept[k][pair + 1];
      points.x[at] = scan.xOf(i);
      points.y[at] = scan.yOf(i);
      points.groundZ[at] = scan.zOf(i) - height[i] * HEIGHT_STEP;
      points.height[at] = height[i];
      points.time[at] = Math.max(-127, Math.min(127, time[i] + delay));
      points.weight[at] = weight[i];
      points.scan[at] = k;
      points.evidence[at] = evidence[cell];
      points.cluster[at] = clusterOf[cell];
    }
  });
  return points;
}
