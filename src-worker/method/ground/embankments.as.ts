import { MAX_RISE, MAX_SLOPE, MIN_INSIDE, OFF_SURFACE, UNDERFOOT } from './parameters';
import * as cells from '../../numeric/cell-table.as';
import { f32At, i32At, reserve, reserveResult, scratch, setI32, setU8, u8At } from '../../numeric/memory.as';

/* Result: the patches. */

/** Flags of a cell. */
const RAISED = 1;
const INSIDE = 2;
const GROUNDED = 4;
const VISITED = 8;
const GROUND = 16;

let patchOf: usize = 0;
let flags: usize = 0;

function neighbourOf(cell: i32, k: i32): i32 {
  return cells.find(cells.columnOf(cell) + (k % 3) - 1, cells.rowOf(cell) + k / 3 - 1);
}

/** Returns their number. */
export function embankmentsOf(xyz: usize, spreads: usize, heights: usize, count: i32): i32 {
  cells.startTable(count);
  patchOf = reserve(4 * count);
  flags = scratch(count);
  for (let n = 0; n < count; n++)
    setI32(patchOf, cells.add(<i32>floor(f32At(xyz, 3 * n)), <i32>floor(f32At(xyz, 3 * n + 1))), n);
  for (let cell = 0; cell < cells.size; cell++) setU8(flags, cell, flagsOf(cell, xyz, spreads, heights));
  const patches = reserveResult(0, 4 * count);
  for (let cell = 0; cell < cells.size; cell++)
    if ((u8At(flags, cell) & (RAISED | VISITED)) == RAISED) judgeSheet(cell, patches);
  let size = 0;
  for (let cell = 0; cell < cells.size; cell++)
    if (u8At(flags, cell) & GROUND) setI32(patches, size++, i32At(patchOf, cell));
  return size;
}

function flagsOf(cell: i32, xyz: usize, spreads: usize, heights: usize): i32 {
  const n = i32At(patchOf, cell);
  if (<f64>f32At(heights, n) < OFF_SURFACE || <f64>f32At(spreads, n) > MAX_RISE) return 0;
  const x = <f64>f32At(xyz, 3 * n);
  const y = <f64>f32At(xyz, 3 * n + 1);
  const z = <f64>f32At(xyz, 3 * n + 2);
  let smooth = 0;
  let isGrounded = x * x + y * y < UNDERFOOT * UNDERFOOT;
  for (let k = 0; k < 9; k++) {
    const neighbour = neighbourOf(cell, k);
    if (neighbour < 0) continue;
    const m = i32At(patchOf, neighbour);
    const dx = x - f32At(xyz, 3 * m);
    const dy = y - f32At(xyz, 3 * m + 1);
    if (z - f32At(xyz, 3 * m + 2) > MAX_SLOPE * sqrt(dx * dx + dy * dy) + 0.1) return 0;
    if (<f64>f32At(spreads, m) <= MAX_RISE) smooth++;
    if (<f64>f32At(heights, m) < OFF_SURFACE) isGrounded = true;
  }
  return RAISED | (smooth >= 8 ? INSIDE : 0) | (isGrounded ? GROUNDED : 0);
}

function flag(cell: i32, added: i32): void {
  setU8(flags, cell, u8At(flags, cell) | added);
}

/** Visits the raised cells that are connected to the first; `sheet` has room to list them. */
function judgeSheet(first: i32, sheet: usize): void {
  let size = 1;
  let inside = 0;
  let isGrounded = false;
  setI32(sheet, 0, first);
  flag(first, VISITED);
  for (let i = 0; i < size; i++) {
    const cell = i32At(sheet, i);
    if (u8At(flags, cell) & INSIDE) inside++;
    if (u8At(flags, cell) & GROUNDED) isGrounded = true;
    for (let k = 0; k < 9; k++) {
      const other = neighbourOf(cell, k);
      if (other < 0 || (u8At(flags, other) & (RAISED | VISITED)) != RAISED) continue;
      flag(other, VISITED);
      setI32(sheet, size++, other);
    }
  }
  for (let i = 0; i < size && inside >= MIN_INSIDE && isGrounded; i++) flag(i32At(sheet, i), GROUND);
}
