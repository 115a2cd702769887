import { ASYMMETRY, SOLVER_STEPS, SOLVER_TOLERANCE } from '../../ground/fit-constants';
import { f32At, fourAt, i32At, scratch, setF32, setFour, setI32, sumOfLanes } from './memory';
import { basisAt, control, heightAt, knotOf, side } from './spline';

/* Twin: fitSpline in ground/robust-fit.ts. An unknown's 5×5 stencil is kept as five rows of eight floats. */

const ROW = 8;
const STENCIL = 5 * ROW;
const CENTRE = 2 * ROW + 2;

let size = 0;
/** Each unknown's control point, and each control point's unknown plus one. */
let unknowns: usize = 0;
let unknownOf: usize = 0;
let normal: usize = 0;
let rightSide: usize = 0;

export function fitSpline(
  xyz: usize,
  trust: usize,
  count: i32,
  gmc: bool,
  thresholds: usize,
  rounds: i32,
  smoothness: f32,
  prior: f32,
): void {
  findUnknowns(xyz, count);
  normal = scratch(4 * STENCIL * size);
  rightSide = scratch(4 * size);
  regularise(smoothness, prior);
  const weights = scratch(4 * count);
  const direction = scratch(4 * (side * side + ROW));
  const residual = scratch(4 * size);
  const product = scratch(4 * size);
  for (let round = 0; round < rounds; round++) {
    for (let n = 0; n < count; n++) {
      const x = f32At(xyz, 3 * n);
      const y = f32At(xyz, 3 * n + 1);
      const z = f32At(xyz, 3 * n + 2);
      const error = z - inline.always(heightAt(x, y));
      const weight = robustWeight(gmc, error, f32At(thresholds, round)) * (error > 0 ? f32At(trust, n) : 1);
      if (weight != f32At(weights, n)) addSample(knotOf(x), knotOf(y), z, weight - f32At(weights, n));
      setF32(weights, n, weight);
    }
    solve(direction, residual, product);
  }
}

function robustWeight(gmc: bool, error: f32, c: f32): f32 {
  const ratio = (error > 0 ? <f32>ASYMMETRY * error : -error) / c;
  return gmc ? 1 / ((1 + ratio * ratio) * (1 + ratio * ratio)) : max<f32>(0, min<f32>(1, Mathf.SQRT2 / ratio - 1));
}

function findUnknowns(xyz: usize, count: i32): void {
  unknowns = scratch(4 * side * side);
  unknownOf = scratch(4 * side * side);
  size = 0;
  const met = scratch(side * side);
  for (let n = 0; n < count; n++) {
    const first = <i32>knotOf(f32At(xyz, 3 * n + 1)) * side + <i32>knotOf(f32At(xyz, 3 * n));
    if (load<u8>(met + first) != 0) continue;
    store<u8>(met + first, 1);
    for (let k = 0; k < 9; k++) {
      const index = first + (k / 3) * side + (k % 3);
      if (i32At(unknownOf, index) > 0) continue;
      setI32(unknowns, size, index);
      setI32(unknownOf, index, ++size);
    }
  }
}

function addTo(array: usize, i: i32, value: f32): void {
  setF32(array, i, f32At(array, i) + value);
}

function regularise(smoothness: f32, prior: f32): void {
  for (let i = 0; i < size; i++) {
    const index = i32At(unknowns, i);
    addTo(normal, STENCIL * i + CENTRE, prior);
    setF32(rightSide, i, prior * f32At(control, index));
    for (let axis = 0; axis < 2; axis++) {
      const step = axis ? side : 1;
      if (i32At(unknownOf, index - step) == 0 || i32At(unknownOf, index + step) == 0) continue;
      for (let a = 0; a < 3; a++) {
        const centre = STENCIL * (i32At(unknownOf, index + (a - 1) * step) - 1) + CENTRE;
        for (let b = 0; b < 3; b++)
          addTo(normal, centre + (b - a) * (axis ? ROW : 1), smoothness * <f32>((a == 1 ? -2 : 1) * (b == 1 ? -2 : 1)));
      }
    }
  }
}

