import type { Cloud } from '../../src-shared/model/recording';
import { HEIGHT_STEP } from '../../src-shared/model/scene';
import { CellTable } from '../numeric/cell-table';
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
const [SOURCES, WEIGHTS, GROUPS] = [new Workspace(Int32Array), new Workspace(Int32Array), new Workspace(Uint8Array)];

/** Per voxel: its first point, how many it has, and whether it lies in the band (0), above it (1) or on the ground (2). */
interface Voxels {
  source: Int32Array;
  weights: Int32Array;
  groups: Uint8Array;
  /** How many there are of each group, one place on. */
  starts: number[];
}

function fillVoxels({ count, xyz }: Cloud, heights: Float32Array, { source, weights, groups, starts }: Voxels): void {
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
    groups[voxel] = group;
    starts[group + 1]++;
  }
}

export function thinReturns(cloud: Cloud, heights: Float32Array): Returns {
  const { count, xyz, timeOffsets, classes } = cloud;
  const [source, weights, groups] = [SOURCES.take(count), WEIGHTS.take(count).fill(0), GROUPS.take(count)];
  const starts = [0, 0, 0, 0];
  voxels.clear();
  fillVoxels(cloud, heights, { source, weights, groups, starts });
  starts[2] += starts[1];
  const { size } = voxels;
  const returns: Returns = {
    bandCount: starts[1],
    obstacleCount: starts[2],
    xyz: new Int16Array(3 * size),
    height: new Uint8Array(size),
    weight: new Uint8Array(size),
    time: new Int8Array(size),
    movable: new Uint8Array(size),
    classes: classes && new Uint16Array(size),
  };
  for (let voxel = 0; voxel < size; voxel++) {
    const i = source[voxel];
    const at = starts[groups[voxel]]++;
    for (let axis = 0; axis < 3; axis++)
      returns.xyz[3 * at + axis] = Math.floor(xyz[3 * i + axis] / POSITION_STEP + 0.5);
    if (groups[voxel] !== 2) returns.height[at] = Math.round(heights[i] / HEIGHT_STEP);
    returns.weight[at] = Math.min(255, weights[voxel]);
    if (timeOffsets) returns.time[at] = Math.max(-127, Math.min(127, Math.round(timeOffsets[i] / TIME_STEP)));
    if (classes && returns.classes) {
      returns.classes[at] = classes[i];
      returns.movable[at] = Number(isMovableClass(classes[i]));
    }
  }
  return returns;
}
