import { FLAT, UPRIGHT_TRUST } from '../../ground/fit-constants';
import {
  f32At,
  fourAt,
  i32At,
  pairAt,
  reserve,
  reserveResult,
  scratch,
  setF32,
  setFour,
  setI32,
  truncated,
} from './memory';

/** Twin: patchesOf in ground/patches.ts. `trust` may be 0. Returns the count; results: xyz, trust and spread. */
export function patchesOf(xyz: usize, trust: usize, count: i32, perMetre: f64, half: i32): i32 {
  const patchAt = scratch(16 * half * half);
  const room = min(count, 4 * half * half);
  const lowest = reserve(4 * room);
  const bottom = reserve(4 * room);
  const top = reserve(4 * room);
  let size = 0;
  for (let i = 0; i < count;) {
    const index = inline.always(indexOf(xyz, i, perMetre, half));
    if (i32At(patchAt, index) == 0) {
      setF32(bottom, size, Infinity);
      setF32(top, size, -Infinity);
      setI32(patchAt, index, ++size);
    }
    const n = i32At(patchAt, index) - 1;
    let low = f32At(bottom, n);
    let high = f32x4.splat(f32At(top, n));
    // A beam's successive points mostly share a patch.
    do {
      const z = f32At(xyz, 3 * i + 2);
      high = f32x4.pmax(high, f32x4.splat(z));
      if (z < low) {
        low = z;
        setI32(lowest, n, i);
      }
    } while (++i < count && inline.always(indexOf(xyz, i, perMetre, half)) == index);
    setF32(bottom, n, low);
    setF32(top, n, f32x4.extract_lane(high, 0));
  }
  const places = reserveResult(0, 12 * size);
  const trusted = reserveResult(1, 4 * size);
  const spreads = reserveResult(2, 4 * size);
  for (let n = 0; n < size; n++) {
    const i = i32At(lowest, n);
    const spread = f32At(top, n) - f32At(bottom, n);
    setFour(places, 3 * n, fourAt(xyz, 3 * i));
    setF32(spreads, n, spread);
    setF32(trusted, n, trust ? f32At(trust, i) : <f64>spread < FLAT ? 1 : <f32>UPRIGHT_TRUST);
  }
  return size;
}

function indexOf(xyz: usize, i: i32, perMetre: f64, half: i32): i32 {
  const place = truncated(f64x2.add(f64x2.mul(pairAt(xyz, 3 * i), f64x2.splat(perMetre)), f64x2.splat(half)));
  return i32x4.extract_lane(place, 1) * 2 * half + i32x4.extract_lane(place, 0);
}
