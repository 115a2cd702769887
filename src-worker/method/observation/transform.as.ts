import { f32At, fourAt, setFour, setI32, sumOfLanes } from '../../numeric/memory.as';

/** `motion` holds seven columns of four floats; `times` may be 0. */
export function transformPoints(
  xyz: usize,
  times: usize,
  count: i32,
  motion: usize,
  bodyX: f32,
  bodyY: f32,
  cos: f32,
  sin: f32,
  halfLength: f32,
  halfWidth: f32,
  minRange: f32,
  range: f32,
  levelled: usize,
  sources: usize,
): i32 {
  const firstThree = i32x4(-1, -1, -1, 0);
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const x = f32At(xyz, 3 * i) - bodyX;
    const y = f32At(xyz, 3 * i + 1) - bodyY;
    if (abs(cos * x + sin * y) < halfLength && abs(cos * y - sin * x) < halfWidth) continue;
    const point = v128.and(fourAt(xyz, 3 * i), firstThree);
    let moved = timesColumns(motion, point);
    if (times) {
      const rate = f32x4.add(timesColumns(motion + 48, point), fourAt(motion, 24));
      moved = f32x4.add(moved, f32x4.mul(rate, f32x4.splat(f32At(times, i))));
    }
    const squares = f32x4.mul(moved, moved);
    const flat = f32x4.extract_lane(squares, 0) + f32x4.extract_lane(squares, 1);
    if (!(flat < range * range && f32x4.extract_lane(squares, 2) < range * range)) continue;
    if (sumOfLanes(f32x4.mul(point, point)) < minRange * minRange) continue;
    setFour(levelled, 3 * kept, moved);
    setI32(sources, kept++, i);
  }
  return kept;
}

function timesColumns(columns: usize, point: v128): v128 {
  const x = f32x4.mul(fourAt(columns, 0), v128.shuffle<f32>(point, point, 0, 0, 0, 0));
  const y = f32x4.mul(fourAt(columns, 4), v128.shuffle<f32>(point, point, 1, 1, 1, 1));
  return f32x4.add(f32x4.add(x, y), f32x4.mul(fourAt(columns, 8), v128.shuffle<f32>(point, point, 2, 2, 2, 2)));
}
