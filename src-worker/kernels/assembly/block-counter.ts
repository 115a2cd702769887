import { BLOCK, BLOCK_BITS, MAX_RUN, RUN_MEMORY } from '../../background/map-constants';
import { TILE } from '../../observation/polar-constants';
import { closeDwell, observeDwell, squareOf, SQUARES, startDwells, takeDwells } from './dwells';
import {
  f32At,
  i16At,
  i32At,
  reserve,
  reserveResult,
  scratch,
  scratchResult,
  setF32,
  setFour,
  setI32,
  setU16,
  setU8,
  u16At,
  u8At,
} from './memory';
import { remap } from './remap';

/*
 * Twin: blockCounter in background/block-counter.ts. Results: the six arrays of BackgroundCells, each square's latest
 * dwell, the dwells that the last call closed, and the extent.
 */

const CELLS = BLOCK * BLOCK;
const TILES = BLOCK / TILE;

/** The observation so far, as in ObservationRaster. */
let layers: usize = 0;
let touched: usize = 0;
let reflections: usize = 0;
let movable: usize = 0;
let occupied: usize = 0;
let occupiedCells = 0;

/** As in RunCounter. Free observations are by far the most, so they only lengthen `free` until its run ends. */
let freeRun: usize = 0;
let immovableRun: usize = 0;
let staticRun: usize = 0;
let freeCount: usize = 0;
let occupiedCount: usize = 0;
let clearTwice: usize = 0;
let clearOnce: usize = 0;
let free: usize = 0;
let immovable: usize = 0;
let still: usize = 0;
let lastOccupied: usize = 0;

export function startBlock(duration: f64): void {
  freeRun = scratchResult(0, 2 * CELLS);
  immovableRun = scratchResult(1, 2 * CELLS);
  staticRun = scratchResult(2, 2 * CELLS);
  freeCount = scratchResult(3, 2 * CELLS);
  occupiedCount = scratchResult(4, 2 * CELLS);
  clearTwice = scratchResult(5, CELLS);
  startDwells(duration, scratchResult(6, 4 * SQUARES), reserveResult(7, 12 * SQUARES));
  clearOnce = scratch(CELLS);
  free = scratch(2 * CELLS);
  immovable = scratch(2 * CELLS);
  still = scratch(2 * CELLS);
  lastOccupied = scratch(4 * CELLS);
  layers = scratch(CELLS);
  touched = scratch(TILES * TILES);
  reflections = scratch(2 * CELLS);
  movable = scratch(2 * CELLS);
  occupied = reserve(4 * CELLS);
  occupiedCells = 0;
}

export function addReflections(
  xyz: usize,
  weights: usize,
  isMovable: usize,
  count: i32,
  sensorU: f64,
  sensorV: f64,
  a: f64,
  b: f64,
): void {
  for (let i = 0; i < count; i++) {
    const x = <f64>i16At(xyz, 3 * i);
    const y = <f64>i16At(xyz, 3 * i + 1);
    const u = sensorU + a * x - b * y;
    const v = sensorV + b * x + a * y;
    if (u < 0 || v < 0 || u >= BLOCK || v >= BLOCK) continue;
    const cell = <i32>v * BLOCK + <i32>u;
    const before = u16At(reflections, cell);
    setI32(occupied, occupiedCells, cell);
    occupiedCells += <i32>(before == 0);
    const added = min(u8At(weights, i), 0xffff - before);
    setU16(reflections, cell, before + added);
    setU16(movable, cell, u16At(movable, cell) + added * u8At(isMovable, i));
  }
}

export function addClearLayers(start: usize, reach: usize, runs: usize, x: f32, y: f32, dx: f32, dy: f32): void {
  remap(start, reach, runs, 0, x, y, dx, dy, BLOCK, BLOCK, 0, layers, touched);
}

/** Enters the observation, and clears it for the next. Returns the number of dwells that it closed. */
export function countObservation(time: f64): i32 {
  for (let k = 0; k < occupiedCells; k++) {
    const cell = i32At(occupied, k);
    inline.always(observeOccupied(cell, 2 * u16At(movable, cell) > u16At(reflections, cell), time));
    inline.always(observeDwell(squareOf(cell), time));
    setU8(layers, cell, 0);
    setU16(reflections, cell, 0);
    setU16(movable, cell, 0);
  }
  occupiedCells = 0;
  for (let row = 0; row < BLOCK; row++) {
    const tiles = touched + (row / TILE) * TILES;
    for (let tile = 0; tile < TILES; tile++)
      if (u8At(tiles, tile)) inline.always(observeFree(row * BLOCK + tile * TILE));
  }
  memory.fill(touched, 0, TILES * TILES);
  return takeDwells();
}

/** Of 16 cells from the first on. */
function observeFree(first: i32): void {
  const clear = v128.load(layers + first);
  if (!v128.any_true(clear)) return;
  const once = v128.load(clearOnce + first);
  v128.store(layers + first, i8x16.splat(0));
  v128.store(clearTwice + first, v128.or(v128.load(clearTwice + first), v128.and(once, clear)));
  v128.store(clearOnce + first, v128.or(once, clear));
  const seen = i8x16.min_u(clear, i8x16.splat(1));
  const runs = free + 2 * first;
  v128.store(runs, i16x8.add_sat_u(v128.load(runs), i16x8.extend_low_i8x16_u(seen)));
  v128.store(runs, i16x8.add_sat_u(v128.load(runs, 16), i16x8.extend_high_i8x16_u(seen)), 16);
}

function endFreeRun(cell: i32): void {
  const run = u16At(free, cell);
  setU16(freeCount, cell, min(MAX_RUN, u16At(freeCount, cell) + run));
  setU16(freeRun, cell, max(u16At(freeRun, cell), run));
  setU16(free, cell, 0);
}

function observeOccupied(cell: i32, isMovable: bool, time: f64): void {
  if (u16At(free, cell) > 0 || time - <f64>f32At(lastOccupied, cell) > RUN_MEMORY) {
    endFreeRun(cell);
    setU16(immovable, cell, 0);
    setU16(still, cell, 0);
  }
  setF32(lastOccupied, cell, <f32>time);
  setU16(occupiedCount, cell, min(MAX_RUN, u16At(occupiedCount, cell) + 1));
  const current = isMovable ? still : immovable;
  const longest = isMovable ? staticRun : immovableRun;
  const run = min(MAX_RUN, u16At(current, cell) + 1);
  setU16(current, cell, run);
  setU16(longest, cell, max(u16At(longest, cell), run));
}

/** Returns the number of dwells that it closed. The extent is a first column and row, and their numbers. */
export function finishBlock(): i32 {
  let left = BLOCK;
  let right = -1;
  let bottom = BLOCK;
  let top = -1;
  for (let cell = 0; cell < CELLS; cell++) {
    inline.always(endFreeRun(cell));
    if (u16At(freeCount, cell) + u16At(occupiedCount, cell) == 0) continue;
    left = min(left, cell & (BLOCK - 1));
    right = max(right, cell & (BLOCK - 1));
    bottom = min(bottom, cell >> BLOCK_BITS);
    top = cell >> BLOCK_BITS;
  }
  setFour(reserveResult(8, 16), 0, i32x4(left, bottom, right - left + 1, top - bottom + 1));
  for (let square = 0; square < SQUARES; square++) closeDwell(square);
  return takeDwells();
}
