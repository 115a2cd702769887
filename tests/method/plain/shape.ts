import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import { POSITION_STEP, THING_LEVEL, THING_SQUARE } from '../../../src-worker/method/observation/parameters';
import type { ThinnedPoints } from '../../../src-worker/method/observation/thinning';
import { CellTable } from '../../../src-worker/numeric/cell-table';
import { connectedComponents } from '../../../src-worker/numeric/connected-components';

/** Whether something of this size, in metres, could be a road user: nothing tall is slim, and nothing long is low. */
function hasMovableShape(span: number, top: number): boolean {
  if (top < 0.6 || top > 4.5) return false;
  return top > 2.6 ? span > 2 && span < 19 : span < (top > 1.9 ? 8 : 6.5);
}

/** 1 for each return that lies on a connected thing of a road user's size. */
export function movableByShape({ bandCount, obstacleCount, xyz, height }: ThinnedPoints): Uint8Array {
  const squares = new CellTable(bandCount / 2);
  const squareOf = new Int32Array(obstacleCount);
  const levels = new Int32Array(bandCount);
  const scale = POSITION_STEP / THING_SQUARE;
  for (let i = 0; i < obstacleCount; i++) {
    const column = Math.floor(xyz[3 * i] * scale);
    const row = Math.floor(xyz[3 * i + 1] * scale);
    squareOf[i] = i < bandCount ? squares.add(column, row) : squares.find(column, row);
    if (squareOf[i] >= 0) levels[squareOf[i]] |= 1 << ((height[i] * HEIGHT_STEP) / THING_LEVEL);
  }
  const { labels, count } = connectedComponents(squares);
  const things = Array.from({ length: count }, () => ({
    levels: 0,
    left: 1 << 20,
    right: -1 << 20,
    bottom: 1 << 20,
    top: -1 << 20,
  }));
  for (let square = 0; square < squares.size; square++) {
    const thing = things[labels[square]];
    thing.levels |= levels[square];
    thing.left = Math.min(thing.left, squares.column[square]);
    thing.right = Math.max(thing.right, squares.column[square]);
    thing.bottom = Math.min(thing.bottom, squares.row[square]);
    thing.top = Math.max(thing.top, squares.row[square]);
  }
  const isMovable = things.map((thing) =>
    hasMovableShape(
      THING_SQUARE * Math.hypot(thing.right - thing.left + 1, thing.top - thing.bottom + 1),
      attachedHeight(thing.levels),
    ),
  );
  const movable = new Uint8Array(height.length);
  for (let i = 0; i < obstacleCount; i++) if (squareOf[i] >= 0 && isMovable[labels[squareOf[i]]]) movable[i] = 1;
  return movable;
}

/** The middle of the highest level below the first gap of a metre: a crown or a sign above a car is no part of it. */
function attachedHeight(levels: number): number {
  let level = 31 - Math.clz32(levels & -levels);
  while ((levels >> (level + 1)) & 0b11) level++;
  return (level + 0.5) * THING_LEVEL;
}
