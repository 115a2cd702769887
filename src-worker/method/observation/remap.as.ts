import { ALL_LAYERS } from './layers';
import { AZIMUTHS, DISTANCE_STEP, DISTANCE_STEPS, RANGE_STEP, TILE } from './parameters';
import { fourAt, reserve, scratch, setF32, setFour, setI32 } from '../../numeric/memory.as';
import { arcsOf, azimuthsOf, binsOf, lengthsOf, tangentsOf, unpackRuns } from './polar.as';

/** The transmissions, unpacked as tiles need them: `stride` bytes to an azimuth, of which the last is always 0. */
let cells: usize = 0;
let unpacked: usize = 0;
let stride = 0;
let lengths: usize = 0;

function lengthAt(azimuth: i32): i32 {
  return <i32>load<u16>(lengths + 2 * (azimuth & (AZIMUTHS - 1)));
}

function makeRoom(reach: usize): void {
  lengths = reach;
  stride = 0;
  for (let azimuth = 0; azimuth < AZIMUTHS; azimuth++) stride = max(stride, lengthAt(azimuth) + 17);
  cells = reserve(AZIMUTHS * stride);
  unpacked = scratch(AZIMUTHS);
}

function unpack(start: usize, runs: usize, azimuth: i32): void {
  if (load<u8>(unpacked + azimuth) != 0) return;
  store<u8>(unpacked + azimuth, 1);
  let to = inline.always(unpackRuns(start, runs, azimuth, cells + azimuth * stride));
  const last = cells + (azimuth + 1) * stride - 16;
  for (; to < last; to += 16) v128.store(to, i8x16.splat(0));
  v128.store(last, i8x16.splat(0));
}

/** The azimuths that a circle covers, and one more to each side. */
function unpackAbout(x: f32, y: f32, radius: f32, start: usize, runs: usize): void {
  const nearest = sqrt(x * x + y * y) - radius;
  const centre = azimuthOf(x, y);
  const spread = nearest < radius ? AZIMUTHS / 2 : spreadOf(radius, nearest) + 1;
  for (let k = centre - spread; k <= centre + spread; k++) inline.always(unpack(start, runs, k & (AZIMUTHS - 1)));
}

function azimuthOf(x: f32, y: f32): i32 {
  return i32x4.extract_lane(azimuthsOf(f32x4.splat(x), f32x4.splat(y)), 0);
}

function spreadOf(radius: f32, nearest: f32): i32 {
  return <i32>ceil(((radius / nearest) * <f32>AZIMUTHS) / (2 * Mathf.PI));
}

function reaches(x: f32, y: f32, radius: f32): bool {
  const nearest = sqrt(x * x + y * y) - radius;
  if (nearest >= <f32>stride) return false;
  if (nearest < radius) return true;
  const centre = azimuthOf(x, y);
  const spread = spreadOf(radius, nearest);
  for (let k = centre - spread; k <= centre + spread; k++) if (<f32>lengthAt(k) > nearest) return true;
  return false;
}

/** combineFree of masses.ts, on sixteen cells. For n below 2¹⁶, ⌊n / 255⌋ is (n + 1 + (n >> 8)) >> 8. */
function combined(a: v128, b: v128): v128 {
  const low = inline.always(over255(i16x8.extmul_low_i8x16_u(a, b)));
  const high = inline.always(over255(i16x8.extmul_high_i8x16_u(a, b)));
  return i8x16.sub(i8x16.add(a, b), i8x16.narrow_i16x8_u(low, high));
}

function over255(n: v128): v128 {
  return i16x8.shr_u(i16x8.add(i16x8.add(n, i16x8.splat(1)), i16x8.shr_u(n, 8)), 8);
}

/** Writes where in `cells` each point lies. In short loops, whose turns the processor can overlap. */
function findCells(xs: usize, ys: usize, count: i32, angles: usize, places: usize): void {
  for (let k = 0; k < count; k += 4) {
    const bins = i32x4.trunc_sat_f32x4_s(lengthsOf(fourAt(xs, k), fourAt(ys, k)));
    setFour(places, k, i32x4.min_s(i32x4.splat(stride - 1), bins));
    setFour(angles, k, inline.always(tangentsOf(fourAt(xs, k), fourAt(ys, k))));
  }
  for (let k = 0; k < count; k += 4) setFour(angles, k, inline.always(arcsOf(fourAt(angles, k))));
  for (let k = 0; k < count; k += 4) {
    const azimuths = inline.always(binsOf(fourAt(angles, k), fourAt(xs, k), fourAt(ys, k)));
    setFour(places, k, i32x4.add(i32x4.mul(azimuths, i32x4.splat(stride)), fourAt(places, k)));
  }
}

