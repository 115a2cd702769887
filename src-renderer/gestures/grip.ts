import { MIN_SIZE } from '../../src-shared/edits/correct';
import { fromLocal, wrapAngle } from '../../src-shared/geometry/planar';
import type { Vector3 } from '../../src-shared/geometry/pose';
import type { Box } from '../../src-shared/model/labels';

/** What a box is held by. A vector names its sides: 1 or -1 along each of its axes that is pulled, else 0. */
export type Grip = 'body' | 'heading' | Vector3;

const SIZES = ['length', 'width', 'height'] as const;

/** The box after its grip has been pulled from one point to another, both in its own frame. */
export function pulled(box: Box, grip: Grip, from: Vector3, to: Vector3): Box {
  if (grip === 'heading') {
    return { ...box, yaw: wrapAngle(box.yaw + Math.atan2(to[1], to[0]) - Math.atan2(from[1], from[0])) };
  }
  const result = { ...box };
  const [x, y, z] = SIZES.map((size, axis) => {
    const pull = to[axis] - from[axis];
    if (grip === 'body') return pull;
    if (grip[axis] === 0) return 0;
    result[size] = Math.max(MIN_SIZE, box[size] + grip[axis] * pull);
    return (grip[axis] * (result[size] - box[size])) / 2;
  });
  return { ...result, ...fromLocal(box, { x, y }), z: box.z + z };
}
