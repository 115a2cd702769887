import { BLOCK, BLOCK_BITS, DWELL_EDGE, MAX_PAUSE, MIN_DWELL } from './parameters';
import { f32At, i32At, reserve, setF32, setI32 } from '../../numeric/memory.as';

export const SQUARES = (BLOCK * BLOCK) / 4;

let duration = 0.0;
let latest: usize = 0;
let starts: usize = 0;
let ends: usize = 0;
/** The dwells that were closed since they were last taken. */
let spans: usize = 0;
let closed = 0;
let taken = 0;

export function squareOf(cell: i32): i32 {
  return ((cell >> (BLOCK_BITS + 1)) << (BLOCK_BITS - 1)) | ((cell & (BLOCK - 1)) >> 1);
}

/** `newSpans` has room for a dwell in every square. */
export function startDwells(recorded: f64, latestDwells: usize, newSpans: usize): void {
  duration = recorded;
  latest = latestDwells;
  spans = newSpans;
  closed = taken = 0;
  starts = reserve(4 * SQUARES);
  ends = reserve(4 * SQUARES);
  for (let square = 0; square < SQUARES; square++) {
    setF32(starts, square, -Infinity);
    setF32(ends, square, -Infinity);
  }
}

export function observeDwell(square: i32, time: f64): void {
  if (time - <f64>f32At(ends, square) > MAX_PAUSE) {
    closeDwell(square);
    setF32(starts, square, <f32>time);
  }
  setF32(ends, square, <f32>time);
}

export function closeDwell(square: i32): void {
  const start = <f64>f32At(starts, square);
  const end = <f64>f32At(ends, square);
  if (!(end - start >= MIN_DWELL)) return;
  const at = 3 * (closed - taken);
  setF32(spans, at, <f32>(start < DWELL_EDGE ? -DWELL_EDGE : start + DWELL_EDGE));
  setF32(spans, at + 1, <f32>(end > duration - DWELL_EDGE ? end + DWELL_EDGE : end - DWELL_EDGE));
  setF32(spans, at + 2, <f32>i32At(latest, square));
  setI32(latest, square, ++closed);
}

/** Returns how many lie in `newSpans`. */
export function takeDwells(): i32 {
  const count = closed - taken;
  taken = closed;
  return count;
}
