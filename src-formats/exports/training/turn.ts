import {
  compose,
  IDENTITY,
  poseFromEuler,
  rotationMatrix,
  transformPoint,
  type Pose,
  type Vector3,
} from '../../../src-shared/geometry/pose';
import type { Camera } from '../../../src-shared/model/camera';
import type { Agent } from '../../../src-shared/model/recording';
import { mean } from '../../../src-shared/statistics';

/** Radians of tilt and of heading up to which a sensor's frame is left as it is. */
const [LEVEL, AHEAD] = [0.05, 0.05];

/** A detector's boxes are upright, so the scans of a sensor that is mounted at a tilt are turned level. */
export function levelling({ scans }: Agent): Pose | undefined {
  const rotations = scans.map(({ pose }) => rotationMatrix(pose));
  const [x, y, z] = [6, 7, 8].map((at) => mean(rotations.map((rotation) => rotation[at])));
  if (Math.atan2(Math.hypot(x, y), z) <= LEVEL) return undefined;
  return poseFromEuler([0, 0, 0], Math.atan2(y, z), Math.atan2(-x, Math.hypot(y, z)), 0);
}

/** The direction in which the camera looks, or else the vehicle points, in the sensor's frame. */
export function aheadOf({ body }: Agent, camera?: Camera): Vector3 {
  const yaw = body?.yaw ?? 0;
  return camera ? (camera.fromLidar.slice(8, 11) as Vector3) : [Math.cos(yaw), Math.sin(yaw), 0];
}

/** KITTI's loaders take headings and ranges as if the camera looked along the LiDAR's x axis, whatever its calibration. */
export function facingCamera(sensor: Agent, camera?: Camera): Pose | undefined {
  const level = levelling(sensor);
  const [x, y] = transformPoint(level ?? IDENTITY, aheadOf(sensor, camera));
  const heading = Math.atan2(y, x);
  return Math.abs(heading) <= AHEAD ? level : compose(poseFromEuler([0, 0, 0], 0, 0, -heading), level ?? IDENTITY);
}
