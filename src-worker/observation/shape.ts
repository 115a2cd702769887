import { HEIGHT_STEP } from '../../src-shared/model/scene';
import { CellTable } from '../numeric/cell-table';
import { POSITION_STEP, type Returns } from './returns';

/** Returns in touching squares of this side, in metres, belong to one thing. */
const SQUARE = 0.4;
/** Heights are kept as a mask with one bit for each step of this many metres. */
const LEVEL = 0.5;

/** Whether something of this size, in metres, could be a road user: nothing tall is slim, and nothing long is low. */
function hasMovableShape(span: number, top: number): boolean {
  if (top < 0.6 || top > 4.5) return false;
  return top > 2.6 ? span > 2 && span < 19 : span < (top > 1.9 ? 8 : 6.5);
}

/** Tells movable from immovable returns by the size of the connected things that they lie on. */
export function markMovableByShape({ bandCount, obstacleCount, xyz, height, movable }: Returns): void {
  const squares = new CellTable(bandCount / 2);
  const squareOf = new Int32Array(obstacleCount);
  const levels = new Int32Array(bandCount);
  const scale = POSITION_STEP / SQUARE;
  for (let i = 0; i < obstacleCount; i++) {
    const column = Math.floor(xyz[3 * i] * scale);
    const row = Math.floor(xyz[3 * i + 1] * scale);
    squareOf[i] = i < bandCount ? squares.add(column, row) : squares.find(column, row);
    if (squareOf[i] >= 0) levels[squareOf[i]] |= 1 << ((height[i] * HEIGHT_STEP) / LEVEL);
  }
  const verdicts = new Int8Array(squares.size).fill(-1);
  const members = new Int32Array(squares.size);
  for (let seed = 0; seed < squares.size; seed++) {
    if (verdicts[seed] >= 0) continue;
    let [size, filled] = [1, 0];
    let [left, right, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity];
    members[0] = seed;
    verdicts[seed] = 0;
    for (let next = 0; next < size; next++) {
      const column = squares.column[members[next]];
      const row = squares.row[members[next]];
      filled |= levels[members[next]];
      left = Math.min(left, column);
      right = Math.max(right, column);
      bottom = Math.min(bottom, row);
      top = Math.max(top, row);
      for (let k = 0; k < 9; k++) {
        const other = squares.find(column + (k % 3) - 1, row + ((k / 3) | 0) - 1);
        if (other < 0 || verdicts[other] >= 0) continue;
        verdicts[other] = 0;
        members[size++] = other;
      }
    }
    if (!hasMovableShape(SQUARE * Math.hypot(right - left + 1, top - bottom + 1), attachedHeight(filled))) continue;
    for (let k = 0; k < size; k++) verdicts[members[k]] = 1;
  }
  for (let i = 0; i < obstacleCount; i++) movable[i] = squareOf[i] < 0 ? 0 : verdicts[squareOf[i]];
}

/** The middle of the highest level below the first gap of a metre: a crown or a sign above a car is no part of it. */
function attachedHeight(levels: number): number {
  let level = 31 - Math.clz32(levels & -levels);
  while ((levels >> (level + 1)) & 0b11) level++;
  return (level + 0.5) * LEVEL;
}
