import * as cells from './cell-table';
import { f32At, i32At, reserve, reserveResult, scratch, setF32, setI32 } from './memory';

/* Twin: smoothGrids in dynamics/smoothing.ts. A grid is the addresses of its columns, rows, masses, vx and vy. */

const DYNAMIC = 2;
const THETA = 5;
const CONFLICT = 6;

function massAt(masses: usize, k: i32): f64 {
  return load<f64>(masses + 8 * k);
}

function readMasses(grid: usize, cell: i32, shares: usize, masses: usize): void {
  let unknown = 1.0;
  for (let k = 0; k < THETA; k++) {
    const mass = cell < 0 ? 0 : massAt(shares, load<u8>(i32At(grid, 2) + 5 * cell + k));
    store<f64>(masses + 8 * k, mass);
    unknown -= mass;
  }
  store<f64>(masses + 8 * THETA, unknown);
}

/** The cell's weighted velocity, if it has one. */
function momentumOf(grid: usize, cell: i32, weight: f64): v128 {
  if (!(weight > 0)) return f64x2.splat(0);
  return f64x2.mul(f64x2.splat(weight), f64x2(f32At(i32At(grid, 3), cell), f32At(i32At(grid, 4), cell)));
}

function weightOf(grid: usize, cell: i32, masses: usize): f64 {
  return cell < 0 || isNaN(f32At(i32At(grid, 3), cell)) ? 0 : massAt(masses, DYNAMIC);
}

/** `table` is the twin's DESTINATION. Returns the number of cells; the results are a grid. */
export function smoothGrids(forward: usize, forwardSize: i32, backward: usize, backwardSize: i32, table: usize): i32 {
  cells.startTable(forwardSize + backwardSize);
  for (let f = 0; f < forwardSize; f++) cells.add(i32At(i32At(forward, 0), f), i32At(i32At(forward, 1), f));
  const backwardOf = scratch(4 * (forwardSize + backwardSize));
  for (let b = 0; b < backwardSize; b++)
    setI32(backwardOf, cells.add(i32At(i32At(backward, 0), b), i32At(i32At(backward, 1), b)), b + 1);
  cells.writePlaces(reserveResult(0, 4 * cells.size), reserveResult(1, 4 * cells.size));
  const masses = reserveResult(2, 5 * cells.size);
  const vx = reserveResult(3, 4 * cells.size);
  const vy = reserveResult(4, 4 * cells.size);
  const shares = reserve(8 * 256);
  for (let byte = 0; byte < 256; byte++) store<f64>(shares + 8 * byte, <f64>byte / 255);
  const past = reserve(48);
  const future = reserve(48);
  const smoothed = reserve(64);
  for (let cell = 0; cell < cells.size; cell++) {
    const f = cell < forwardSize ? cell : -1;
    const b = i32At(backwardOf, cell) - 1;
    inline.always(readMasses(forward, f, shares, past));
    inline.always(readMasses(backward, b, shares, future));
    for (let k = 0; k <= CONFLICT; k++) store<f64>(smoothed + 8 * k, 0);
    for (let row = 0; row <= THETA; row++) {
      if (massAt(past, row) == 0) continue;
      for (let column = 0; column <= THETA; column++) {
        const to = smoothed + 8 * load<u8>(table + 6 * row + column);
        store<f64>(to, load<f64>(to) + massAt(past, row) * massAt(future, column));
      }
    }
    const agreed = 1 - massAt(smoothed, CONFLICT);
    for (let k = 0; k < THETA; k++)
      store<u8>(masses + 5 * cell + k, agreed > 1e-6 ? <i32>(255 * (massAt(smoothed, k) / agreed)) : 0);
    const ofPast = weightOf(forward, f, past);
    const ofFuture = weightOf(backward, b, future);
    const momentum = f64x2.add(momentumOf(forward, f, ofPast), momentumOf(backward, b, ofFuture));
    const velocity = f64x2.div(momentum, f64x2.splat(ofPast + ofFuture));
    setF32(vx, cell, <f32>f64x2.extract_lane(velocity, 0));
    setF32(vy, cell, <f32>f64x2.extract_lane(velocity, 1));
  }
  return cells.size;
}
