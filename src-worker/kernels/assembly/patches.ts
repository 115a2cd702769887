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
export function patchesOf(xyz: usize, trust: usize, count: i32, side: f64, half: i32): i32 {
  const patchAt = scratch(16 * half * half);
  const room = min(count, 4 * half * half);
  const lowest = reserve(4 * room);
  const bottom = reserve(4 * room);
  const top = reserve(4 * room);
  let size = 0;
  for (let i = 0; i < count; i++) {
    const place = truncated(f64x2.add(f64x2.mul(pairAt(xyz, 3 * i), f64x2.splat(1 / side)), f64x2.splat(half)));
    const index = i32x4.extract_lane(place, 1) * 2 * half + i32x4.extract_lane(place, 0);
    const z = f32At(xyz, 3 * i + 2);
    const n = i32At(patchAt, index) - 1;
    if (n < 0) {
      setI32(lowest, size, i);
      setF32(top, size, z);
      setF32(bottom, size, z);
      setI32(patchAt, index, ++size);
      continue;
    }
    // Without a branch, which the processor would mostly guess wrong.
    const zs = f32x4.splat(z);
    const low = v128.load32_splat(bottom + 4 * n);
    v128.store32_lane(
      lowest + 4 * n,
      v128.bitselect(i32x4.splat(i), v128.load32_splat(lowest + 4 * n), f32x4.lt(zs, low)),
      0,
    );
    v128.store32_lane(bottom + 4 * n, f32x4.pmin(low, zs), 0);
    v128.store32_lane(top + 4 * n, f32x4.pmax(v128.load32_splat(top + 4 * n), zs), 0);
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
