import { BAND_BOTTOM, BAND_TOP } from './layers';
import { BAND_VOXEL, BAND_VOXEL_HEIGHT, GROUND_VOXEL, POSITION_STEP, UPPER_VOXEL } from './parameters';
import * as voxels from '../../numeric/cell-table.as';
import { increment } from '../../numeric/counting-sort.as';
import {
  f32At,
  i32At,
  pairAt,
  reserve,
  reserveResult,
  scratch,
  setI32,
  setResult,
  truncated,
} from '../../numeric/memory.as';

const BAND = 0;
const UPPER = 1;
const GROUND = 2;
const LEFT_OUT = 3;

/** A run of successive points in one voxel: its column and row, and the first point's number × 4 + its group. */
const RUN_BYTES = 12;

function groupOf(height: f64, heightStep: f64): i32 {
  if (height > 255 * heightStep || height < -BAND_BOTTOM) return LEFT_OUT;
  return height < BAND_BOTTOM ? GROUND : height > BAND_TOP ? UPPER : BAND;
}

/** A beam's successive points mostly share a voxel. Returns where the runs end; an empty one follows them. */
function findRuns(xyz: usize, heights: usize, count: i32, heightStep: f64, runs: usize): usize {
  let end = runs;
  let last: i64 = -1;
  for (let i = 0; i < count; i++) {
    const height = <f64>f32At(heights, i);
    const group = inline.always(groupOf(height, heightStep));
    const scale = group == BAND ? 1 / BAND_VOXEL : group == UPPER ? 1 / UPPER_VOXEL : 1 / GROUND_VOXEL;
    const level = group == BAND ? height / BAND_VOXEL_HEIGHT : group == UPPER ? 16 + height / UPPER_VOXEL : 0;
    const place = truncated(f64x2.add(f64x2.mul(pairAt(xyz, 3 * i), f64x2.splat(scale)), f64x2.splat(4096)));
    const row = (i32x4.extract_lane(place, 1) << 6) | i32x4.extract_lane(truncated(f64x2.splat(level)), 0);
    const voxel = group == LEFT_OUT ? -2 : i64x2.extract_lane(i32x4.replace_lane(place, 1, row), 0);
    store<i64>(end, voxel);
    store<i32>(end, 4 * i + group, 8);
    // Without a branch, which would often be mispredicted.
    end += RUN_BYTES * <i32>(voxel != last);
    last = voxel;
  }
  store<i32>(end, 4 * count, 8);
  return end;
}

/** Results: sources, xyz, heights, weights, and where each group ends. */
export function thinPoints(xyz: usize, heights: usize, count: i32, heightStep: f64): void {
  const runs = reserve(RUN_BYTES * count);
  const end = findRuns(xyz, heights, count, heightStep, runs);
  const room = <i32>(end - runs) / RUN_BYTES;
  voxels.startTable(room);
  const first = reserve(4 * room);
  const weights = scratch(room);
  for (let run = runs; run < end; run += RUN_BYTES) {
    const point = load<i32>(run, 8);
    if ((point & 3) == LEFT_OUT) continue;
    // It stays only if the voxel is new.
    setI32(first, voxels.size, point);
    const voxel = inline.always(voxels.add(load<i32>(run), load<i32>(run, 4)));
    const length = (load<i32>(run, RUN_BYTES + 8) >> 2) - (point >> 2);
    store<u8>(weights + voxel, min(255, <i32>load<u8>(weights + voxel) + length));
  }
  const starts = scratch(16);
  for (let voxel = 0; voxel < voxels.size; voxel++) increment(starts, (i32At(first, voxel) & 3) + 1);
  setI32(starts, 2, i32At(starts, 2) + i32At(starts, 1));

  const sources = reserveResult(0, 4 * voxels.size);
  const places = reserveResult(1, 6 * voxels.size);
  const above = reserveResult(2, voxels.size);
  const kept = reserveResult(3, voxels.size);
  setResult(4, starts);
  for (let voxel = 0; voxel < voxels.size; voxel++) {
    const i = i32At(first, voxel) >> 2;
    const group = i32At(first, voxel) & 3;
    const at = increment(starts, group);
    setI32(sources, at, i);
    const flat = rounded(f64x2.div(pairAt(xyz, 3 * i), f64x2.splat(POSITION_STEP)));
    const upright = rounded(
      f64x2.div(f64x2(f32At(xyz, 3 * i + 2), f32At(heights, i)), f64x2(POSITION_STEP, heightStep)),
    );
    store<i16>(places + 6 * at, i32x4.extract_lane(flat, 0));
    store<i16>(places + 6 * at, i32x4.extract_lane(flat, 1), 2);
    store<i16>(places + 6 * at, i32x4.extract_lane(upright, 0), 4);
    store<u8>(above + at, group == GROUND ? 0 : i32x4.extract_lane(upright, 1));
    store<u8>(kept + at, load<u8>(weights + voxel));
  }
}

function rounded(pair: v128): v128 {
  return truncated(f64x2.floor(f64x2.add(pair, f64x2.splat(0.5))));
}
