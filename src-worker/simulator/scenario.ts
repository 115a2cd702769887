import type { PlanarPose } from '../../src-shared/geometry/planar';
import type { Vector3 } from '../../src-shared/geometry/pose';
import type { CLASSES, Footprint } from '../../src-shared/model/labels';

/** A piecewise linear function through these points, in order; level before the first and after the last. */
export type Profile = [at: number, value: number][];

/** The ground's height is the sum of both profiles. Flat if they are left out. */
export interface Ground {
  alongX?: Profile;
  alongY?: Profile;
}

// prettier-ignore
export type FurnitureKind =
  | 'lamp-post' | 'sign' | 'bollard' | 'cone' | 'bin' | 'litter-bin' | 'ticket-machine' | 'cabinet' | 'bench'
  | 'skip' | 'container' | 'shelter' | 'barrier' | 'fence' | 'wall'
  | 'bush' | 'trimmed-hedge' | 'ragged-hedge' | 'young-tree' | 'street-tree';

/** A vehicle and its trailer, like the sections of a tram, bend along the path but are labelled with one box. */
// prettier-ignore
export type VehicleBody =
  | 'saloon' | 'hatchback' | 'suv' | 'pick-up' | 'car-and-trailer' | 'panel-van'
  | 'box-truck' | 'flatbed' | 'articulated' | 'city-bus' | 'tram';

export type Body = VehicleBody | 'person' | 'rider';

/** What never moves and has no label. A tree's length and width are its crown's. */
export interface Scenery extends Footprint {
  kind: 'solid' | 'hedge' | 'tree' | FurnitureKind;
  height: number;
}

export interface Route {
  /** At least two points. Corners are rounded, and past its end the route goes straight on. */
  path: [x: number, y: number][];
  /** Metres per second: constant, or a profile over seconds from the start. */
  speed: number | Profile;
  /** The path returns to its first point and repeats. */
  loop?: boolean;
}

/** Something that gets a label. */
export interface RoadUser {
  id: string;
  class: (typeof CLASSES)[number];
  /** Usual for the class if left out. */
  size?: [length: number, width: number, height: number];
  /** A lifelike shape. If left out, a few plain blocks stand for the class. */
  body?: Body;
  place: Route | PlanarPose;
}

/** A spinning LiDAR. Each scan is taken in one instant. */
export interface Lidar {
  beams: number;
  /** Rays of each beam in a turn. */
  columns: number;
  /** Degrees. Beams lie closest together at `densest`, and are evenly spaced without it. */
  elevation: { lowest: number; densest?: number; highest: number };
  range: number;
  /** Standard deviation of a range, in metres. */
  noise: number;
  /** Scans per second. */
  rate: number;
}

/** It hangs just below its agent's LiDAR, and takes a picture with each scan. Radians; a positive pitch looks down. */
export interface SimulatedCamera {
  id: string;
  fieldOfView: number;
  yaw?: number;
  pitch?: number;
}

export interface SimulatedAgent {
  /** With no `mast`, the id of the road user that carries the LiDAR on its roof. */
  id: string;
  mast?: PlanarPose & { height: number };
  /** Changes to the usual one. */
  lidar?: Partial<Lidar>;
  cameras?: SimulatedCamera[];
  /** Seconds from the start to the first scan. */
  phase?: number;
  /** No scans are recorded between these times. */
  gaps?: [from: number, to: number][];
  /** Added to the poses that are written: a constant error, and one that grows by this much each second. */
  poseOffset?: PlanarPose;
  poseDrift?: PlanarPose;
}

/** A scene as plain data. Seconds, metres and radians. */
export interface Scenario {
  name: string;
  duration: number;
  seed?: number;
  /** Added to all times and to all coordinates that are written, to imitate epoch times and UTM. */
  epoch?: number;
  origin?: Vector3;
  ground?: Ground;
  scenery?: Scenery[];
  roadUsers: RoadUser[];
  agents: SimulatedAgent[];
  /** Labels count within this distance of an agent; 40 if left out. */
  regionRange?: number;
}
