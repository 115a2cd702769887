import { f32At, fourAt, fourXs, fourYs, fourZs, setF32, setFour, sumOfLanes } from './memory';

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

/** The quadratic B-spline of three control points, at offsets `s` from its knot. */
function blend(a: v128, b: v128, c: v128, s: v128): v128 {
  const middle = f32x4.mul(f32x4.add(a, b), f32x4.splat(0.5));
  const bend = f32x4.sub(f32x4.mul(f32x4.add(a, c), f32x4.splat(0.5)), b);
  return f32x4.add(middle, f32x4.mul(s, f32x4.add(f32x4.sub(b, a), f32x4.mul(s, bend))));
}

function rowAt(first: i32, s: v128): v128 {
  const at = control + ((<usize>first) << 2);
  return inline.always(blend(v128.load32_splat(at), v128.load32_splat(at, 4), v128.load32_splat(at, 8), s));
}

/** A beam's successive points mostly lie between the same knots, and are then taken four at a time. */
export function heightsAbove(xyz: usize, count: i32, heights: usize): void {
  for (let i = 0; i < count; i += 4) {
    const u = f32x4.add(f32x4.mul(fourXs(xyz, i), f32x4.splat(perMetre)), f32x4.splat(offset));
    const v = f32x4.add(f32x4.mul(fourYs(xyz, i), f32x4.splat(perMetre)), f32x4.splat(offset));
    const firsts = f32x4.add(f32x4.mul(f32x4.floor(v), f32x4.splat(<f32>side)), f32x4.floor(u));
    if (i32x4.all_true(f32x4.eq(firsts, v128.shuffle<f32>(firsts, firsts, 0, 0, 0, 0)))) {
      const first = <i32>f32x4.extract_lane(firsts, 0);
      const s = f32x4.sub(u, f32x4.floor(u));
      const ground = inline.always(
        blend(rowAt(first, s), rowAt(first + side, s), rowAt(first + 2 * side, s), f32x4.sub(v, f32x4.floor(v))),
      );
      setFour(heights, i, f32x4.sub(fourZs(xyz, i), ground));
    } else {
      for (let k = i; k < min(count, i + 4); k++)
        setF32(heights, k, f32At(xyz, 3 * k + 2) - inline.always(heightAt(f32At(xyz, 3 * k), f32At(xyz, 3 * k + 1))));
    }
  }
}
