import { D, F, O, THETA } from '../../../src-shared/grid/subsets';
import { BLOCK, BLOCK_BITS } from '../../background/map-constants';
import { FIXED, MOBILE, SETTLED } from '../../dynamics/evidential-constants';
import { MOVABLE } from '../../observation/layers';
import { isDwelling, squareOf } from './dwells';
import { freeAt } from './free-space';
import { i32At, reserveResult, setF64, setU8, u8At } from './memory';

/* Twins: fusion/fusion.ts, and BackgroundMap in background/map.ts. */

/** A block's entry: its column and row, and the addresses of its digest's bytes, latest dwells and spans. */
const ENTRY = 20;
let entries: usize = 0;
let blocks = 0;

/** Successive look-ups are nearly always in one block. */
let latestColumn = 0;
let latestRow = 0;
let latestEntry: usize = 0;

export function useMap(table: usize, count: i32): void {
  entries = table;
  blocks = count;
  findBlock(0, 0);
}

function findBlock(column: i32, row: i32): void {
  latestColumn = column;
  latestRow = row;
  latestEntry = 0;
  for (let entry = entries; entry < entries + ENTRY * blocks; entry += ENTRY)
    if (i32At(entry, 0) == column && i32At(entry, 1) == row) latestEntry = entry;
}

function indexIn(column: i32, row: i32): i32 {
  return ((row & (BLOCK - 1)) << BLOCK_BITS) | (column & (BLOCK - 1));
}

/** Leaves the cell's block in `latestEntry`, or 0. */
function byteAt(column: i32, row: i32): i32 {
  if (column >> BLOCK_BITS != latestColumn || row >> BLOCK_BITS != latestRow)
    findBlock(column >> BLOCK_BITS, row >> BLOCK_BITS);
  return latestEntry ? u8At(i32At(latestEntry, 2), indexIn(column, row)) : THETA;
}

/** Results: sets, dwelling and kinds. */
export function fuseCells(columns: usize, rows: usize, contents: usize, count: i32, elapsed: f64): void {
  const sets = reserveResult(0, count);
  const dwelling = reserveResult(1, count);
  const kinds = reserveResult(2, count);
  for (let cell = 0; cell < count; cell++) {
    const column = i32At(columns, cell);
    const row = i32At(rows, cell);
    const content = u8At(contents, cell);
    const byte = inline.always(byteAt(column, row));
    const unproven = (byte & THETA) == (F | D) && ((byte >> 4) & content & -content) == 0;
    const state = unproven ? THETA : byte & THETA;
    const set = state & O ? state & O : state;
    const dwells =
      (set & D) != 0 &&
      latestEntry != 0 &&
      inline.always(isDwelling(i32At(latestEntry, 3), i32At(latestEntry, 4), squareOf(indexIn(column, row)), elapsed));
    setU8(sets, cell, set);
    setU8(dwelling, cell, <i32>dwells);
    setU8(kinds, cell, !(set & D) ? FIXED : dwells || (set != D && !(content & MOVABLE)) ? SETTLED : MOBILE);
  }
}

export function freeMassesOf(columns: usize, rows: usize, count: i32, cellSize: f64): void {
  const masses = reserveResult(0, 8 * count);
  for (let k = 0; k < count; k++) {
    const column = i32At(columns, k);
    const row = i32At(rows, k);
    const isOpen = inline.always(byteAt(column, row)) & D;
    setF64(masses, k, isOpen ? freeAt((<f64>column + 0.5) * cellSize, (<f64>row + 0.5) * cellSize) : NaN);
  }
}
