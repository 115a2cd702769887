import { ALL_LAYERS } from '../../observation/layers';
import { AZIMUTHS, DISTANCE_STEP, DISTANCE_STEPS, RANGE_STEP, TILE } from '../../observation/polar-constants';
import { i32At, scratch, setFour, setI32 } from './memory';
import { azimuthsOf, lengthsOf } from './polar';

/* Twin: remap in observation/remap.ts. */

/** The unpacked transmissions: each azimuth's lie in `cells` between its offset and the next one's. */
let cells: usize = 0;
let offsets: usize = 0;
let longest = 0;

function unpack(start: usize, reach: usize, runs: usize): void {
  offsets = scratch(4 * (AZIMUTHS + 1));
  longest = 0;
  for (let azimuth = 0; azimuth < AZIMUTHS; azimuth++) {
    const length = <i32>load<u16>(reach + 2 * azimuth);
    longest = max(longest, length);
    setI32(offsets, azimuth + 1, i32At(offsets, azimuth) + length);
  }
  cells = scratch(i32At(offsets, AZIMUTHS));
  // A run's last vector may overshoot, and is overwritten by the next run.
  for (let at = 0, to = cells; at < i32At(start, AZIMUTHS); at += 2) {
    const length = <i32>load<u8>(runs + at);
    const value = v128.load8_splat(runs + at + 1);
    for (let k = 0; k < length; k += 16) v128.store(to + k, value);
    to += length;
  }
}

function reaches(x: f32, y: f32, radius: f32): bool {
  const nearest = sqrt(x * x + y * y) - radius;
  if (nearest >= <f32>longest) return false;
  if (nearest < radius) return true;
  const centre = i32x4.extract_lane(azimuthsOf(f32x4.splat(x), f32x4.splat(y)), 0);
  const spread = <i32>ceil(((radius / nearest) * <f32>AZIMUTHS) / (2 * Mathf.PI));
  for (let k = centre - spread; k <= centre + spread; k++) {
    const azimuth = k & (AZIMUTHS - 1);
    if (<f32>(i32At(offsets, azimuth + 1) - i32At(offsets, azimuth)) > nearest) return true;
  }
  return false;
}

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
  unpack(start, reach, runs);
  const azimuths = scratch(4 * TILE);
  const bins = scratch(4 * TILE);
  const half = <f32>(TILE - 1) / 2;
  const radius = half * Mathf.SQRT2 * sqrt(dx * dx + dy * dy);
  for (let firstRow = 0, tile = 0; firstRow < rows; firstRow += TILE) {
    for (let firstColumn = 0; firstColumn < columns; firstColumn += TILE, tile++) {
      const centreX = originX + (<f32>firstColumn + half) * dx - (<f32>firstRow + half) * dy;
      const centreY = originY + (<f32>firstColumn + half) * dy + (<f32>firstRow + half) * dx;
      if (!reaches(centreX, centreY, radius)) continue;
      store<u8>(touched + tile, 1);
      const step = <i32>((sqrt(centreX * centreX + centreY * centreY) * <f32>RANGE_STEP) / <f32>DISTANCE_STEP);
      const massOf = masses + 256 * min(DISTANCE_STEPS - 1, step);
      for (let row = firstRow; row < min(rows, firstRow + TILE); row++) {
        for (let k = 0; k < TILE; k += 4) {
          const column = f32x4.add(f32x4.splat(<f32>(firstColumn + k)), f32x4(0, 1, 2, 3));
          const x = f32x4.add(f32x4.splat(originX - <f32>row * dy), f32x4.mul(column, f32x4.splat(dx)));
          const y = f32x4.add(f32x4.splat(originY + <f32>row * dx), f32x4.mul(column, f32x4.splat(dy)));
          setFour(azimuths, k, azimuthsOf(x, y));
          setFour(bins, k, i32x4.trunc_sat_f32x4_s(lengthsOf(x, y)));
        }
        for (let k = 0; k < min(TILE, columns - firstColumn); k++) {
          const at = i32At(offsets, i32At(azimuths, k)) + i32At(bins, k);
          if (at >= i32At(offsets, i32At(azimuths, k) + 1)) continue;
          const byte = load<u8>(cells + at);
          const index = row * columns + firstColumn + k;
          const before = <u32>load<u8>(free + index);
          const mass = <u32>load<u8>(massOf + byte);
          store<u8>(free + index, before + mass - (before * mass) / 255);
          store<u8>(clearLayers + index, load<u8>(clearLayers + index) | (byte & (<u8>ALL_LAYERS)));
        }
      }
    }
  }
}
