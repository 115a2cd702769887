import { POSITION_STEP } from '../observation/parameters';
import {
  COLUMN,
  FIRST,
  GROUND,
  HIGHEST,
  LAST,
  LEVEL,
  LEVELS,
  LOW,
  MOVABLE,
  MOVER_MARGIN,
  RANGE,
  RETURNS,
  SILL,
  SUMS,
  TOP,
  X,
  Y,
} from './column-constants';
import {
  addF64,
  f64At,
  i16At,
  i32At,
  reserve,
  reserveResult,
  scratch,
  setF64,
  setI32,
  startScratch,
  u8At,
} from '../../numeric/memory.as';

/* Result: the sums. */

/** Squares of 2^SQUARE_BITS columns a side are marked if a mover is near, which spares most returns the test of every box. */
const SQUARE_BITS = 4;

let minX = 0.0;
let minY = 0.0;
let maxX = 0.0;
let maxY = 0.0;
let heightStep = 0.0;
/** The area's grid of columns. Each of its places holds a column's number plus one. */
let firstU = 0;
let firstV = 0;
let width = 0;
let depth = 0;
let numbers: usize = 0;
let sums: usize = 0;
let size = 0;

/** Six to a box: x, y, cos, sin, length and width. */
let movers: usize = 0;
let moverCount = 0;
let squares: usize = 0;

function indexOf(metres: f64): i32 {
  return <i32>floor(metres / COLUMN);
}

function squareAt(u: i32, v: i32): usize {
  return squares + (v >> SQUARE_BITS) * ((width >> SQUARE_BITS) + 1) + (u >> SQUARE_BITS);
}

export function startColumns(left: f64, bottom: f64, right: f64, top: f64, step: f64): void {
  minX = left;
  minY = bottom;
  maxX = right;
  maxY = top;
  heightStep = step;
  firstU = indexOf(minX);
  firstV = indexOf(minY);
  width = indexOf(maxX) - firstU + 1;
  depth = indexOf(maxY) - firstV + 1;
  numbers = scratch(4 * width * depth);
  sums = reserveResult(0, 0);
  size = 0;
}

/** Frees the last scan's memory, and lets the sums grow into it by a column for each of the next one's returns. */
export function makeRoomFor(returns: i32): void {
  startScratch(sums);
  reserve(8 * SUMS * (size + returns));
}

export function useMovers(boxes: usize, count: i32): void {
  movers = boxes;
  moverCount = count;
  squares = scratch(((width >> SQUARE_BITS) + 1) * ((depth >> SQUARE_BITS) + 1));
  for (let box = boxes; box < boxes + 48 * count; box += 48) {
    const reach = (f64At(box, 4) + f64At(box, 5)) / 2 + 2 * MOVER_MARGIN;
    const left = max(0, indexOf(f64At(box, 0) - reach) - firstU);
    const right = min(width - 1, indexOf(f64At(box, 0) + reach) - firstU);
    const top = min(depth - 1, indexOf(f64At(box, 1) + reach) - firstV);
    for (let v = max(0, indexOf(f64At(box, 1) - reach) - firstV); v <= top && left <= right; v++)
      memory.fill(squareAt(left, v), 1, squareAt(right, v) - squareAt(left, v) + 1);
  }
}

function isOnMover(x: f64, y: f64): bool {
  for (let box = movers; box < movers + 48 * moverCount; box += 48) {
    const dx = x - f64At(box, 0);
    const dy = y - f64At(box, 1);
    const isAbreast = abs(f64At(box, 2) * dx + f64At(box, 3) * dy) <= f64At(box, 4) / 2 + MOVER_MARGIN;
    const isInLine = abs(f64At(box, 2) * dy - f64At(box, 3) * dx) <= f64At(box, 5) / 2 + MOVER_MARGIN;
    if ((<i32>isAbreast) & (<i32>isInLine)) return true;
  }
  return false;
}

function columnAt(place: i32, time: f64): usize {
  if (i32At(numbers, place) == 0) {
    const column = sums + 8 * SUMS * size;
    for (let k = 0; k < SUMS; k++) setF64(column, k, k == FIRST || k == LAST ? time : 0);
    setI32(numbers, place, ++size);
  }
  return sums + 8 * SUMS * (i32At(numbers, place) - 1);
}

/** Returns the number of columns so far. */
export function addToColumns(
  xyz: usize,
  heights: usize,
  movable: usize,
  bandCount: i32,
  count: i32,
  sensorX: f64,
  sensorY: f64,
  sensorZ: f64,
  cos: f64,
  sin: f64,
  time: f64,
): i32 {
  for (let i = 0; i < count; i++) {
    const ownX = <f64>i16At(xyz, 3 * i);
    const ownY = <f64>i16At(xyz, 3 * i + 1);
    const x = sensorX + POSITION_STEP * (cos * ownX - sin * ownY);
    const y = sensorY + POSITION_STEP * (sin * ownX + cos * ownY);
    if (x < minX || x > maxX || y < minY || y > maxY) continue;
    if ((x - sensorX) * (x - sensorX) + (y - sensorY) * (y - sensorY) > RANGE * RANGE) continue;
    const u = indexOf(x) - firstU;
    const v = indexOf(y) - firstV;
    if (load<u8>(inline.always(squareAt(u, v))) && isOnMover(x, y)) continue;
    const column = inline.always(columnAt(v * width + u, time));
    const above = <f64>u8At(heights, i) * heightStep;
    if (time < f64At(column, FIRST)) setF64(column, FIRST, time);
    if (time > f64At(column, LAST)) setF64(column, LAST, time);
    addF64(column, RETURNS, 1);
    addF64(column, X, x);
    addF64(column, Y, y);
    addF64(column, GROUND, sensorZ + POSITION_STEP * <f64>i16At(xyz, 3 * i + 2) - above);
    const level = <i32>(above / LEVEL);
    setF64(column, LEVELS, (<i32>f64At(column, LEVELS)) | (1 << level));
    if (above < HIGHEST && above > f64At(column, TOP)) setF64(column, TOP, above);
    addF64(column, LOW, <i32>(above < SILL));
    if (i < bandCount) addF64(column, MOVABLE, u8At(movable, i));
  }
  return size;
}
