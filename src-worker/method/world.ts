import { fromLocal, toLocal, wrapAngle, type PlanarPose } from '../../src-shared/geometry/planar';
import type { Box, Track } from '../../src-shared/model/labels';
import type { Frame } from '../../src-shared/model/run';
import { nearestInTime } from '../../src-shared/timeline';

/** A footprint, or a box with its velocity. */
type Placed = PlanarPose & Partial<Pick<Box, 'vx' | 'vy'>>;

/** A box of the grid's plane, in the world. */
export function boxToWorld<T extends Placed>(gridPose: PlanarPose, box: T): T {
  const { x: vx, y: vy } = fromLocal({ x: 0, y: 0, yaw: gridPose.yaw }, { x: box.vx ?? 0, y: box.vy ?? 0 });
  return { ...box, ...fromLocal(gridPose, box), yaw: wrapAngle(box.yaw + gridPose.yaw), vx, vy };
}

export function boxToGrid<T extends Placed>(gridPose: PlanarPose, box: T): T {
  return boxToWorld({ ...toLocal(gridPose, { x: 0, y: 0 }), yaw: -gridPose.yaw }, box);
}

/** Tracks of the grid's plane, in the world, and numbered in their order. */
export function tracksInWorld(frames: Frame[], tracks: Omit<Track, 'id'>[], firstId = 1): Track[] {
  return tracks.map((track, i) => ({
    id: String(firstId + i),
    ...track,
    boxes: track.boxes.map((box) => boxToWorld(frames[nearestInTime(frames, box.time)].gridPose, box)),
  }));
}
