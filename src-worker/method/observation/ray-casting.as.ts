import { BAND_BOTTOM, LAYER_HEIGHT } from './layers';
import {
  AZIMUTHS,
  EROSION,
  EROSION_DEPTH,
  GROUND_STRIDE,
  MAX_EROSION_SPREAD,
  MAX_RAYS,
  RANGE_STEP,
  REPORTED_RAYS,
} from './parameters';
import { fourAt, i32At, reserve, scratch, setF32, setFour, setI32 } from '../../numeric/memory.as';
import { RAY_BYTES, rays, rayStart, sortByAzimuth } from './rays.as';
import { heightsAt, knotsOf } from '../ground/spline.as';

let bins = 0;
/** Four azimuths' steps along x, then along y. */
const directions = memory.data(32, 16);

/** Writes the packed transmissions, and returns the length of `runs`. The ground is the spline in use. */
export function castRays(
  xyz: usize,
  heights: usize,
  count: i32,
  rangeBins: i32,
  start: usize,
  reach: usize,
  runs: usize,
): i32 {
  bins = (rangeBins + 15) & ~15;
  const origin = knotsOf(f32x4.splat(0));
  const sensorHeight = -f32x4.extract_lane(heightsAt(origin, origin), 0);
  sortByAzimuth(xyz, heights, count, sensorHeight);
  const cells = scratch(AZIMUTHS * bins);
  const lengths = scratch(4 * AZIMUTHS);
  // These two hold four azimuths, bin by bin. The changes begin four bins behind the sensor.
  const changes = scratch(16 * (bins + 4)) + 16 * 4;
  const slopes = reserve(16 * bins);
  for (let k = 0; k < 4 * bins; k++) setF32(slopes, k, Infinity);
  for (let first = 0; first < AZIMUTHS; first += 4) {
    let longest = 0;
    for (let lane = 0; lane < 4; lane++) {
      setI32(
        lengths,
        first + lane,
        markLayerChanges(first + lane, sensorHeight, changes + 4 * lane, slopes + 4 * lane),
      );
      longest = max(longest, i32At(lengths, first + lane));
    }
    accumulate(changes, slopes, longest, first, cells + first * bins);
  }
  const confirmed = confirmByNeighbours(cells, lengths, reach);
  erode(confirmed);
  return pack(confirmed, start, reach, runs);
}

function change(changes: usize, bin: i32, by: i32): void {
  setI32(changes, 4 * bin, i32At(changes, 4 * bin) + by);
}

function markLayerChanges(azimuth: i32, sensorHeight: f32, changes: usize, slopes: usize): i32 {
  const first = i32At(rayStart, azimuth);
  const end = i32At(rayStart, azimuth + 1);
  const stride = max(1, (end - first + MAX_RAYS - 1) / MAX_RAYS);
  const bottom = <f32>BAND_BOTTOM - sensorHeight;
  const tops = f32x4.add(f32x4.splat(bottom), f32x4.mul(f32x4(1, 2, 3, 4), f32x4.splat(<f32>LAYER_HEIGHT)));
  // Nothing reads changes at or behind the sensor. Each layer has a bin for them, so that none waits for another.
  const behind = i32x4(-1, -2, -3, -4);
  let reach = 0;
  for (let ray = rays + RAY_BYTES * first; ray < rays + RAY_BYTES * end; ray += RAY_BYTES * stride) {
    const last = load<i32>(ray) >> 1;
    const lowest = f32x4.pmin(v128.load32_zero(slopes + 16 * last), v128.load32_zero(ray, 4));
    v128.store32_lane(slopes + 16 * last, lowest, 0);
    reach = max(reach, last + 1);
    const binsPerMetre = v128.load32_splat(ray, 8);
    const from = i32x4.trunc_sat_f32x4_s(f32x4.mul(f32x4.splat(bottom), binsPerMetre));
    const crossings = i32x4.trunc_sat_f32x4_s(f32x4.mul(tops, binsPerMetre));
    const to = i32x4.max_s(behind, i32x4.min_s(i32x4.splat(last), crossings));
    const one = load<f32>(ray, 8) > 0 ? 1 : -1;
    // Where the ray leaves one layer's byte, it enters the next one's.
    change(changes, max(0, min(last, i32x4.extract_lane(from, 0))), one);
    change(changes, i32x4.extract_lane(to, 0), one * 0xff);
    change(changes, i32x4.extract_lane(to, 1), one * 0xff00);
    change(changes, i32x4.extract_lane(to, 2), one * 0xff0000);
    change(changes, i32x4.extract_lane(to, 3), -one * 0x1000000);
  }
  return reach;
}

