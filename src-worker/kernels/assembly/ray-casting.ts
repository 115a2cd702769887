import { BAND_BOTTOM, BAND_TOP, LAYER_HEIGHT } from '../../observation/layers';
import {
  AZIMUTHS,
  EROSION,
  EROSION_DEPTH,
  GROUND_STRIDE,
  MAX_EROSION_SPREAD,
  MAX_RAYS,
  MIRRORED,
  RANGE_STEP,
  REPORTED_RAYS,
} from '../../observation/polar-constants';
import { f32At, fourAt, fourXs, fourYs, i32At, reserve, scratch, setF32, setFour, setI32 } from './memory';
import { azimuthsOf, lengthsOf } from './polar';
import { heightAt } from './spline';

/* Twin: castRays in observation/ray-casting.ts, step for step. A ray is its length, height and z. */

let bins = 0;
let rayStart: usize = 0;
let rays: usize = 0;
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
  sortByAzimuth(xyz, heights, count);
  const cells = scratch(AZIMUTHS * bins);
  const lengths = scratch(4 * AZIMUTHS);
  // These two hold four azimuths, bin by bin.
  const changes = scratch(16 * bins);
  const slopes = reserve(16 * bins);
  for (let k = 0; k < 4 * bins; k++) setF32(slopes, k, Infinity);
  const sensorHeight = -heightAt(0, 0);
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

function sortByAzimuth(xyz: usize, heights: usize, count: i32): void {
  const azimuths = reserve(4 * count);
  const lengths = reserve(4 * count);
  for (let i = 0; i < count; i += 4) {
    const x = fourXs(xyz, i);
    const y = fourYs(xyz, i);
    setFour(
      azimuths,
      i,
      v128.or(inline.always(azimuthsOf(x, y)), f32x4.lt(fourAt(heights, i), f32x4.splat(<f32>MIRRORED))),
    );
    setFour(lengths, i, f32x4.div(lengthsOf(x, y), f32x4.splat(<f32>RANGE_STEP)));
  }
  rayStart = scratch(4 * (AZIMUTHS + 2));
  rays = reserve(12 * count);
  for (let i = 0; i < count; i++) {
    const azimuth = i32At(azimuths, i);
    if (azimuth >= 0) setI32(rayStart, azimuth + 2, i32At(rayStart, azimuth + 2) + 1);
  }
  for (let k = 2; k < AZIMUTHS + 2; k++) setI32(rayStart, k, i32At(rayStart, k) + i32At(rayStart, k - 1));
  for (let i = 0; i < count; i++) {
    const azimuth = i32At(azimuths, i);
    if (azimuth < 0) continue;
    const at = i32At(rayStart, azimuth + 1);
    setI32(rayStart, azimuth + 1, at + 1);
    setF32(rays, 3 * at, f32At(lengths, i));
    setF32(rays, 3 * at + 1, f32At(heights, i));
    setF32(rays, 3 * at + 2, f32At(xyz, 3 * i + 2));
  }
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
  let reach = 0;
  for (let i = first; i < end; i += stride) {
    const length = f32At(rays, 3 * i);
    const last = <i32>length;
    const slope = f32At(rays, 3 * i + 2) / length;
    if (slope < f32At(slopes, 4 * last)) setF32(slopes, 4 * last, slope);
    reach = max(reach, last + 1);
    const rise = f32At(rays, 3 * i + 1) - sensorHeight;
    const binsPerMetre = length / (rise != 0 ? rise : 1e-6);
    const crossings = i32x4.trunc_sat_f32x4_s(f32x4.mul(tops, f32x4.splat(binsPerMetre)));
    const to = i32x4.max_s(i32x4.splat(0), i32x4.min_s(i32x4.splat(last), crossings));
    const one = binsPerMetre > 0 ? 1 : -1;
    // Where the ray leaves one layer's byte, it enters the next one's.
    change(changes, max(0, min(last, <i32>(bottom * binsPerMetre))), one);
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
    for (let lanes = i32x4.bitmask(due); lanes != 0; lanes &= lanes - 1) {
      const x = <f32>bin * f32At(directions, ctz(lanes));
      const y = <f32>bin * f32At(directions, 4 + ctz(lanes));
      const lane = i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(ctz(lanes)));
      ground = v128.bitselect(f32x4.splat(inline.always(heightAt(x, y)) + <f32>BAND_BOTTOM), ground, lane);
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
  const eroded = scratch(4 * bins);
  for (let azimuth = 0; azimuth < AZIMUTHS; azimuth++) {
    for (let i = i32At(rayStart, azimuth); i < i32At(rayStart, azimuth + 1); i++) {
      const height = f32At(rays, 3 * i + 1);
      const bin = <i32>f32At(rays, 3 * i);
      if (height < <f32>BAND_BOTTOM || height > <f32>BAND_TOP || i32At(eroded, bin) == azimuth + 1) continue;
      setI32(eroded, bin, azimuth + 1);
      const spread = min(MAX_EROSION_SPREAD, <i32>ceil((EROSION * AZIMUTHS) / (2 * Math.PI * RANGE_STEP * (bin + 1))));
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
