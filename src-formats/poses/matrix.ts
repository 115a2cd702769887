import type { Pose } from '../../src-shared/geometry/pose';
import { InputError } from '../../src-shared/errors';

/** Calibration files round their matrices, and some were fitted without asking for a rotation. */
const TOLERANCE = 0.1;

/** The inverse's transpose, of a row-major 3×3, and the determinant. */
function cofactors(m: number[]): { dual: number[]; determinant: number } {
  const at = (row: number, column: number): number => m[3 * (row % 3) + (column % 3)];
  const minors = m.map((_, i) => {
    const [r, c] = [Math.floor(i / 3), i % 3];
    return at(r + 1, c + 1) * at(r + 2, c + 2) - at(r + 1, c + 2) * at(r + 2, c + 1);
  });
  const determinant = m[0] * minors[0] + m[1] * minors[1] + m[2] * minors[2];
  return { dual: minors.map((minor) => minor / determinant), determinant };
}

/** The pose with the nearest rotation to a row-major 3×3. `place` names the file for a matrix that is no rotation. */
export function poseFromRotation(rotation: number[], [x, y, z]: number[], place: string): Pose {
  if (rotation.length !== 9 || ![...rotation, x, y, z].every(Number.isFinite))
    throw new InputError(`${place}: a pose needs a 3×3 rotation and a translation of 3 numbers`);
  // Higham's iteration for the polar decomposition.
  let m = rotation;
  for (let step = 0; step < 4; step++) {
    const { dual } = cofactors(m);
    m = m.map((value, i) => (value + dual[i]) / 2);
  }
  if (!m.every((value, i) => Math.abs(value - rotation[i]) < TOLERANCE))
    throw new InputError(`${place}: the matrix is not a rotation`);
  if (cofactors(m).determinant < 0) throw new InputError(`${place}: the matrix mirrors; axes must be right-handed`);
  // Shepperd's method: of four multiples of the quaternion, the largest is the best conditioned.
  const multiples = [
    [1 + m[0] - m[4] - m[8], m[1] + m[3], m[2] + m[6], m[7] - m[5]],
    [m[1] + m[3], 1 - m[0] + m[4] - m[8], m[5] + m[7], m[2] - m[6]],
    [m[2] + m[6], m[5] + m[7], 1 - m[0] - m[4] + m[8], m[3] - m[1]],
    [m[7] - m[5], m[2] - m[6], m[3] - m[1], 1 + m[0] + m[4] + m[8]],
  ];
  const best = multiples.reduce((a, b) => (Math.hypot(...b) > Math.hypot(...a) ? b : a));
  return poseFromQuaternion([x, y, z], best, place);
}

/** From a row-major 3×4 or 4×4. */
export function poseFromMatrix(m: number[], place: string): Pose {
  if (m.length !== 12 && m.length !== 16)
    throw new InputError(`${place}: a pose needs 12 or 16 numbers, not ${m.length}`);
  if (m.length === 16 && Math.hypot(m[12], m[13], m[14], m[15] - 1) > 1e-3)
    throw new InputError(`${place}: the matrix does not end in 0 0 0 1; write it row by row`);
  return poseFromRotation(
    [0, 1, 2, 4, 5, 6, 8, 9, 10].map((i) => m[i]),
    [m[3], m[7], m[11]],
    place,
  );
}

/** The quaternion is x, y, z, w, and is scaled to unit length. Undefined if it is zero, or a value is not finite. */
export function unitPose([x, y, z]: number[], quaternion: number[]): Pose | undefined {
  const length = Math.hypot(...quaternion);
  const [qx, qy, qz, qw] = quaternion.map((value) => value / length);
  return length >= 1e-6 && Number.isFinite(length + x + y + z) ? { x, y, z, qx, qy, qz, qw } : undefined;
}

export function poseFromQuaternion(position: number[], quaternion: number[], place: string): Pose {
  const pose = unitPose(position, quaternion);
  if (pose) return pose;
  throw new InputError(
    `${place}: ${Math.hypot(...quaternion) < 1e-6 ? 'the quaternion is zero' : 'the pose is not finite'}`,
  );
}