/** Four azimuths from the `first` on, one to a lane. Also clears `changes` and `slopes` for the next four. */
function accumulate(changes: usize, slopes: usize, reach: i32, first: i32, cells: usize): void {
  const zero = i32x4.splat(0);
  for (let lane = 0; lane < 4; lane++) {
    const angle = ((<f32>(first + lane) + 0.5) * 2 * Mathf.PI) / <f32>AZIMUTHS;
    setF32(directions, lane, Mathf.cos(angle) * <f32>RANGE_STEP);
    setF32(directions, 4 + lane, Mathf.sin(angle) * <f32>RANGE_STEP);
  }
  let counts = zero;
  let slope = f32x4.splat(Infinity);
  let ground = zero;
  let untilGround = zero;
  for (let bin = reach - 1; bin >= 0; bin--, untilGround = i32x4.sub(untilGround, i32x4.splat(1))) {
    counts = i32x4.sub(counts, fourAt(changes, 4 * bin));
    slope = f32x4.pmin(slope, fourAt(slopes, 4 * bin));
    setFour(changes, 4 * bin, zero);
    setFour(slopes, 4 * bin, f32x4.splat(Infinity));
    if (!v128.any_true(counts) || bin == 0) continue;
    const due = v128.andnot(i32x4.le_s(untilGround, zero), i32x4.eq(counts, zero));
    if (v128.any_true(due)) {
      const u = knotsOf(f32x4.mul(f32x4.splat(<f32>bin), fourAt(directions, 0)));
      const v = knotsOf(f32x4.mul(f32x4.splat(<f32>bin), fourAt(directions, 4)));
      ground = v128.bitselect(f32x4.add(inline.always(heightsAt(u, v)), f32x4.splat(<f32>BAND_BOTTOM)), ground, due);
    }
    untilGround = v128.bitselect(i32x4.splat(GROUND_STRIDE), untilGround, due);
    const clearance = f32x4.sub(f32x4.mul(slope, f32x4.splat(<f32>bin)), ground);
    const bytes = inline.always(transmissionsOf(counts, f32x4.mul(clearance, f32x4.splat(<f32>(1 / LAYER_HEIGHT)))));
    v128.store8_lane(cells + bin - 1, bytes, 0);
    v128.store8_lane(cells + bins + bin - 1, bytes, 4);
    v128.store8_lane(cells + 2 * bins + bin - 1, bytes, 8);
    v128.store8_lane(cells + 3 * bins + bin - 1, bytes, 12);
  }
}

/** Each lane's cell, in its low byte, of the rays counted in its layers from the `lowest` up. */
function transmissionsOf(counts: v128, lowest: v128): v128 {
  let seen = v128.andnot(counts, v128.and(f32x4.ge(lowest, f32x4.splat(1)), i32x4.splat(0xff)));
  seen = v128.andnot(seen, v128.and(f32x4.ge(lowest, f32x4.splat(2)), i32x4.splat(0xff00)));
  const bits = v128.andnot(i32x4.splat(0x08040201), i8x16.eq(seen, i8x16.splat(0)));
  const halves = v128.or(bits, i32x4.shr_u(bits, 16));
  // Only rays through the two low layers free a cell.
  const low = i32x4.add(v128.and(seen, i32x4.splat(0xff)), v128.and(i32x4.shr_u(seen, 8), i32x4.splat(0xff)));
  const reported = i32x4.shl(i32x4.min_s(low, i32x4.splat(REPORTED_RAYS)), 4);
  return v128.and(v128.or(v128.or(halves, i32x4.shr_u(halves, 8)), reported), i32x4.gt_s(low, i32x4.splat(0)));
}