function addSample(u: f32, v: f32, z: f32, weight: f32): void {
  const along = basisAt(u);
  const across = basisAt(v);
  const first = <i32>v * side + <i32>u;
  inline.always(addRow(first, 0, weight * f32x4.extract_lane(across, 0), z, along, across));
  inline.always(addRow(first + side, 1, weight * f32x4.extract_lane(across, 1), z, along, across));
  inline.always(addRow(first + 2 * side, 2, weight * f32x4.extract_lane(across, 2), z, along, across));
}

/** To the equations of three control points side by side, which are the sample's `row`. */
function addRow(first: i32, row: i32, weight: f32, z: f32, along: v128, across: v128): void {
  const weights = f32x4.mul(f32x4.splat(weight), along);
  inline.always(addEquation(first, CENTRE - row * ROW, f32x4.extract_lane(weights, 0), z, along, across));
  inline.always(addEquation(first + 1, CENTRE - row * ROW - 1, f32x4.extract_lane(weights, 1), z, along, across));
  inline.always(addEquation(first + 2, CENTRE - row * ROW - 2, f32x4.extract_lane(weights, 2), z, along, across));
}

/** `corner` is the place, in the control point's stencil, of the sample's first control point. */
function addEquation(point: i32, corner: i32, weight: f32, z: f32, along: v128, across: v128): void {
  const i = i32At(unknownOf, point) - 1;
  const at = STENCIL * i + corner;
  const rows = f32x4.mul(f32x4.splat(weight), across);
  addTo(rightSide, i, weight * z);
  inline.always(addProduct(at, along, v128.shuffle<f32>(rows, rows, 0, 0, 0, 0)));
  inline.always(addProduct(at + ROW, along, v128.shuffle<f32>(rows, rows, 1, 1, 1, 1)));
  inline.always(addProduct(at + 2 * ROW, along, v128.shuffle<f32>(rows, rows, 2, 2, 2, 2)));
}

function addProduct(at: i32, a: v128, b: v128): void {
  setFour(normal, at, f32x4.add(fourAt(normal, at), f32x4.mul(a, b)));
}

/** Row `i` of the normal matrix times a vector that is laid out as the control points are. */
function rowTimes(i: i32, vector: usize): f32 {
  let total = f32x4.splat(0);
  let last: f32 = 0;
  for (let row = 0, from = i32At(unknowns, i) - 2 * side - 2; row < 5; row++, from += side) {
    total = f32x4.add(total, f32x4.mul(fourAt(normal, STENCIL * i + ROW * row), fourAt(vector, from)));
    last += f32At(normal, STENCIL * i + ROW * row + 4) * f32At(vector, from + 4);
  }
  return sumOfLanes(total) + last;
}

/** Jacobi-preconditioned conjugate gradients on the control points. */
function solve(direction: usize, residual: usize, product: usize): void {
  let energy: f32 = 0;
  for (let i = 0; i < size; i++) {
    const left = f32At(rightSide, i) - inline.always(rowTimes(i, control));
    setF32(residual, i, left);
    setF32(direction, i32At(unknowns, i), left / f32At(normal, STENCIL * i + CENTRE));
    energy += (left * left) / f32At(normal, STENCIL * i + CENTRE);
  }
  for (let step = 0; step < SOLVER_STEPS && energy > 1e-18; step++) {
    let curvature: f32 = 0;
    for (let i = 0; i < size; i++) {
      setF32(product, i, inline.always(rowTimes(i, direction)));
      curvature += f32At(direction, i32At(unknowns, i)) * f32At(product, i);
    }
    if (!(curvature > 0)) return;
    const length = energy / curvature;
    let nextEnergy: f32 = 0;
    let largest: f32 = 0;
    for (let i = 0; i < size; i++) {
      const move = length * f32At(direction, i32At(unknowns, i));
      const left = f32At(residual, i) - length * f32At(product, i);
      addTo(control, i32At(unknowns, i), move);
      setF32(residual, i, left);
      setF32(product, i, left / f32At(normal, STENCIL * i + CENTRE));
      nextEnergy += left * f32At(product, i);
      if (abs(move) > largest) largest = abs(move);
    }
    if (largest < <f32>SOLVER_TOLERANCE) return;
    for (let i = 0; i < size; i++) {
      const index = i32At(unknowns, i);
      setF32(direction, index, f32At(product, i) + (nextEnergy / energy) * f32At(direction, index));
    }
    energy = nextEnergy;
  }
}
