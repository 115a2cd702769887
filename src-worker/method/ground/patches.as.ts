import { FLAT, UPRIGHT_TRUST } from './parameters';
import {
  f32At,
  fourAt,
  fourXs,
  fourYs,
  highPair,
  i32At,
  lowPair,
  reserve,
  reserveResult,
  scratch,
  setF32,
  setFour,
  setI32,
  truncated,
} from '../../numeric/memory.as';

/** `trust` may be 0. Returns the count; results: xyz, trust and spread. */
export function patchesOf(xyz: usize, trust: usize, count: i32, perMetre: f64, half: i32): i32 {
  const patchAt = scratch(16 * half * half);
  const room = min(count, 4 * half * half);
  const lowest = reserve(4 * room);
  const bottom = reserve(4 * room);
  const top = reserve(4 * room);
  const indices = reserve(4 * count);
  for (let i = 0; i < count; i += 4) {
    const columns = inline.always(squaresOf(fourXs(xyz, i), perMetre, half));
    const rows = inline.always(squaresOf(fourYs(xyz, i), perMetre, half));
    setFour(indices, i, i32x4.add(i32x4.mul(rows, i32x4.splat(2 * half)), columns));
  }
  let size = 0;
  for (let i = 0; i < count; i++) {
    const index = i32At(indices, i);
    if (i32At(patchAt, index) == 0) {
      setF32(bottom, size, Infinity);
      setF32(top, size, -Infinity);
      setI32(patchAt, index, ++size);
    }
    const n = i32At(patchAt, index) - 1;
    // In vectors, whose least and greatest need no branch.
    const z = v128.load32_zero(xyz + 12 * i, 8);
    const low = v128.load32_zero(bottom + 4 * n);
    setI32(lowest, n, select(i, i32At(lowest, n), f32x4.extract_lane(z, 0) < f32x4.extract_lane(low, 0)));
    v128.store32_lane(bottom + 4 * n, f32x4.pmin(low, z), 0);
    v128.store32_lane(top + 4 * n, f32x4.pmax(v128.load32_zero(top + 4 * n), z), 0);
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

function squaresOf(coordinates: v128, perMetre: f64, half: i32): v128 {
  const low = f64x2.add(f64x2.mul(lowPair(coordinates), f64x2.splat(perMetre)), f64x2.splat(half));
  const high = f64x2.add(f64x2.mul(highPair(coordinates), f64x2.splat(perMetre)), f64x2.splat(half));
  return v128.shuffle<i64>(truncated(low), truncated(high), 0, 2);
}
