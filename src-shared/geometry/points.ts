import { rotationMatrix, type Pose } from './pose';

/** Points, with x, y and z interleaved, in the frame that the pose leads to. It must be near them: they are float32. */
export function movedPoints(xyz: Float32Array, pose: Pose): Float32Array {
  const [r, moved] = [rotationMatrix(pose), new Float32Array(xyz.length)];
  for (let i = 0; i < xyz.length; i += 3) {
    moved[i] = pose.x + r[0] * xyz[i] + r[1] * xyz[i + 1] + r[2] * xyz[i + 2];
    moved[i + 1] = pose.y + r[3] * xyz[i] + r[4] * xyz[i + 1] + r[5] * xyz[i + 2];
    moved[i + 2] = pose.z + r[6] * xyz[i] + r[7] * xyz[i + 1] + r[8] * xyz[i + 2];
  }
  return moved;
}
