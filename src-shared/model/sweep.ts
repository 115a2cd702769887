import type { Pose } from '../geometry/pose';
import type { Box } from './labels';

/** One of an agent's scans, by index. */
export interface SweepIndex {
  agent: number;
  scan: number;
}

/**
 * Every point of a scan in its file's order, then those of the agent's further LiDARs, in the first LiDAR's frame.
 * Points with times of their own are placed as the sensor would have seen them at the scan's time.
 */
export interface Sweep {
  xyz: Float32Array;
  /** From 0 to 1; 0 where the file has none. */
  intensity: Float32Array;
}

/**
 * What a point in no box lies on. It is `unknown` beyond the run's range, and as a mirror image under the ground.
 * A `transient` one stands where the map has free space, so it was passing by.
 */
export const SURFACE = { unknown: 0, own: 1, ground: 2, structure: 3, transient: 4 } as const;

export interface LabelledSweep extends Sweep {
  /** Index of the box that each point belongs to, or -1. */
  box: Int32Array;
  surface: Uint8Array;
}

/** The rays of one sweep that meet a box. */
export interface BoxRays {
  /** That end in it. */
  points: number;
  /** The share that end before it, on something else. */
  hidden: number;
}

/** What exports ask about whole scans. The answer is null for a scan that the run skipped. */
export interface SweepQueries {
  sweep(query: SweepIndex): Sweep | null;
  /** The boxes are in the world, and grow by `margin` metres. Only with `transients` are any looked for. */
  labelledSweep(query: SweepIndex & { boxes: Box[]; margin: number; transients?: boolean }): LabelledSweep | null;
  /** `sensor` is the LiDAR's pose in the frame that the boxes are in. */
  boxRays(query: SweepIndex & { boxes: Box[]; sensor: Pose }): BoxRays[] | null;
}
