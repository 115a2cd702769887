/** Which image belongs to a time, and where its camera was. */
import { fromLocal } from '../geometry/planar';
import { compose, interpolatePose, poseFromEuler, type Pose } from '../geometry/pose';
import type { CameraPath } from '../model/camera';
import type { RunIndex } from '../model/run';
import { firstAtOrAfter, nearestInTime } from '../timeline';
import { Projection } from './projection';

export type Path = readonly { time: number; pose: Pose }[];

/** Seconds: how far from a time an image may be and still stand for it. */
const FARTHEST = 0.3;

/** The index of the camera's image nearest to `time`, if one is near. */
export function imageAt({ images }: Pick<CameraPath, 'images'>, time: number): number | undefined {
  const index = nearestInTime(images, time);
  return Math.abs(images[index].time - time) <= FARTHEST ? index : undefined;
}

/** Between the scans' poses, and carried on for up to one step beyond their ends. */
export function poseAt(scans: Path, time: number): Pose {
  if (scans.length === 1) return scans[0].pose;
  const next = Math.min(scans.length - 1, Math.max(1, firstAtOrAfter(scans, time)));
  const [a, b] = [scans[next - 1], scans[next]];
  return interpolatePose(a.pose, b.pose, Math.min(2, Math.max(-1, (time - a.time) / (b.time - a.time))));
}

/** The scans of the agent with this number, on the poses that the run's alignment gave them. */
export function alignedPath(scans: Path, agent: number, run: Pick<RunIndex, 'frames' | 'placements'>): Path {
  return scans.map(({ time, pose }, scan) => {
    const [{ gridPose }, placement] = [run.frames[nearestInTime(run.frames, time)], run.placements[agent][scan]];
    const turned = compose(poseFromEuler([0, 0, 0], 0, 0, gridPose.yaw + placement.yaw), pose);
    return { time, pose: { ...turned, ...fromLocal(gridPose, placement), z: pose.z } };
  });
}

/** `scans` are those of the camera's agent. Move a box to the image's time before projecting it. */
export function projectionOf(camera: CameraPath, image: number, scans: Path): Projection {
  const { time, fromLidar = camera.fromLidar } = camera.images[image];
  return new Projection(camera, fromLidar, poseAt(scans, time));
}
