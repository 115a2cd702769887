import { covers } from '../../../src-shared/geometry/footprint';
import type { Cloud } from '../../../src-shared/model/recording';
import type { PointMask, SweepMotion } from '../../../src-worker/method/observation/transform';

/** The points that pass the mask, along the world's axes, with their numbers in the cloud. */
export function transformPoints(
  { count, xyz, timeOffsets }: Cloud,
  { rotation, turnRate, velocity }: SweepMotion,
  { body, minRange, range }: PointMask,
): { xyz: Float32Array; sources: Int32Array } {
  const levelled = new Float32Array(3 * count);
  const sources = new Int32Array(count);
  const nearBody = (body.length + body.width) / 2;
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const x = xyz[3 * i];
    const y = xyz[3 * i + 1];
    const z = xyz[3 * i + 2];
    if (Math.abs(x - body.x) < nearBody && Math.abs(y - body.y) < nearBody && covers(body, { x, y })) continue;
    const at = 3 * kept;
    for (let axis = 0, row = 0; axis < 3; axis++, row += 3) {
      const rate = velocity[axis] + turnRate[row] * x + turnRate[row + 1] * y + turnRate[row + 2] * z;
      levelled[at + axis] =
        rotation[row] * x + rotation[row + 1] * y + rotation[row + 2] * z + (timeOffsets ? timeOffsets[i] * rate : 0);
    }
    const inRange = levelled[at] ** 2 + levelled[at + 1] ** 2 < range * range && Math.abs(levelled[at + 2]) < range;
    if (inRange && x * x + y * y + z * z >= minRange * minRange) sources[kept++] = i;
  }
  return { xyz: levelled.slice(0, 3 * kept), sources: sources.slice(0, kept) };
}
