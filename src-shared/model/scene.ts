import type { TimeRange } from '../edits/range';
import type { Size } from './classes';
import type { Point2 } from '../geometry/planar';
import type { Vector3 } from '../geometry/pose';
import type { BackgroundGrid, DynamicGrid, ObservationGrid } from '../grid/layers';
import type { GridWindow } from '../grid/window';
import type { Box } from './labels';
import type { Region } from './recording';
import type { SweepQueries } from './sweep';
import type { TrainingQueries } from './training';

export interface Bounds {
  minX: number;
  minY: number;
  maxX: number;
  maxY: number;
}

/** Returns, thinned unless they were asked for whole. */
export interface ScenePoints {
  /** What `xyz` is measured from, so that float32 is enough. */
  origin: Vector3;
  xyz: Float32Array;
  /** Index of each point's agent. */
  agent: Uint8Array;
  /** Above the ground, in steps of HEIGHT_STEP; 0 for the ground itself. */
  height: Uint8Array;
  /** Milliseconds from the instant that a point stands for to the one at which it was measured. */
  delay: Int16Array;
  /** Of points from several frames: seconds from the first of those to each point's. */
  elapsed?: Float32Array;
  /** From 0 to 255, and 0 for a point whose scan has none. Left out if no scan has any. */
  intensity?: Uint8Array;
}

/** Metres. */
export const HEIGHT_STEP = 0.025;

/** The static surroundings' heights in metres. NaN is unknown. */
export interface ElevationGrid {
  window: GridWindow;
  /** The ground's z in the world. */
  ground: Float32Array;
  /** The mean height above the ground of what stands in the cell; 0 if nothing does. */
  height: Float32Array;
  /** Of that height; NaN where no ray passed over it, so that `height` is only a lower limit. */
  variance: Float32Array;
  /** The highest return above the ground. */
  highest: Float32Array;
}

/** The occupied cells whose flow is known, with their velocities along the grid's axes. */
export type FlowGrid = Omit<DynamicGrid, 'masses'>;

/** A cluster's concave hull and its geometric centre, in the grid's plane. */
export interface Hull extends Point2 {
  /** Anticlockwise. */
  outline: Point2[];
  /** Of its lowest and highest return, in metres above the ground. */
  bottom: number;
  top: number;
}

/** What one frame's scans show of a box. */
export interface Support {
  /** Returns above the ground: in it, just outside it, and as many as a solid thing of its width would give. */
  inside: number;
  outside: number;
  expected: number;
  /** A few of those outside, in the box's own frame. */
  rim: Point2[];
  /** The share of its core through which rays passed. */
  crossed: number;
  /** Whether a sensor was near enough for a run to look for objects there. */
  near: boolean;
}

/** What can be asked of a finished run. Frames are indices; boxes, bounds and points are in the world. */
export interface SceneQueries extends SweepQueries, TrainingQueries {
  /**
   * The points of frames `first` to `last` within `bounds`, evenly thinned to `limit`. They are the cache's, one to a
   * voxel, or with `whole` all those of the scans' files.
   */
  points(query: { first: number; last: number; limit: number; bounds?: Bounds; whole?: boolean }): ScenePoints;
  /** The points within `margin` of each box at its time, in that box's own frame (x ahead, y left, z up). */
  pointsInBoxes(query: { boxes: Box[]; margin: number; limit: number }): ScenePoints;
  background(query: { window: GridWindow }): BackgroundGrid;
  /** Of all agents, or of the one with the given index. */
  observation(query: { frame: number; window: GridWindow; agent?: number }): ObservationGrid;
  /** Empty with `estimator=none`. */
  dynamics(query: { frame: number }): DynamicGrid;
  /** The clusters of dynamic cells in frames `first` to `last`, each boxed on its own. */
  clusters(query: { first: number; last: number }): Box[];
  /**
   * The box fitted to the points in and just around it, or to those `gathered` in all these boxes of its track. With
   * `keepSize` it is only moved and turned. What the scans do not show stays as it is, and so does a size that the
   * points put at less than `least`.
   */
  fitBox(query: { box: Box; keepSize: boolean; gathered?: Box[]; least?: Size }): Box;
  /**
   * The object in `box` followed for as long as it is seen: a box to a frame, `box` itself among them. What stands keeps
   * the pose of `box`, and no box is reversed. What is `parked` is held for as long as its place is occupied.
   */
  followBox(query: {
    box: Box;
    direction: 'forward' | 'backward' | 'both';
    range?: TimeRange;
    parked?: boolean;
  }): Box[];
  /** For each box, whether the agent's own observation at that time has an occupied cell in it. */
  visibility(query: { agent: number; boxes: Box[] }): boolean[];
  /** For each box, what the scans of its frame show of it. */
  support(query: { boxes: Box[] }): Support[];
  elevation(query: { window: GridWindow }): ElevationGrid;
  flow(query: { frame: number }): FlowGrid;
  hulls(query: { frame: number }): Hull[];
  /** Where the agents observed enough for labels to be trusted; empty if they did nowhere. */
  proposedRegion(query: Record<string, never>): Region;
}
