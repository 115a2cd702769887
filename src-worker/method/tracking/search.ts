import type { PlanarPose } from '../../../src-shared/geometry/planar';
import type { Buckets } from '../../numeric/buckets';
import type { Foreground } from '../detection/foreground';
import { TIME_STEP } from '../observation/returns';

/** What the latest search found: the returns' numbers, and their places in the rectangle's own frame. */
export const found = { index: new Int32Array(0), along: new Float64Array(0), across: new Float64Array(0) };

/** Seeks the unclaimed returns that lay in a moving rectangle when they were measured. Returns how many there are. */
export function returnsIn(
  frame: { points: Foreground; index: Buckets; claimed: Uint8Array },
  { x, y, vx, vy, yaw }: PlanarPose & { vx: number; vy: number },
  halfLength: number,
  halfWidth: number,
): number {
  const { points, index, claimed } = frame;
  if (found.index.length < claimed.length) makeRoom(2 * claimed.length);
  const cos = Math.cos(yaw);
  const sin = Math.sin(yaw);
  const lateness = points.lateness * TIME_STEP;
  const reachX = Math.abs(cos) * halfLength + Math.abs(sin) * halfWidth + lateness * Math.abs(vx);
  const reachY = Math.abs(sin) * halfLength + Math.abs(cos) * halfWidth + lateness * Math.abs(vy);
  const { ranges } = index;
  const { x: xs, y: ys, time } = points;
  const { index: numbers, along: alongs, across: acrosses } = found;
  let count = 0;
  for (let k = 0, end = index.search(x, y, reachX, reachY); k < end; k += 2) {
    for (let i = ranges[k], last = ranges[k + 1]; i < last; i++) {
      const late = time[i] * TIME_STEP;
      const dx = xs[i] - late * vx - x;
      const dy = ys[i] - late * vy - y;
      const along = cos * dx + sin * dy;
      const across = cos * dy - sin * dx;
      alongs[count] = along;
      acrosses[count] = across;
      numbers[count] = i;
      // Without a branch, which would be mispredicted half the time.
      count += Number(Math.abs(along) <= halfLength) & Number(Math.abs(across) <= halfWidth) & ~claimed[i];
    }
  }
  return count;
}

function makeRoom(returns: number): void {
  found.index = new Int32Array(returns);
  found.along = new Float64Array(returns);
  found.across = new Float64Array(returns);
}
