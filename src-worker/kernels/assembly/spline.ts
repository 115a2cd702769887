import { f32At, fourAt, setF32, sumOfLanes } from './memory';

/* Twin: Spline in ground/spline.ts. */

export let control: usize = 0;
export let side = 0;
let perMetre: f32 = 0;
let offset: f32 = 0;

/** The spline that the following calls work on. */
export function useSpline(points: usize, count: i32, spacing: f32): void {
  control = points;
  side = count;
  perMetre = 1 / spacing;
  offset = <f32>(count >> 1) - 0.5;
}

/** Where a coordinate lies among the control points. */
export function knotOf(coordinate: f32): f32 {
  return coordinate * perMetre + offset;
}

/** The weights of the three control points from the knot's on, and a zero. */
export function basisAt(knot: f32): v128 {
  const s = f32x4.splat(knot - floor(knot));
  return f32x4.add(
    f32x4(0.5, 0.5, 0, 0),
    f32x4.mul(s, f32x4.add(f32x4(-1, 1, 0, 0), f32x4.mul(s, f32x4(0.5, -1, 0.5, 0)))),
  );
}

export function heightAt(x: f32, y: f32): f32 {
  const u = knotOf(x);
  const v = knotOf(y);
  const first = <i32>v * side + <i32>u;
  const across = basisAt(v);
  let rows = f32x4.mul(fourAt(control, first), v128.shuffle<f32>(across, across, 0, 0, 0, 0));
  rows = f32x4.add(rows, f32x4.mul(fourAt(control, first + side), v128.shuffle<f32>(across, across, 1, 1, 1, 1)));
  rows = f32x4.add(rows, f32x4.mul(fourAt(control, first + 2 * side), v128.shuffle<f32>(across, across, 2, 2, 2, 2)));
  return sumOfLanes(f32x4.mul(rows, basisAt(u)));
}

export function heightsAbove(xyz: usize, count: i32, heights: usize): void {
  for (let i = 0; i < count; i++)
    setF32(heights, i, f32At(xyz, 3 * i + 2) - heightAt(f32At(xyz, 3 * i), f32At(xyz, 3 * i + 1)));
}
