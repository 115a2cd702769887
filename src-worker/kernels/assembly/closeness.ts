import { HEADING_SAMPLES, ON_EDGE } from '../../objects/cluster-constants';

/* Twin: closestHeading in objects/closeness.ts. Headings are taken two at a time. */

/** Returns the heading's number. */
export function closestHeading(xs: usize, ys: usize, count: i32, cosines: usize, sines: usize, headings: i32): i32 {
  const stride = (count + HEADING_SAMPLES - 1) / HEADING_SAMPLES;
  let best = 0;
  let bestScore = -Infinity;
  for (let k = 0; k < headings; k += 2) {
    const scores = closeness(xs, ys, count, stride, v128.load(cosines + 8 * k), v128.load(sines + 8 * k));
    for (let lane = 0; lane < min(2, headings - k); lane++) {
      const score = lane ? f64x2.extract_lane(scores, 1) : f64x2.extract_lane(scores, 0);
      if (!(score > bestScore)) continue;
      best = k + lane;
      bestScore = score;
    }
  }
  return best;
}

function alongOf(x: usize, y: usize, cos: v128, sin: v128): v128 {
  return f64x2.add(f64x2.mul(cos, v128.load64_splat(x)), f64x2.mul(sin, v128.load64_splat(y)));
}

function acrossOf(x: usize, y: usize, cos: v128, sin: v128): v128 {
  return f64x2.sub(f64x2.mul(cos, v128.load64_splat(y)), f64x2.mul(sin, v128.load64_splat(x)));
}

function closeness(xs: usize, ys: usize, count: i32, stride: i32, cos: v128, sin: v128): v128 {
  let back = f64x2.splat(Infinity);
  let front = f64x2.splat(-Infinity);
  let right = back;
  let left = front;
  for (let at = 0; at < 8 * count; at += 8 * stride) {
    const along = alongOf(xs + at, ys + at, cos, sin);
    const across = acrossOf(xs + at, ys + at, cos, sin);
    back = f64x2.pmin(back, along);
    front = f64x2.pmax(front, along);
    right = f64x2.pmin(right, across);
    left = f64x2.pmax(left, across);
  }
  let total = f64x2.splat(0);
  let samples = 0;
  for (let at = 0; at < 8 * count; at += 8 * stride, samples++) {
    const along = alongOf(xs + at, ys + at, cos, sin);
    const across = acrossOf(xs + at, ys + at, cos, sin);
    const toEnd = f64x2.pmin(f64x2.sub(along, back), f64x2.sub(front, along));
    const toSide = f64x2.pmin(f64x2.sub(across, right), f64x2.sub(left, across));
    const edge = f64x2.splat(ON_EDGE);
    total = f64x2.add(total, f64x2.div(edge, f64x2.add(edge, f64x2.pmin(toEnd, toSide))));
  }
  return f64x2.div(total, f64x2.splat(samples));
}
