import { wrapAngle } from '../../src-shared/geometry/planar';
import { compose, headingOf, invert, type Pose } from '../../src-shared/geometry/pose';
import { mean } from '../../src-shared/statistics';

/**
 * The mean error of the motion from each pose to the first that lies `length` metres further along the true path:
 * of its translation as a share of the path, and of its heading in degrees per metre. A length of 0 takes the next
 * pose, which gives equations 6.20 and 6.21 of Wirges.
 */
export function odometryErrors(truth: Pose[], estimate: Pose[], length: number): { shift: number; turn: number } {
  const between = (poses: Pose[], a: number, b: number) => compose(invert(poses[a]), poses[b]);
  const along = [0];
  for (let i = 1; i < truth.length; i++) {
    const { x, y, z } = between(truth, i - 1, i);
    along.push(along[i - 1] + Math.hypot(x, y, z));
  }
  const errors = along.flatMap((start, a) => {
    const b = along.findIndex((end, i) => i > a && end - start > length);
    if (b < 0) return [];
    const [right, found] = [between(truth, a, b), between(estimate, a, b)];
    return {
      shift: Math.hypot(found.x - right.x, found.y - right.y, found.z - right.z) / (along[b] - start),
      turn: (Math.abs(wrapAngle(headingOf(found) - headingOf(right))) * 180) / Math.PI / (along[b] - start),
    };
  });
  return { shift: mean(errors.map(({ shift }) => shift)), turn: mean(errors.map(({ turn }) => turn)) };
}
