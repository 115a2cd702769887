import { GATE, OPPOSED, PAIR_ERROR, SHIFT_SAMPLES, STRUCTURE_CELL, STRUCTURE_RANGE } from './matching-constants';
import { addF64, f32At, i32At, scratch, scratchResult, setF64, setI32 } from '../../numeric/memory.as';

const HALF = <i32>ceil(STRUCTURE_RANGE / STRUCTURE_CELL) + GATE + 1;

let xs: usize = 0;
let ys: usize = 0;
let grips: usize = 0;
let nearest: usize = 0;

function squareTo(j: i32, x: f64, y: f64): f64 {
  const dx = x - f32At(xs, j);
  const dy = y - f32At(ys, j);
  return dx * dx + dy * dy;
}

export function startTarget(x: usize, y: usize, grip: usize, count: i32): void {
  xs = x;
  ys = y;
  grips = grip;
  nearest = scratch(16 * HALF * HALF);
  for (let i = 0; i < count; i++) {
    const column = <i32>floor(<f64>f32At(xs, i) / STRUCTURE_CELL);
    const row = <i32>floor(<f64>f32At(ys, i) / STRUCTURE_CELL);
    for (let v = row - GATE; v <= row + GATE; v++) {
      for (let u = column - GATE; u <= column + GATE; u++) {
        const cell = (v + HALF) * 2 * HALF + u + HALF;
        const cx = (<f64>u + 0.5) * STRUCTURE_CELL;
        const cy = (<f64>v + 0.5) * STRUCTURE_CELL;
        const j = i32At(nearest, cell) - 1;
        if (j < 0 || squareTo(i, cx, cy) < squareTo(j, cx, cy)) setI32(nearest, cell, i + 1);
      }
    }
  }
}

function nearestTo(x: f64, y: f64): i32 {
  const u = x / STRUCTURE_CELL + HALF;
  const v = y / STRUCTURE_CELL + HALF;
  return u > 0 && v > 0 && u < 2 * HALF && v < 2 * HALF ? i32At(nearest, <i32>v * 2 * HALF + <i32>u) - 1 : -1;
}

/** Result: x and y. */
export function bestShift(sourceX: usize, sourceY: usize, count: i32, offsetX: f64, offsetY: f64, steps: i32): void {
  const best = scratchResult(0, 16);
  const stride = (count + SHIFT_SAMPLES - 1) / SHIFT_SAMPLES;
  let bestScore = 0.0;
  for (let v = -steps; v <= steps; v++) {
    for (let u = -steps; u <= steps; u++) {
      let score = 0.0;
      for (let i = 0; i < count; i += stride) {
        const px = offsetX + f32At(sourceX, i) + <f64>u * STRUCTURE_CELL;
        const py = offsetY + f32At(sourceY, i) + <f64>v * STRUCTURE_CELL;
        const j = inline.always(nearestTo(px, py));
        if (j < 0) continue;
        const grip = <f64>f32At(grips, 3 * j) + <f64>f32At(grips, 3 * j + 2);
        score += (grip < 1 ? grip : 1) / (1 + inline.always(squareTo(j, px, py)) / (0.3 * 0.3));
      }
      score *= 1 - 0.08 * STRUCTURE_CELL * sqrt(<f64>(u * u + v * v));
      if (!(score > bestScore)) continue;
      bestScore = score;
      setF64(best, 0, <f64>u * STRUCTURE_CELL);
      setF64(best, 1, <f64>v * STRUCTURE_CELL);
    }
  }
}

/** Returns the number of pairs. Result: the normal matrix's xx, xy, yy, xt, yt and tt, then the gradient. */
export function normalEquations(
  sourceX: usize,
  sourceY: usize,
  count: i32,
  offsetX: f64,
  offsetY: f64,
  shiftX: f64,
  shiftY: f64,
  cos: f64,
  sin: f64,
  scale: f64,
): i32 {
  const sums = scratchResult(0, 72);
  let pairs = 0;
  for (let i = 0; i < count; i++) {
    const armX = cos * f32At(sourceX, i) - sin * f32At(sourceY, i);
    const armY = sin * f32At(sourceX, i) + cos * f32At(sourceY, i);
    const px = armX + offsetX + shiftX;
    const py = armY + offsetY + shiftY;
    const j = inline.always(nearestTo(px, py));
    if (j < 0) continue;
    const x = <f64>f32At(xs, j);
    const y = <f64>f32At(ys, j);
    const xx = <f64>f32At(grips, 3 * j);
    const xy = <f64>f32At(grips, 3 * j + 1);
    const yy = <f64>f32At(grips, 3 * j + 2);
    const ex = px - x;
    const ey = py - y;
    const squared = xx * ex * ex + 2 * xy * ex * ey + yy * ey * ey;
    const facing = (armX * x + armY * y) / sqrt((armX * armX + armY * armY) * (x * x + y * y));
    const sameSide = xx * armX * x + xy * (armX * y + armY * x) + yy * armY * y > 0;
    const error = PAIR_ERROR * (1 + squared / (scale * scale));
    const weight = ((sameSide ? 1 : OPPOSED) * min(1, 1.2 + facing)) / (error * error);
    const a = weight * xx;
    const b = weight * xy;
    const c = weight * yy;
    const turnX = b * armX - a * armY;
    const turnY = c * armX - b * armY;
    addF64(sums, 0, a);
    addF64(sums, 1, b);
    addF64(sums, 2, c);
    addF64(sums, 3, turnX);
    addF64(sums, 4, turnY);
    addF64(sums, 5, armX * turnY - armY * turnX);
    addF64(sums, 6, a * ex + b * ey);
    addF64(sums, 7, b * ex + c * ey);
    addF64(sums, 8, turnX * ex + turnY * ey);
    if (squared < scale * scale) pairs++;
  }
  return pairs;
}
