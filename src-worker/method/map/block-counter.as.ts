import { BLOCK, BLOCK_BITS, MAX_RUN, RUN_MEMORY } from './parameters';
import { TILE } from '../observation/parameters';
import { closeDwell, observeDwell, squareOf, SQUARES, startDwells, takeDwells } from './dwells.as';
import {
  f32At,
  i32At,
  reserve,
  reserveResult,
  resultAt,
  scratch,
  scratchResult,
  setF32,
  setFour,
  setI32,
  setU16,
  setU8,
  shortPairAt,
  truncated,
  u16At,
  u8At,
} from '../../numeric/memory.as';
import { remap } from '../observation/remap.as';

/*
 * Results: the six arrays of BackgroundCells, each square's latest
 * dwell, the dwells that the last call closed, and the extent.
 */

const CELLS = BLOCK * BLOCK;
const TILES = BLOCK / TILE;

/**
 * What an occupied observation touches of a cell lies side by side, as uint16: the observation's own two counts, as in
 * ObservationRaster, then the present runs and the five results, as in RunCounter.
 */
const RECORD_BYTES = 24;
const REFLECTIONS = 0;
const MOVABLE = 1;
const IMMOVABLE = 2;
const STILL = 3;
const FREE_RUN = 4;
const IMMOVABLE_RUN = 5;
const STATIC_RUN = 6;
const FREE_COUNT = 7;
const OCCUPIED_COUNT = 8;
/** Counted in float32, and so after the others. */
const LAST_OCCUPIED = 5;
let records: usize = 0;

/** The rest of the observation so far. */
let layers: usize = 0;
let touched: usize = 0;
let occupied: usize = 0;
let occupiedCells = 0;

/** Free observations are by far the most, so they only lengthen `free` until its run ends. */
let clearTwice: usize = 0;
let clearOnce: usize = 0;
let free: usize = 0;

function recordOf(cell: i32): usize {
  return records + RECORD_BYTES * cell;
}

export function startBlock(duration: f64): void {
  records = scratch(RECORD_BYTES * CELLS);
  clearTwice = scratchResult(5, CELLS);
  startDwells(duration, scratchResult(6, 4 * SQUARES), reserveResult(7, 12 * SQUARES));
  clearOnce = scratch(CELLS);
  free = scratch(2 * CELLS);
  layers = scratch(CELLS);
  touched = scratch(TILES * TILES);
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
  // The cells first, so that the processor can wait for many of them at once.
  const cells = reserve(4 * count);
  for (let i = 0; i < count; i++) {
    const own = shortPairAt(xyz, 3 * i);
    const alongX = f64x2.mul(f64x2(a, b), v128.shuffle<f64>(own, own, 0, 0));
    const alongY = f64x2.mul(f64x2(-b, a), v128.shuffle<f64>(own, own, 1, 1));
    const place = truncated(f64x2.floor(f64x2.add(f64x2.add(f64x2(sensorU, sensorV), alongX), alongY)));
    const u = i32x4.extract_lane(place, 0);
    const v = i32x4.extract_lane(place, 1);
    setI32(cells, i, <u32>(u | v) < <u32>BLOCK ? v * BLOCK + u : -1);
  }
  for (let i = 0; i < count; i++) {
    const cell = i32At(cells, i);
    if (cell < 0) continue;
    const record = recordOf(cell);
    const before = u16At(record, REFLECTIONS);
    setI32(occupied, occupiedCells, cell);
    occupiedCells += <i32>(before == 0);
    const added = min(u8At(weights, i), 0xffff - before);
    setU16(record, REFLECTIONS, before + added);
    setU16(record, MOVABLE, u16At(record, MOVABLE) + added * u8At(isMovable, i));
  }
}

export function addClearLayers(start: usize, reach: usize, runs: usize, x: f32, y: f32, dx: f32, dy: f32): void {
  remap(start, reach, runs, 0, x, y, dx, dy, BLOCK, BLOCK, 0, layers, touched);
}

/** Enters the observation, and clears it for the next. Returns the number of dwells that it closed. */
export function countObservation(time: f64): i32 {
  for (let k = 0; k < occupiedCells; k++) {
    const cell = i32At(occupied, k);
    inline.always(observeOccupied(cell, time));
    inline.always(observeDwell(squareOf(cell), time));
    setU8(layers, cell, 0);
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
  const record = recordOf(cell);
  const run = u16At(free, cell);
  setU16(record, FREE_COUNT, min(MAX_RUN, u16At(record, FREE_COUNT) + run));
  setU16(record, FREE_RUN, max(u16At(record, FREE_RUN), run));
  setU16(free, cell, 0);
}

function observeOccupied(cell: i32, time: f64): void {
  const record = recordOf(cell);
  if (u16At(free, cell) > 0 || time - <f64>f32At(record, LAST_OCCUPIED) > RUN_MEMORY) {
    inline.always(endFreeRun(cell));
    setU16(record, IMMOVABLE, 0);
    setU16(record, STILL, 0);
  }
  setF32(record, LAST_OCCUPIED, <f32>time);
  setU16(record, OCCUPIED_COUNT, min(MAX_RUN, u16At(record, OCCUPIED_COUNT) + 1));
  const isMovable = 2 * u16At(record, MOVABLE) > u16At(record, REFLECTIONS);
  const current = isMovable ? STILL : IMMOVABLE;
  const longest = isMovable ? STATIC_RUN : IMMOVABLE_RUN;
  const run = min(MAX_RUN, u16At(record, current) + 1);
  setU16(record, current, run);
  setU16(record, longest, max(u16At(record, longest), run));
  setU16(record, REFLECTIONS, 0);
  setU16(record, MOVABLE, 0);
}

/** Returns the number of dwells that it closed. The extent is a first column and row, and their numbers. */
export function finishBlock(): i32 {
  let left = BLOCK;
  let right = -1;
  let bottom = BLOCK;
  let top = -1;
  for (let k = 0; k < 5; k++) scratchResult(k, 2 * CELLS);
  for (let cell = 0; cell < CELLS; cell++) {
    const record = recordOf(cell);
    if (u16At(free, cell) + u16At(record, OCCUPIED_COUNT) == 0) continue;
    inline.always(endFreeRun(cell));
    for (let k = 0; k < 5; k++) setU16(resultAt(k), cell, u16At(record, FREE_RUN + k));
    left = min(left, cell & (BLOCK - 1));
    right = max(right, cell & (BLOCK - 1));
    bottom = min(bottom, cell >> BLOCK_BITS);
    top = cell >> BLOCK_BITS;
  }
  setFour(reserveResult(8, 16), 0, i32x4(left, bottom, right - left + 1, top - bottom + 1));
  for (let square = 0; square < SQUARES; square++) closeDwell(square);
  return takeDwells();
}
