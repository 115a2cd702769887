import { i32At, reserve, scratch, setI32 } from './memory.as';

/* Numbers cells as cell-table.ts does. There is one table at a time, and it does not grow. */

/** Of 2⁶⁴, for Fibonacci hashing. */
const GOLDEN_RATIO = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;

export let size = 0;
/** Each cell's column and row. */
let places: usize = 0;
let slots: usize = 0;
let shift = 0;
let mask = 0;

/** An empty table, with room for so many cells. */
export function startTable(room: i32): void {
  shift = clz(max(16, room + (room >> 1)));
  mask = <i32>((<u32>-1) >> shift);
  size = 0;
  places = reserve(8 * room);
  slots = scratch(4 * (mask + 1));
}

export function columnOf(cell: i32): i32 {
  return i32At(places, 2 * cell);
}

export function rowOf(cell: i32): i32 {
  return i32At(places, 2 * cell + 1);
}

function slotOf(column: i32, row: i32): i32 {
  // By a vector, since the optimiser extends a negative column's sign where this is written with casts and a shift.
  const place = <u64>i64x2.extract_lane(i32x4(column, row, 0, 0), 0);
  let slot = <i32>((place * GOLDEN_RATIO) >> (32 + shift));
  // One test, for the same reason as in `add`.
  while ((<i32>(i32At(slots, slot) > 0)) & (<i32>(load<u64>(places + 8 * (i32At(slots, slot) - 1)) != place)))
    slot = (slot + 1) & mask;
  return slot;
}

export function find(column: i32, row: i32): i32 {
  return i32At(slots, inline.always(slotOf(column, row))) - 1;
}

/** Without a branch on whether the cell is new, which would often be mispredicted. */
export function add(column: i32, row: i32): i32 {
  const slot = inline.always(slotOf(column, row));
  const known = i32At(slots, slot);
  setI32(places, 2 * size, column);
  setI32(places, 2 * size + 1, row);
  size += <i32>(known == 0);
  const cell = select(known, size, known != 0);
  setI32(slots, slot, cell);
  return cell - 1;
}

export function writePlaces(columns: usize, rows: usize): void {
  for (let cell = 0; cell < size; cell++) {
    setI32(columns, cell, columnOf(cell));
    setI32(rows, cell, rowOf(cell));
  }
}
