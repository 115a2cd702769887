import { fourAt, fourXs, fourYs, fourZs, setFour } from '../../numeric/memory.as';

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

/** Where four coordinates lie among the control points. */
export function knotsOf(coordinates: v128): v128 {
  return f32x4.add(f32x4.mul(coordinates, f32x4.splat(perMetre)), f32x4.splat(offset));
}

/** The first of the 3×3 control points about each of four knots. */
export function firstsOf(u: v128, v: v128): v128 {
  return i32x4.trunc_sat_f32x4_s(f32x4.add(f32x4.mul(f32x4.floor(v), f32x4.splat(<f32>side)), f32x4.floor(u)));
}

/** The weights of the three control points from the knot's on, and a zero. */
export function basisAt(knot: f32): v128 {
  const s = f32x4.splat(knot - floor(knot));
  return f32x4.add(
    f32x4(0.5, 0.5, 0, 0),
    f32x4.mul(s, f32x4.add(f32x4(-1, 1, 0, 0), f32x4.mul(s, f32x4(0.5, -1, 0.5, 0)))),
  );
}

function inAllLanes(four: v128, lane: i32): v128 {
  return i8x16.swizzle(four, i32x4.splat(0x03020100 + 0x04040404 * lane));
}

/** One lane's three rows of control points, added up by its weights `a`, `b` and `c`. */
function acrossRows(lane: i32, first: i32, a: v128, b: v128, c: v128): v128 {
  const upper = f32x4.mul(fourAt(control, first), inAllLanes(a, lane));
  const middle = f32x4.mul(fourAt(control, first + side), inAllLanes(b, lane));
  return f32x4.add(f32x4.add(upper, middle), f32x4.mul(fourAt(control, first + 2 * side), inAllLanes(c, lane)));
}

/** One of the three weights, `constant + linear s + square s²`, at four offsets from their knots. */
function weightsAt(s: v128, constant: f32, linear: f32, square: f32): v128 {
  return f32x4.add(
    f32x4.splat(constant),
    f32x4.mul(s, f32x4.add(f32x4.splat(linear), f32x4.mul(s, f32x4.splat(square)))),
  );
}

/** The surface at four knots, each of which must lie on it. */
export function heightsAt(u: v128, v: v128): v128 {
  const firsts = inline.always(firstsOf(u, v));
  const t = f32x4.sub(v, f32x4.floor(v));
  const a = inline.always(weightsAt(t, 0.5, -1, 0.5));
  const b = inline.always(weightsAt(t, 0.5, 1, -1));
  const c = inline.always(weightsAt(t, 0, 0, 0.5));
  const p0 = inline.always(acrossRows(0, i32x4.extract_lane(firsts, 0), a, b, c));
  const p1 = inline.always(acrossRows(1, i32x4.extract_lane(firsts, 1), a, b, c));
  const p2 = inline.always(acrossRows(2, i32x4.extract_lane(firsts, 2), a, b, c));
  const p3 = inline.always(acrossRows(3, i32x4.extract_lane(firsts, 3), a, b, c));
  // From a vector for each point to one for each column.
  const near = v128.shuffle<f32>(p0, p1, 0, 4, 1, 5);
  const far = v128.shuffle<f32>(p2, p3, 0, 4, 1, 5);
  const third = v128.shuffle<f64>(v128.shuffle<f32>(p0, p1, 2, 6, 3, 7), v128.shuffle<f32>(p2, p3, 2, 6, 3, 7), 0, 2);
  const s = f32x4.sub(u, f32x4.floor(u));
  const left = f32x4.mul(v128.shuffle<f64>(near, far, 0, 2), inline.always(weightsAt(s, 0.5, -1, 0.5)));
  const middle = f32x4.mul(v128.shuffle<f64>(near, far, 1, 3), inline.always(weightsAt(s, 0.5, 1, -1)));
  return f32x4.add(f32x4.add(left, f32x4.mul(third, inline.always(weightsAt(s, 0, 0, 0.5)))), middle);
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

/** A beam's successive points mostly lie between the same knots, and then share their control points. */
export function heightsAbove(xyz: usize, count: i32, heights: usize): void {
  for (let i = 0; i < count; i += 4) {
    const u = knotsOf(fourXs(xyz, i));
    const v = knotsOf(fourYs(xyz, i));
    const firsts = inline.always(firstsOf(u, v));
    const first = i32x4.extract_lane(firsts, 0);
    const s = f32x4.sub(u, f32x4.floor(u));
    const t = f32x4.sub(v, f32x4.floor(v));
    const ground = i32x4.all_true(i32x4.eq(firsts, i32x4.splat(first)))
      ? inline.always(blend(rowAt(first, s), rowAt(first + side, s), rowAt(first + 2 * side, s), t))
      : inline.always(heightsAt(u, v));
    setFour(heights, i, f32x4.sub(fourZs(xyz, i), ground));
  }
}
