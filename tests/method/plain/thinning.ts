import type { Cloud } from '../../../src-shared/model/recording';
import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import { BAND_BOTTOM, BAND_TOP } from '../../../src-worker/method/observation/layers';
import {
  BAND_VOXEL,
  BAND_VOXEL_HEIGHT,
  GROUND_VOXEL,
  POSITION_STEP,
  UPPER_VOXEL,
} from '../../../src-worker/method/observation/parameters';
import type { ThinnedPoints } from '../../../src-worker/method/observation/thinning';
import { CellTable } from '../../../src-worker/numeric/cell-table';
import { sortByGroup } from '../../../src-worker/numeric/grouping';

const [BAND, UPPER, GROUND] = [0, 1, 2];

/** Keeps each voxel's first point; `sources` are their numbers in the cloud. */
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
