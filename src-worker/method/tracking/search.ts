import type { PlanarPose } from '../../../src-shared/geometry/planar';
import type { Buckets } from '../../numeric/buckets';
import type { Foreground } from '../detection/foreground';
import { TIME_STEP } from '../observation/returns';

/** The first `count` entries are returns' numbers, and their places in a rectangle's own frame. */
export interface Hits {
  count: number;
  index: Int32Array;
  along: Float64Array;
  across: Float64Array;
}

/** Every search fills the same arrays, as there are many thousands of searches. */
let found = roomFor(0);

/** The unclaimed returns that lay in a moving rectangle when they were measured. The next call overwrites them. */
export function returnsIn(
  frame: { points: Foreground; index: Buckets; claimed: Uint8Array },
  { x, y, vx, vy, yaw }: PlanarPose & { vx: number; vy: number },
  halfLength: number,
  halfWidth: number,
): Hits {
  const { points, index, claimed } = frame;
  if (found.index.length < claimed.length) found = roomFor(2 * claimed.length);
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
  return { ...found, count };
}

function roomFor(returns: number): Omit<Hits, 'count'> {
  return { index: new Int32Array(returns), along: new Float64Array(returns), across: new Float64Array(returns) };
}
