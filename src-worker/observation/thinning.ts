import type { Cloud } from '../../src-shared/model/recording';
import { HEIGHT_STEP } from '../../src-shared/model/scene';
import { CellTable } from '../numeric/cell-table';
import { sortByGroup } from '../numeric/grouping';
import { BAND_BOTTOM, BAND_TOP } from './layers';
import { BAND_VOXEL, BAND_VOXEL_HEIGHT, GROUND_VOXEL, POSITION_STEP, UPPER_VOXEL } from './voxel-constants';

/** A scan's points, thinned to one a voxel: first those in the band, then those above it, then the ground. */
export interface ThinnedPoints {
  bandCount: number;
  /** In and above the band. */
  obstacleCount: number;
  /** About the sensor, along the world's axes, in POSITION_STEPs. */
  xyz: Int16Array;
  /** Above the ground, in HEIGHT_STEPs. */
  height: Uint8Array;
  /** How many points each stands for. */
  weight: Uint8Array;
}

const [BAND, UPPER, GROUND] = [0, 1, 2];

/** Keeps each voxel's first point; `sources` are their numbers in the cloud. Kernel: thinPoints. */
export function thinPoints({ count, xyz }: Cloud, heights: Float32Array): ThinnedPoints & { sources: Int32Array } {
  const voxels = new CellTable(count);
  const [first, weights, groups] = [new Int32Array(count), new Int32Array(count), new Int32Array(count)];
  for (let i = 0; i < count; i++) {
    const height = heights[i];
    if (height > 255 * HEIGHT_STEP || height < -BAND_BOTTOM) continue;
    const group = height < BAND_BOTTOM ? GROUND : height > BAND_TOP ? UPPER : BAND;
    const scale = 1 / (group === BAND ? BAND_VOXEL : group === UPPER ? UPPER_VOXEL : GROUND_VOXEL);
    const level = group === BAND ? height / BAND_VOXEL_HEIGHT : group === UPPER ? 16 + height / UPPER_VOXEL : 0;
    const voxel = voxels.add((xyz[3 * i] * scale + 4096) | 0, ((xyz[3 * i + 1] * scale + 4096) << 6) | level);
    if (weights[voxel]++ > 0) continue;
    first[voxel] = i;
    groups[voxel] = group;
  }
  const { start, order } = sortByGroup(groups, voxels.size, 3);
  const sources = order.map((voxel) => first[voxel]);
  return {
    bandCount: start[UPPER],
    obstacleCount: start[GROUND],
    xyz: new Int16Array(3 * order.length).map((_, k) =>
      Math.floor(xyz[3 * sources[(k / 3) | 0] + (k % 3)] / POSITION_STEP + 0.5),
    ),
    height: new Uint8Array(sources.map((i, at) => (at < start[GROUND] ? Math.round(heights[i] / HEIGHT_STEP) : 0))),
    weight: new Uint8Array(order.map((voxel) => Math.min(255, weights[voxel]))),
    sources,
  };
}
