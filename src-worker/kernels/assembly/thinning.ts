import { BAND_BOTTOM, BAND_TOP } from '../../observation/layers';
import {
  BAND_VOXEL,
  BAND_VOXEL_HEIGHT,
  GROUND_VOXEL,
  POSITION_STEP,
  UPPER_VOXEL,
} from '../../observation/voxel-constants';
import * as voxels from './cell-table';
import { f32At, i32At, pairAt, reserve, reserveResult, scratch, setI32, setResult, truncated } from './memory';

/** Twin: thinPoints in observation/thinning.ts. Results: sources, xyz, heights, weights, and where each group ends. */
export function thinPoints(xyz: usize, heights: usize, count: i32, heightStep: f64): void {
  voxels.startTable(count);
  const first = reserve(4 * count);
  const weights = reserve(count);
  const groups = reserve(count);
  const starts = scratch(16);
  for (let i = 0, voxel = -1; i < count; i++) {
    const height = <f64>f32At(heights, i);
    if (height > 255 * heightStep || height < -BAND_BOTTOM) continue;
    const group = height < BAND_BOTTOM ? 2 : height > BAND_TOP ? 1 : 0;
    const scale = group == 0 ? 1 / BAND_VOXEL : group == 1 ? 1 / UPPER_VOXEL : 1 / GROUND_VOXEL;
    const level = group == 0 ? <i32>(height / BAND_VOXEL_HEIGHT) : group == 1 ? <i32>(16 + height / UPPER_VOXEL) : 0;
    const place = truncated(f64x2.add(f64x2.mul(pairAt(xyz, 3 * i), f64x2.splat(scale)), f64x2.splat(4096)));
    const column = i32x4.extract_lane(place, 0);
    const row = (i32x4.extract_lane(place, 1) << 6) | level;
    const known = voxels.size;
    // A beam's successive points mostly share a voxel.
    if (voxel < 0 || voxels.columnOf(voxel) != column || voxels.rowOf(voxel) != row)
      voxel = inline.always(voxels.add(column, row));
    const weight = voxel < known ? min(255, <i32>load<u8>(weights + voxel) + 1) : 1;
    store<u8>(weights + voxel, weight);
    if (voxel < known) continue;
    setI32(first, voxel, i);
    store<u8>(groups + voxel, group);
    setI32(starts, group + 1, i32At(starts, group + 1) + 1);
  }
  setI32(starts, 2, i32At(starts, 2) + i32At(starts, 1));

  const sources = reserveResult(0, 4 * voxels.size);
  const places = reserveResult(1, 6 * voxels.size);
  const above = reserveResult(2, voxels.size);
  const kept = reserveResult(3, voxels.size);
  setResult(4, starts);
  for (let voxel = 0; voxel < voxels.size; voxel++) {
    const i = i32At(first, voxel);
    const group = <i32>load<u8>(groups + voxel);
    const at = i32At(starts, group);
    setI32(starts, group, at + 1);
    setI32(sources, at, i);
    const flat = rounded(f64x2.div(pairAt(xyz, 3 * i), f64x2.splat(POSITION_STEP)));
    const upright = rounded(
      f64x2.div(f64x2(f32At(xyz, 3 * i + 2), f32At(heights, i)), f64x2(POSITION_STEP, heightStep)),
    );
    store<i16>(places + 6 * at, i32x4.extract_lane(flat, 0));
    store<i16>(places + 6 * at, i32x4.extract_lane(flat, 1), 2);
    store<i16>(places + 6 * at, i32x4.extract_lane(upright, 0), 4);
    store<u8>(above + at, group == 2 ? 0 : i32x4.extract_lane(upright, 1));
    store<u8>(kept + at, load<u8>(weights + voxel));
  }
}

function rounded(pair: v128): v128 {
  return truncated(f64x2.floor(f64x2.add(pair, f64x2.splat(0.5))));
}
