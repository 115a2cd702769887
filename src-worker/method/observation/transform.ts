import type { Vector3 } from '../../../src-shared/geometry/pose';
import type { Footprint } from '../../../src-shared/model/labels';
import type { Cloud } from '../../../src-shared/model/recording';
import { wasm } from '../../numeric/wasm';
import { Workspace } from '../../numeric/workspace';

/** The sensor's rotation at the scan's time, row-major, with its change per second and the sensor's velocity. */
export interface SweepMotion {
  rotation: number[];
  turnRate: number[];
  velocity: Vector3;
}

/** Points in the body, nearer than `minRange`, or further than `range` along the ground or upward, are left out. */
export interface PointMask {
  body: Footprint;
  minRange: number;
  range: number;
}

const [LEVELLED, SOURCES] = [new Workspace(Float32Array), new Workspace(Int32Array)];

/** The points that pass the mask, along the world's axes, with their numbers in the cloud. Valid until the next call. */
export function transformPoints(
  { count, xyz, timeOffsets }: Cloud,
  { rotation, turnRate, velocity }: SweepMotion,
  { body, minRange, range }: PointMask,
): { xyz: Float32Array; sources: Int32Array } {
  const columnsOf = (matrix: number[]): number[] =>
    [0, 1, 2].flatMap((k) => [matrix[k], matrix[3 + k], matrix[6 + k], 0]);
  wasm.begin();
  const motion = wasm.put(new Float32Array([...columnsOf(rotation), ...columnsOf(turnRate), ...velocity, 0]));
  const [points, times] = [wasm.putPoints(xyz, count), timeOffsets ? wasm.put(timeOffsets) : 0];
  const [levelled, sources] = [wasm.kernels.reserve(12 * count), wasm.kernels.reserve(4 * count)];
  const masked = [body.x, body.y, Math.cos(body.yaw), Math.sin(body.yaw), body.length / 2, body.width / 2] as const;
  const kept = wasm.kernels.transformPoints(
    points,
    times,
    count,
    motion,
    ...masked,
    minRange,
    range,
    levelled,
    sources,
  );
  return { xyz: wasm.take(levelled, LEVELLED.take(3 * kept)), sources: wasm.take(sources, SOURCES.take(kept)) };
}
