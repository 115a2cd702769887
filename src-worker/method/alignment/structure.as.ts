import { NEIGHBOURHOOD, STRUCTURE_CELL, STRUCTURE_RANGE, UPRIGHT } from './matching-constants';
import { POSITION_STEP } from '../observation/parameters';
import * as cells from '../../numeric/cell-table.as';
import {
  addF64,
  f32At,
  f64At,
  i16At,
  i32At,
  reserve,
  reserveResult,
  scratch,
  setF32,
  setI32,
  setU8,
  u8At,
} from '../../numeric/memory.as';

/* Results: x, y and grip. */

let xs: usize = 0;
let ys: usize = 0;

/** Returns the number of points. */
export function structureOf(xyz: usize, heights: usize, movable: usize, returns: i32, heightStep: f64): i32 {
  cells.startTable(returns);
  const sums = scratch(24 * returns);
  const lowest = reserve(returns);
  const highest = scratch(returns);
  memory.fill(lowest, 255, returns);
  for (let i = 0; i < returns; i++) {
    const x = <f64>i16At(xyz, 3 * i) * POSITION_STEP;
    const y = <f64>i16At(xyz, 3 * i + 1) * POSITION_STEP;
    if (u8At(movable, i) || x * x + y * y > STRUCTURE_RANGE * STRUCTURE_RANGE) continue;
    const cell = cells.add(<i32>floor(x / STRUCTURE_CELL), <i32>floor(y / STRUCTURE_CELL));
    addF64(sums, 3 * cell, x);
    addF64(sums, 3 * cell + 1, y);
    addF64(sums, 3 * cell + 2, 1);
    setU8(lowest, cell, min(u8At(lowest, cell), u8At(heights, i)));
    setU8(highest, cell, max(u8At(highest, cell), u8At(heights, i)));
  }
  xs = reserveResult(0, 4 * cells.size);
  ys = reserveResult(1, 4 * cells.size);
  const grips = reserveResult(2, 12 * cells.size);
  const columns = reserve(4 * cells.size);
  const rows = reserve(4 * cells.size);
  let count = 0;
  for (let cell = 0; cell < cells.size; cell++) {
    if (<f64>(u8At(highest, cell) - u8At(lowest, cell)) * heightStep < UPRIGHT) continue;
    setI32(columns, count, cells.columnOf(cell));
    setI32(rows, count, cells.rowOf(cell));
    setF32(xs, count, <f32>(f64At(sums, 3 * cell) / f64At(sums, 3 * cell + 2)));
    setF32(ys, count++, <f32>(f64At(sums, 3 * cell + 1) / f64At(sums, 3 * cell + 2)));
  }
  // With room to spare, as most look-ups will miss.
  cells.startTable(8 * count);
  for (let i = 0; i < count; i++) cells.add(i32At(columns, i), i32At(rows, i));
  for (let i = 0; i < count; i++) writeGrip(i, grips + 12 * i);
  return count;
}

function writeGrip(i: i32, grip: usize): void {
  let n = 0.0;
  let sx = 0.0;
  let sy = 0.0;
  let sxx = 0.0;
  let sxy = 0.0;
  let syy = 0.0;
  for (let row = -NEIGHBOURHOOD; row <= NEIGHBOURHOOD; row++) {
    for (let column = -NEIGHBOURHOOD; column <= NEIGHBOURHOOD; column++) {
      const j = inline.always(cells.find(cells.columnOf(i) + column, cells.rowOf(i) + row));
      if (j < 0) continue;
      const dx = <f64>f32At(xs, j) - <f64>f32At(xs, i);
      const dy = <f64>f32At(ys, j) - <f64>f32At(ys, i);
      n++;
      sx += dx;
      sy += dy;
      sxx += dx * dx;
      sxy += dx * dy;
      syy += dy * dy;
    }
  }
  const xx = sxx / n - (sx / n) * (sx / n);
  const xy = sxy / n - (sx * sy) / (n * n);
  const yy = syy / n - (sy / n) * (sy / n);
  const spread = sqrt(((xx - yy) / 2) * ((xx - yy) / 2) + xy * xy);
  const major = (xx + yy) / 2 + spread;
  const minor = max(0, (xx + yy) / 2 - spread);
  const noise = 0.1 * 0.1;
  const across = noise / (noise + minor);
  const along = major > 0.05 && major > 5 * minor ? 0 : noise / (noise + major);
  const trust = n == 1 ? 0.3 : 1;
  const angle = Math.atan2(2 * xy, xx - yy) / 2;
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  setF32(grip, 0, <f32>(trust * (along * cos * cos + across * sin * sin)));
  setF32(grip, 1, <f32>(trust * (along - across) * cos * sin));
  setF32(grip, 2, <f32>(trust * (along * sin * sin + across * cos * cos)));
}
