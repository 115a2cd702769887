import type { Cloud } from '../../src-shared/model/recording';
import { HEIGHT_STEP } from '../../src-shared/model/scene';
import { CellTable } from '../numeric/cell-table';
import { sortByGroup } from '../numeric/grouping';
import { Workspace } from '../numeric/workspace';
import { BAND_BOTTOM, BAND_TOP } from './layers';

/** Units of `Returns.xyz`, in metres, and of `Returns.time`, in seconds. */
export const POSITION_STEP = 0.01;
export const TIME_STEP = 0.002;

/** A scan's points, thinned to one a voxel: first those in the band, then those above it, then the ground. */
export interface Returns {
  bandCount: number;
  /** In and above the band. */
  obstacleCount: number;
  /** About the sensor, along the world's axes. */
  xyz: Int16Array;
  /** Above the ground, in HEIGHT_STEPs. */
  height: Uint8Array;
  /** How many points each stands for. */
  weight: Uint8Array;
  /** From the scan's time. */
  time: Int8Array;
  /** 1 where its class, or else the shape of what it lies on, is that of something that can move. */
  movable: Uint8Array;
  /** SemanticKITTI class, where the recording has them. */
  classes?: Uint16Array;
}

const MAX_HEIGHT = 255 * HEIGHT_STEP;
/** Voxel sides in metres. Boxes are fitted to the band; the rest serves alignment and the eye. */
const BAND_VOXEL = 0.1;
const BAND_VOXEL_HEIGHT = 0.25;
const UPPER_VOXEL = 0.3;
const GROUND_VOXEL = 0.8;

/** SemanticKITTI's vehicles and people, standing (10 to 32) and moving (252 to 259). */
const isMovableClass = (label: number): boolean => (label >= 10 && label <= 32) || (label >= 252 && label <= 259);

/** Kept from scan to scan, which spares growing it each time. */
const voxels = new CellTable();
const [SOURCES, WEIGHTS, GROUPS] = [new Workspace(Int32Array), new Workspace(Int32Array), new Workspace(Int32Array)];

/**
 * Within the band, above it and on the ground, returns are ordered by squares of this side, in metres. Later stages look
 * each one up in large grids, and neighbours find theirs in the processor's cache.
 */
const SQUARE = 3.2;
/** The squares wrap round after 2^SQUARE_BITS each way. */
const SQUARE_BITS = 6;
const SQUARES = 1 << (2 * SQUARE_BITS);

/** Per voxel: its first point, how many it has, and its square, counted on from the band's to the ground's. */
interface Voxels {
  source: Int32Array;
  weights: Int32Array;
  groups: Int32Array;
}

function squareAlong(metres: number): number {
  return (metres / SQUARE + 4096) & ((1 << SQUARE_BITS) - 1);
}

function fillVoxels({ count, xyz }: Cloud, heights: Float32Array, { source, weights, groups }: Voxels): void {
  for (let i = 0, voxel = -1; i < count; i++) {
    const height = heights[i];
    if (height > MAX_HEIGHT || height < -BAND_BOTTOM) continue;
    const group = height < BAND_BOTTOM ? 2 : height > BAND_TOP ? 1 : 0;
    const scale = group === 0 ? 1 / BAND_VOXEL : group === 1 ? 1 / UPPER_VOXEL : 1 / GROUND_VOXEL;
    const level = group === 0 ? (height / BAND_VOXEL_HEIGHT) | 0 : group === 1 ? 16 + ((height / UPPER_VOXEL) | 0) : 0;
    const column = (xyz[3 * i] * scale + 4096) | 0;
    const row = ((xyz[3 * i + 1] * scale + 4096) << 6) | level;
    // A beam's successive points mostly share a voxel.
    if (voxel < 0 || voxels.column[voxel] !== column || voxels.row[voxel] !== row) voxel = voxels.add(column, row);
    if (weights[voxel]++ > 0) continue;
    source[voxel] = i;
    groups[voxel] = SQUARES * group + (squareAlong(xyz[3 * i + 1]) << SQUARE_BITS) + squareAlong(xyz[3 * i]);
  }
}

export function thinReturns(cloud: Cloud, heights: Float32Array): Returns {
  const { count, xyz, timeOffsets, classes } = cloud;
  const [source, weights, groups] = [SOURCES.take(count), WEIGHTS.take(count).fill(0), GROUPS.take(count)];
  voxels.clear();
  fillVoxels(cloud, heights, { source, weights, groups });
  const { size } = voxels;
  const { start, order } = sortByGroup(groups, size, 3 * SQUARES);
  const returns: Returns = {
    bandCount: start[SQUARES],
    obstacleCount: start[2 * SQUARES],
    xyz: new Int16Array(3 * size),
    height: new Uint8Array(size),
    weight: new Uint8Array(size),
    time: new Int8Array(size),
    movable: new Uint8Array(size),
    classes: classes && new Uint16Array(size),
  };
  for (let at = 0; at < size; at++) {
    const voxel = order[at];
    const i = source[voxel];
    for (let axis = 0; axis < 3; axis++)
      returns.xyz[3 * at + axis] = Math.floor(xyz[3 * i + axis] / POSITION_STEP + 0.5);
    if (at < returns.obstacleCount) returns.height[at] = Math.round(heights[i] / HEIGHT_STEP);
    returns.weight[at] = Math.min(255, weights[voxel]);
    if (timeOffsets) returns.time[at] = Math.max(-127, Math.min(127, Math.round(timeOffsets[i] / TIME_STEP)));
    if (classes && returns.classes) {
      returns.classes[at] = classes[i];
      returns.movable[at] = Number(isMovableClass(classes[i]));
    }
  }
  return returns;
}