/** `free` may be 0. */
export function remap(
  start: usize,
  reach: usize,
  runs: usize,
  masses: usize,
  originX: f32,
  originY: f32,
  dx: f32,
  dy: f32,
  columns: i32,
  rows: i32,
  free: usize,
  clearLayers: usize,
  touched: usize,
): void {
  makeRoom(reach);
  unpack(start, runs, 0);
  const easts = reserve(4 * (columns + TILE));
  const norths = reserve(4 * (columns + TILE));
  for (let column = 0; column < columns + TILE; column++) {
    setF32(easts, column, <f32>column * dx);
    setF32(norths, column, <f32>column * dy);
  }
  const xs = reserve(4 * TILE * TILE);
  const ys = reserve(4 * TILE * TILE);
  const angles = reserve(4 * TILE * TILE);
  const places = scratch(4 * TILE * TILE);
  const bytes = scratch(TILE * TILE);
  const added = scratch(TILE * TILE);
  const half = <f32>(TILE - 1) / 2;
  const radius = half * Mathf.SQRT2 * sqrt(dx * dx + dy * dy);
  for (let firstRow = 0, tile = 0; firstRow < rows; firstRow += TILE) {
    for (let firstColumn = 0; firstColumn < columns; firstColumn += TILE, tile++) {
      const centreX = originX + (<f32>firstColumn + half) * dx - (<f32>firstRow + half) * dy;
      const centreY = originY + (<f32>firstColumn + half) * dy + (<f32>firstRow + half) * dx;
      if (!reaches(centreX, centreY, radius)) continue;
      store<u8>(touched + tile, 1);
      unpackAbout(centreX, centreY, radius, start, runs);
      const step = <i32>((sqrt(centreX * centreX + centreY * centreY) * <f32>RANGE_STEP) / <f32>DISTANCE_STEP);
      const massOf = masses + 256 * min(DISTANCE_STEPS - 1, step);
      const height = min(TILE, rows - firstRow);
      for (let k = 0, row = <f32>firstRow; k < TILE * height; k += TILE, row++) {
        for (let j = 0; j < TILE; j += 4) {
          setFour(xs, k + j, f32x4.add(f32x4.splat(originX - row * dy), fourAt(easts, firstColumn + j)));
          setFour(ys, k + j, f32x4.add(f32x4.splat(originY + row * dx), fourAt(norths, firstColumn + j)));
        }
      }
      findCells(xs, ys, TILE * height, angles, places);
      // Beyond the window's last column, the first azimuth's last byte stands in.
      for (let column = columns - firstColumn; column < TILE; column++)
        for (let k = column; k < TILE * height; k += TILE) setI32(places, k, stride - 1);
      const source = cells;
      for (let k = 0, at = places; k < TILE * height; k += 4, at += 16) {
        store<u8>(bytes + k, load<u8>(source + load<i32>(at)));
        store<u8>(bytes + k, load<u8>(source + load<i32>(at, 4)), 1);
        store<u8>(bytes + k, load<u8>(source + load<i32>(at, 8)), 2);
        store<u8>(bytes + k, load<u8>(source + load<i32>(at, 12)), 3);
      }
      for (let k = 0; free && k < TILE * height; k++) store<u8>(added + k, load<u8>(massOf + load<u8>(bytes + k)));
      for (let k = 0; k < TILE * height; k += 16) {
        const index = (firstRow + k / TILE) * columns + firstColumn + (k % TILE);
        const layers = v128.and(v128.load(bytes + k), i8x16.splat(<i8>ALL_LAYERS));
        if (free) v128.store(free + index, inline.always(combined(v128.load(free + index), v128.load(added + k))));
        v128.store(clearLayers + index, v128.or(v128.load(clearLayers + index), layers));
      }
    }
  }
}
