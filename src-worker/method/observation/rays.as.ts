import { BAND_BOTTOM, BAND_TOP } from './layers';
import { AZIMUTHS, MIRRORED, RANGE_STEP } from './parameters';
import { accumulate, increment } from '../../numeric/counting-sort.as';
import { fourAt, fourXs, fourYs, fourZs, i32At, reserve, scratch, setFour } from '../../numeric/memory.as';
import { azimuthsOf, lengthsOf } from './polar.as';

/* A scan's rays in the order of their azimuths, for ray-casting.ts. */

/** A ray is twice its last bin, plus 1 if it ends in the band; its slope; and the bins in which it rises by a metre. */
export const RAY_BYTES = 12;
export let rays: usize = 0;
/** The number of each azimuth's first ray. */
export let rayStart: usize = 0;

/** Those three of four rays, a vector each. */
const four = memory.data(48, 16);

export function sortByAzimuth(xyz: usize, heights: usize, count: i32, sensorHeight: f32): void {
  const azimuths = reserve(4 * count);
  // Mirror images, and the lanes after the last point, go to an azimuth beyond the last.
  const beyond = i32x4.splat(AZIMUTHS);
  for (let i = 0; i < count; i += 4) {
    const mirrored = f32x4.lt(fourAt(heights, i), f32x4.splat(<f32>MIRRORED));
    setFour(azimuths, i, v128.bitselect(beyond, inline.always(azimuthsOf(fourXs(xyz, i), fourYs(xyz, i))), mirrored));
  }
  setFour(azimuths, count, beyond);
  rayStart = scratch(4 * (AZIMUTHS + 3));
  rays = reserve(RAY_BYTES * count);
  for (let i = 0; i < count; i++) increment(rayStart, i32At(azimuths, i) + 2);
  accumulate(rayStart, AZIMUTHS);
  for (let i = 0; i < count; i += 4) {
    inline.always(describeFour(xyz, i, fourAt(heights, i), sensorHeight));
    for (let lane = 0; lane < 4; lane++) inline.always(addRay(i32At(azimuths, i + lane), lane));
  }
}

function describeFour(xyz: usize, i: i32, heights: v128, sensorHeight: f32): void {
  const lengths = f32x4.div(lengthsOf(fourXs(xyz, i), fourYs(xyz, i)), f32x4.splat(<f32>RANGE_STEP));
  const isRaised = f32x4.ge(heights, f32x4.splat(<f32>BAND_BOTTOM));
  const isInBand = v128.and(isRaised, f32x4.le(heights, f32x4.splat(<f32>BAND_TOP)));
  const rises = f32x4.sub(heights, f32x4.splat(sensorHeight));
  setFour(four, 0, i32x4.sub(i32x4.shl(i32x4.trunc_sat_f32x4_s(lengths), 1), isInBand));
  setFour(four, 4, f32x4.div(fourZs(xyz, i), lengths));
  setFour(four, 8, f32x4.div(lengths, v128.bitselect(f32x4.splat(1e-6), rises, f32x4.eq(rises, f32x4.splat(0)))));
}

function addRay(azimuth: i32, lane: i32): void {
  const ray = rays + RAY_BYTES * increment(rayStart, azimuth + 1);
  store<i32>(ray, i32At(four, lane));
  store<i32>(ray, i32At(four + 16, lane), 4);
  store<i32>(ray, i32At(four + 32, lane), 8);
}
