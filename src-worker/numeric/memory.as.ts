/* Elements of the flat arrays that the caller has laid out in memory. */

export function f32At(array: usize, i: i32): f32 {
  return load<f32>(array + ((<usize>i) << 2));
}

export function setF32(array: usize, i: i32, value: f32): void {
  store<f32>(array + ((<usize>i) << 2), value);
}

export function i32At(array: usize, i: i32): i32 {
  return load<i32>(array + ((<usize>i) << 2));
}

export function setI32(array: usize, i: i32, value: i32): void {
  store<i32>(array + ((<usize>i) << 2), value);
}

export function f64At(array: usize, i: i32): f64 {
  return load<f64>(array + ((<usize>i) << 3));
}

export function setF64(array: usize, i: i32, value: f64): void {
  store<f64>(array + ((<usize>i) << 3), value);
}

export function addF64(array: usize, i: i32, value: f64): void {
  setF64(array, i, f64At(array, i) + value);
}

export function i16At(array: usize, i: i32): i32 {
  return load<i16>(array + ((<usize>i) << 1));
}

export function u16At(array: usize, i: i32): i32 {
  return load<u16>(array + ((<usize>i) << 1));
}

export function setU16(array: usize, i: i32, value: i32): void {
  store<u16>(array + ((<usize>i) << 1), value);
}

export function u8At(array: usize, i: i32): i32 {
  return load<u8>(array + i);
}

export function setU8(array: usize, i: i32, value: i32): void {
  store<u8>(array + i, value);
}

/** Four 32-bit elements from the `i`th on. */
export function fourAt(array: usize, i: i32): v128 {
  return v128.load(array + ((<usize>i) << 2));
}

/** Two float32 from the `i`th on, as float64. */
export function pairAt(array: usize, i: i32): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(array + ((<usize>i) << 2)));
}

/** The same of a vector's first two, and of its last two. */
export function lowPair(four: v128): v128 {
  return f64x2.promote_low_f32x4(four);
}

export function highPair(four: v128): v128 {
  return f64x2.promote_low_f32x4(v128.shuffle<f64>(four, four, 1, 1));
}

/** Two int16 from the `i`th on, as float64. */
export function shortPairAt(array: usize, i: i32): v128 {
  return f64x2.convert_low_i32x4_s(v128.load16x4_s(array + ((<usize>i) << 1)));
}

/** Two float64 as the first two of four integers. */
export function truncated(pair: v128): v128 {
  return i32x4.trunc_sat_f64x2_s_zero(pair);
}

/** One coordinate of the four points from the `i`th on. */
export function fourXs(xyz: usize, i: i32): v128 {
  return everyThird(xyz + 12 * i);
}

export function fourYs(xyz: usize, i: i32): v128 {
  return everyThird(xyz + 12 * i + 4);
}

export function fourZs(xyz: usize, i: i32): v128 {
  return everyThird(xyz + 12 * i + 8);
}

function everyThird(at: usize): v128 {
  return v128.shuffle<f32>(v128.load(at), v128.load(at, 24), 0, 3, 4, 7);
}

export function setFour(array: usize, i: i32, value: v128): void {
  v128.store(array + ((<usize>i) << 2), value);
}

export function sumOfLanes(value: v128): f32 {
  const pairs = f32x4.add(value, v128.shuffle<f32>(value, value, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

let top: usize = 0;

/** Working memory begins here, above the caller's arrays. */
export function startScratch(at: usize): void {
  top = at;
}

/** Working memory as the last call left it, with room to read or write four points past its end. */
export function reserve(bytes: i32): usize {
  const at = top;
  top += (bytes + 63) & ~15;
  const missing = <i32>((top + 0xffff) >> 16) - memory.size();
  // By half at least, as growing is slow and untouched pages cost nothing.
  if (missing > 0 && memory.grow(max(missing, memory.size() >> 1)) < 0 && memory.grow(missing) < 0) unreachable();
  memory.fill(at + bytes, 0, top - at - bytes);
  return at;
}

/** The same, zeroed. */
export function scratch(bytes: i32): usize {
  const at = reserve(bytes);
  memory.fill(at, 0, bytes);
  return at;
}

/** Addresses of the arrays that a kernel gives back. */
const results = memory.data(40, 4);

export function resultAt(result: i32): usize {
  return i32At(results, result);
}

export function setResult(result: i32, at: usize): void {
  setI32(results, result, <i32>at);
}

export function scratchResult(result: i32, bytes: i32): usize {
  setResult(result, scratch(bytes));
  return resultAt(result);
}

export function reserveResult(result: i32, bytes: i32): usize {
  setResult(result, reserve(bytes));
  return resultAt(result);
}
