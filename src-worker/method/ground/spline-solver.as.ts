import { SOLVER_STEPS, SOLVER_TOLERANCE } from './parameters';
import { f32At, fourAt, i32At, scratch, setF32, setFour, sumOfLanes } from '../../numeric/memory.as';
import { control, side } from './spline.as';

/* The normal matrix holds each unknown's 5×5 stencil as five rows of eight floats. */

export const ROW = 8;
export const STENCIL = 5 * ROW;
export const CENTRE = 2 * ROW + 2;
const ROW_BYTES = 4 * ROW;

let size = 0;
/** Each unknown's control point. */
let unknowns: usize = 0;
let solution: usize = 0;
let diagonal: usize = 0;
let residual: usize = 0;
let product: usize = 0;
let direction: usize = 0;
/** The same, laid out as the control points are. */
let spreadDirection: usize = 0;

export function startSolver(controlPoints: usize, count: i32): void {
  unknowns = controlPoints;
  size = count;
  solution = scratch(4 * size);
  diagonal = scratch(4 * size);
  // So that the lanes beyond the last unknown stay 0 when they are divided.
  setFour(diagonal, size, f32x4.splat(1));
  residual = scratch(4 * size);
  product = scratch(4 * size);
  direction = scratch(4 * size);
  spreadDirection = scratch(4 * (side * side + ROW));
}

/** Sets `product`, of a vector that is laid out as the control points are. */
function multiply(normal: usize, vector: usize): void {
  const line = <usize>(4 * side);
  const corner = vector - 2 * line - 8;
  for (let i = 0, stencil = normal; i < size; i++, stencil += 4 * STENCIL) {
    const a = corner + 4 * i32At(unknowns, i);
    const b = a + line;
    const c = b + line;
    const d = c + line;
    const e = d + line;
    let total = f32x4.mul(v128.load(stencil), v128.load(a));
    total = f32x4.add(total, f32x4.mul(v128.load(stencil, ROW_BYTES), v128.load(b)));
    total = f32x4.add(total, f32x4.mul(v128.load(stencil, 2 * ROW_BYTES), v128.load(c)));
    total = f32x4.add(total, f32x4.mul(v128.load(stencil, 3 * ROW_BYTES), v128.load(d)));
    total = f32x4.add(total, f32x4.mul(v128.load(stencil, 4 * ROW_BYTES), v128.load(e)));
    let last = load<f32>(stencil, 16) * load<f32>(a, 16);
    last += load<f32>(stencil, ROW_BYTES + 16) * load<f32>(b, 16);
    last += load<f32>(stencil, 2 * ROW_BYTES + 16) * load<f32>(c, 16);
    last += load<f32>(stencil, 3 * ROW_BYTES + 16) * load<f32>(d, 16);
    last += load<f32>(stencil, 4 * ROW_BYTES + 16) * load<f32>(e, 16);
    setF32(product, i, sumOfLanes(total) + last);
  }
}

/** One by one, in the order of the unknowns. */
function plusLanes(total: f32, terms: v128): f32 {
  const two = total + f32x4.extract_lane(terms, 0) + f32x4.extract_lane(terms, 1);
  return two + f32x4.extract_lane(terms, 2) + f32x4.extract_lane(terms, 3);
}

/** Puts the unknowns' values in their control points' places. */
function spread(values: usize, vector: usize): void {
  for (let i = 0; i < size; i++) setF32(vector, i32At(unknowns, i), f32At(values, i));
}

/** Jacobi-preconditioned conjugate gradients on the control points, four unknowns at a time. */
export function solve(normal: usize, rightSide: usize): void {
  multiply(normal, control);
  let energy: f32 = 0;
  for (let i = 0; i < size; i++) {
    const left = f32At(rightSide, i) - f32At(product, i);
    setF32(solution, i, f32At(control, i32At(unknowns, i)));
    setF32(diagonal, i, f32At(normal, STENCIL * i + CENTRE));
    setF32(residual, i, left);
    setF32(direction, i, left / f32At(diagonal, i));
    energy += (left * left) / f32At(diagonal, i);
  }
  for (let step = 0; step < SOLVER_STEPS && energy > 1e-18; step++) {
    spread(direction, spreadDirection);
    multiply(normal, spreadDirection);
    let curvature: f32 = 0;
    for (let i = 0; i < size; i += 4)
      curvature = plusLanes(curvature, f32x4.mul(fourAt(direction, i), fourAt(product, i)));
    if (!(curvature > 0)) break;
    const length = f32x4.splat(energy / curvature);
    let nextEnergy: f32 = 0;
    let largest = f32x4.splat(0);
    for (let i = 0; i < size; i += 4) {
      const move = f32x4.mul(length, fourAt(direction, i));
      const left = f32x4.sub(fourAt(residual, i), f32x4.mul(length, fourAt(product, i)));
      const scaled = f32x4.div(left, fourAt(diagonal, i));
      setFour(solution, i, f32x4.add(fourAt(solution, i), move));
      setFour(residual, i, left);
      setFour(product, i, scaled);
      nextEnergy = plusLanes(nextEnergy, f32x4.mul(left, scaled));
      largest = f32x4.pmax(largest, f32x4.abs(move));
    }
    if (i32x4.all_true(f32x4.lt(largest, f32x4.splat(<f32>SOLVER_TOLERANCE)))) break;
    const kept = f32x4.splat(nextEnergy / energy);
    for (let i = 0; i < size; i += 4)
      setFour(direction, i, f32x4.add(fourAt(product, i), f32x4.mul(kept, fourAt(direction, i))));
    energy = nextEnergy;
  }
  spread(solution, control);
}
