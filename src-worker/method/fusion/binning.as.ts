import { BAND_BOTTOM, LAYER_HEIGHT, LAYERS, MOVABLE } from '../observation/layers';
import { POSITION_STEP } from '../observation/parameters';
import * as cells from '../../numeric/cell-table.as';
import {
  i32At,
  reserve,
  reserveResult,
  resultAt,
  scratch,
  setI32,
  setResult,
  shortPairAt,
  truncated,
} from '../../numeric/memory.as';

/*
 * After startBinning, each scan is placed and its band is added; then the returns
 * above the bands are found. Results: columns, rows, reflections and contents.
 */

let cellSize = 0.0;
let layerOf: usize = 0;

export function startBinning(room: i32, side: f64, heightStep: f64): void {
  cellSize = side;
  cells.startTable(room);
  setResult(2, scratch(4 * room));
  setResult(3, scratch(room));
  layerOf = reserve(256);
  for (let height = 0; height < 256; height++) {
    const layer = 1 << max(0, min(LAYERS - 1, <i32>((height * heightStep - BAND_BOTTOM) / LAYER_HEIGHT)));
    store<u8>(layerOf + height, layer);
  }
}

/** Returns the address of each return's column and row. */
export function placeReturns(xyz: usize, count: i32, x: f64, y: f64, cos: f64, sin: f64): usize {
  const places = reserve(8 * count);
  for (let i = 0; i < count; i++) {
    const own = shortPairAt(xyz, 3 * i);
    const swapped = v128.shuffle<f64>(own, own, 1, 0);
    const turned = f64x2.add(f64x2.mul(f64x2.splat(cos), own), f64x2.mul(f64x2(-sin, sin), swapped));
    const place = f64x2.add(f64x2(x, y), f64x2.mul(f64x2.splat(POSITION_STEP), turned));
    v128.store64_lane(places + 8 * i, truncated(f64x2.floor(f64x2.div(place, f64x2.splat(cellSize)))), 0);
  }
  return places;
}

/** Writes each return's cell over the `places`, which it has passed by then. */
export function addBand(places: usize, weights: usize, heights: usize, movable: usize, count: i32): void {
  const reflections = resultAt(2);
  const contents = resultAt(3);
  for (let i = 0; i < count; i++) {
    const cell = inline.always(cells.add(i32At(places, 2 * i), i32At(places, 2 * i + 1)));
    setI32(places, i, cell);
    setI32(reflections, cell, i32At(reflections, cell) + load<u8>(weights + i));
    const content = load<u8>(layerOf + load<u8>(heights + i)) | (MOVABLE * load<u8>(movable + i));
    store<u8>(contents + cell, load<u8>(contents + cell) | content);
  }
}

export function findAbove(places: usize, first: i32, end: i32): void {
  for (let i = first; i < end; i++) setI32(places, i, cells.find(i32At(places, 2 * i), i32At(places, 2 * i + 1)));
}

/** Returns the number of cells. */
export function finishBinning(): i32 {
  cells.writePlaces(reserveResult(0, 4 * cells.size), reserveResult(1, 4 * cells.size));
  return cells.size;
}