function withRays(azimuth: i32, step: i32): i32 {
  const wrapped = azimuth & (AZIMUTHS - 1);
  return i32At(rayStart, wrapped + 1) > i32At(rayStart, wrapped) ? wrapped : (wrapped + step) & (AZIMUTHS - 1);
}

function confirmByNeighbours(cells: usize, lengths: usize, reach: usize): usize {
  const confirmed = scratch(AZIMUTHS * bins);
  const zero = i8x16.splat(0);
  for (let azimuth = 0; azimuth < AZIMUTHS; azimuth++) {
    const own = withRays(azimuth, -1);
    const left = withRays(azimuth + 1, 1);
    const right = withRays(azimuth - 1, -1);
    const length = min(i32At(lengths, own), min(i32At(lengths, left), i32At(lengths, right)));
    store<u16>(reach + 2 * azimuth, length);
    for (let bin = 0; bin < length; bin += 16) {
      const beside = i8x16.min_u(v128.load(cells + left * bins + bin), v128.load(cells + right * bins + bin));
      v128.store(
        confirmed + azimuth * bins + bin,
        v128.and(v128.load(cells + own * bins + bin), i8x16.ne(beside, zero)),
      );
    }
  }
  return confirmed;
}

function erode(cells: usize): void {
  const spreads = reserve(4 * bins);
  for (let bin = 0; bin < bins; bin++)
    setI32(
      spreads,
      bin,
      min(MAX_EROSION_SPREAD, <i32>ceil((EROSION * AZIMUTHS) / (2 * Math.PI * RANGE_STEP * (bin + 1)))),
    );
  const eroded = scratch(8 * bins);
  const reflecting = reserve(4 * bins);
  for (let azimuth = 0; azimuth < AZIMUTHS; azimuth++) {
    let count = 0;
    // Without a branch, which would often be mispredicted.
    for (let i = i32At(rayStart, azimuth), last = i32At(rayStart, azimuth + 1); i < last; i++) {
      const end = load<i32>(rays + RAY_BYTES * i);
      setI32(reflecting, count, end >> 1);
      count += end & (<i32>(i32At(eroded, end) <= azimuth));
      setI32(eroded, end, azimuth + 1);
    }
    for (let k = 0; k < count; k++) {
      const bin = i32At(reflecting, k);
      const spread = i32At(spreads, bin);
      const near = max(0, bin - EROSION_DEPTH);
      const keep = (<u64>-1) << (8 * (min(bins - 1, bin + EROSION_DEPTH) - near + 1));
      for (let other = azimuth - spread; other <= azimuth + spread; other++) {
        const at = cells + (other & (AZIMUTHS - 1)) * bins + near;
        store<u64>(at, load<u64>(at) & keep);
      }
    }
  }
}

function pack(cells: usize, start: usize, reach: usize, runs: usize): i32 {
  let size = 0;
  setI32(start, 0, 0);
  for (let azimuth = 0; azimuth < AZIMUTHS; azimuth++) {
    const row = cells + azimuth * bins;
    let end = <i32>load<u16>(reach + 2 * azimuth);
    while (end > 0 && load<u8>(row + end - 1) == 0) end--;
    store<u16>(reach + 2 * azimuth, end);
    for (let at = 0; at < end; size += 2) {
      const value = i8x16.splat(load<i8>(row + at));
      const most = min(255, end - at);
      let length = 0;
      for (let same = 16; same == 16 && length < most; length += same) {
        same = ctz(~i8x16.bitmask(i8x16.eq(v128.load(row + at + length), value)));
      }
      store<u8>(runs + size, min(length, most));
      store<u8>(runs + size + 1, load<u8>(row + at));
      at += min(length, most);
    }
    setI32(start, azimuth + 1, size);
  }
  return size;
}
