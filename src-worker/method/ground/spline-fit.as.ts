import { ASYMMETRY } from './parameters';
import {
  f32At,
  fourAt,
  fourXs,
  fourYs,
  fourZs,
  i32At,
  reserve,
  scratch,
  setF32,
  setFour,
  setI32,
} from '../../numeric/memory.as';
import { basisAt, control, firstsOf, heightsAt, knotsOf, side } from './spline.as';
import { CENTRE, ROW, solve, startSolver, STENCIL } from './spline-solver.as';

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
  const us = reserve(4 * count);
  const vs = reserve(4 * count);
  const firsts = reserve(4 * count);
  for (let n = 0; n < count; n += 4) {
    setFour(us, n, knotsOf(fourXs(xyz, n)));
    setFour(vs, n, knotsOf(fourYs(xyz, n)));
    setFour(firsts, n, firstsOf(fourAt(us, n), fourAt(vs, n)));
  }
  findUnknowns(firsts, count);
  normal = scratch(4 * STENCIL * size);
  rightSide = scratch(4 * size);
  regularise(smoothness, prior);
  const weights = scratch(4 * count);
  const changes = reserve(4 * count);
  startSolver(unknowns, size);
  for (let round = 0; round < rounds; round++) {
    // The errors wait in `changes`: in one loop, each turn would be too long for the processor to overlap.
    for (let n = 0; n < count; n += 4)
      setFour(changes, n, f32x4.sub(fourZs(xyz, n), inline.always(heightsAt(fourAt(us, n), fourAt(vs, n)))));
    for (let n = 0; n < count; n += 4) {
      const weight = inline.always(robustWeights(gmc, fourAt(changes, n), f32At(thresholds, round), fourAt(trust, n)));
      setFour(changes, n, f32x4.sub(weight, fourAt(weights, n)));
      setFour(weights, n, weight);
    }
    for (let n = 0; n < count; n++)
      if (f32At(changes, n) != 0)
        addSample(i32At(firsts, n), f32At(us, n), f32At(vs, n), f32At(xyz, 3 * n + 2), f32At(changes, n));
    solve(normal, rightSide);
  }
}

function robustWeights(gmc: bool, errors: v128, c: f32, trust: v128): v128 {
  const zero = f32x4.splat(0);
  const one = f32x4.splat(1);
  const above = f32x4.gt(errors, zero);
  const misses = v128.bitselect(f32x4.mul(f32x4.splat(<f32>ASYMMETRY), errors), f32x4.neg(errors), above);
  const ratio = f32x4.div(misses, f32x4.splat(c));
  const damping = f32x4.add(one, f32x4.mul(ratio, ratio));
  const weights = gmc
    ? f32x4.div(one, f32x4.mul(damping, damping))
    : f32x4.pmax(zero, f32x4.pmin(one, f32x4.sub(f32x4.div(f32x4.splat(Mathf.SQRT2), ratio), one)));
  return f32x4.mul(weights, v128.bitselect(trust, one, above));
}

function findUnknowns(firsts: usize, count: i32): void {
  unknowns = scratch(4 * side * side);
  unknownOf = scratch(4 * side * side);
  size = 0;
  const met = scratch(side * side);
  for (let n = 0; n < count; n++) {
    const first = i32At(firsts, n);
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

function addSample(first: i32, u: f32, v: f32, z: f32, weight: f32): void {
  const along = basisAt(u);
  const across = basisAt(v);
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
  const at = normal + 4 * (STENCIL * i + corner);
  const rows = f32x4.mul(f32x4.splat(weight), across);
  addTo(rightSide, i, weight * z);
  inline.always(addProduct(at, along, v128.shuffle<f32>(rows, rows, 0, 0, 0, 0)));
  inline.always(addProduct(at + 4 * ROW, along, v128.shuffle<f32>(rows, rows, 1, 1, 1, 1)));
  inline.always(addProduct(at + 8 * ROW, along, v128.shuffle<f32>(rows, rows, 2, 2, 2, 2)));
}

function addProduct(at: usize, a: v128, b: v128): void {
  v128.store(at, f32x4.add(v128.load(at), f32x4.mul(a, b)));
}
