import { POSITION_STEP, THING_LEVEL, THING_SQUARE } from './parameters';
import * as squares from '../../numeric/cell-table.as';
import { i32At, reserve, reserveResult, scratch, setI32, shortPairAt, truncated } from '../../numeric/memory.as';

/** Its result has a byte for each of the `count` returns. */
export function movableByShape(
  xyz: usize,
  heights: usize,
  bandCount: i32,
  obstacleCount: i32,
  count: i32,
  heightStep: f64,
): void {
  squares.startTable(bandCount);
  const squareOf = reserve(4 * obstacleCount);
  const levels = scratch(4 * bandCount);
  for (let i = 0; i < obstacleCount; i++) {
    const place = truncated(f64x2.floor(f64x2.mul(shortPairAt(xyz, 3 * i), f64x2.splat(POSITION_STEP / THING_SQUARE))));
    const column = i32x4.extract_lane(place, 0);
    const row = i32x4.extract_lane(place, 1);
    const square = i < bandCount ? inline.always(squares.add(column, row)) : inline.always(squares.find(column, row));
    setI32(squareOf, i, square);
    const level = <i32>((<f64>load<u8>(heights + i) * heightStep) / THING_LEVEL);
    if (square >= 0) setI32(levels, square, i32At(levels, square) | (1 << level));
  }
  // 0 until a square is met, then 1, and 2 if its thing is movable.
  const verdicts = scratch(squares.size);
  const members = reserve(4 * squares.size);
  for (let seed = 0; seed < squares.size; seed++) {
    if (load<u8>(verdicts + seed) == 0) judgeThing(seed, levels, verdicts, members);
  }
  const movable = reserveResult(0, count);
  memory.fill(movable, 0, count);
  for (let i = 0; i < obstacleCount; i++) {
    if (i32At(squareOf, i) >= 0) store<u8>(movable + i, load<u8>(verdicts + i32At(squareOf, i)) - 1);
  }
}

function judgeThing(seed: i32, levelsOf: usize, verdicts: usize, members: usize): void {
  let size = 1;
  let levels = 0;
  let least = i32x4.splat(i32.MAX_VALUE);
  let most = i32x4.splat(i32.MIN_VALUE);
  setI32(members, 0, seed);
  store<u8>(verdicts + seed, 1);
  for (let k = 0; k < size; k++) {
    const column = squares.columnOf(i32At(members, k));
    const row = squares.rowOf(i32At(members, k));
    levels |= i32At(levelsOf, i32At(members, k));
    least = i32x4.min_s(least, i32x4(column, row, 0, 0));
    most = i32x4.max_s(most, i32x4(column, row, 0, 0));
    for (let v = row - 1; v <= row + 1; v++) {
      for (let u = column - 1; u <= column + 1; u++) {
        const other = inline.always(squares.find(u, v));
        if (other < 0 || load<u8>(verdicts + other) != 0) continue;
        store<u8>(verdicts + other, 1);
        setI32(members, size++, other);
      }
    }
  }
  const columns = i32x4.extract_lane(i32x4.sub(most, least), 0) + 1;
  const rows = i32x4.extract_lane(i32x4.sub(most, least), 1) + 1;
  let level = ctz(levels);
  while ((levels >> (level + 1)) & 0b11) level++;
  if (!hasMovableShape(THING_SQUARE * sqrt(<f64>(columns * columns + rows * rows)), (level + 0.5) * THING_LEVEL))
    return;
  for (let k = 0; k < size; k++) store<u8>(verdicts + i32At(members, k), 2);
}

function hasMovableShape(span: f64, top: f64): bool {
  if (top < 0.6 || top > 4.5) return false;
  return top > 2.6 ? span > 2 && span < 19 : span < (top > 1.9 ? 8 : 6.5);
}
