import type { Pose } from '../geometry/pose';
import type { Track } from './labels';

/** Finite points in the sensor's frame, in metres. */
export interface Cloud {
  count: number;
  /** x, y, z of each point, interleaved. */
  xyz: Float32Array;
  /** As the file has it, where it does: up to 1, 255 or 65,535, by the sensor. */
  intensity?: Float32Array;
  /** Seconds from the scan's time to each point's, where the file has them. */
  timeOffsets?: Float32Array;
  /** SemanticKITTI class of each point, where the recording has them. */
  classes?: Uint16Array;
}

/** Where a scan's points are. Plain JSON, since it is stored in projects and sent to workers. */
export interface ScanSource {
  /** Absolute. */
  path: string;
  /** Absolute path of a SemanticKITTI `.label` file. */
  classes?: string;
  /** What only the format's reader understands, such as a message's place in a bag. */
  detail?: Record<string, string | number | boolean>;
}

export interface Scan {
  /** Seconds; may be epoch time. */
  time: number;
  /** Sensor to world at `time`, as supplied. */
  pose: Pose;
  source: ScanSource;
}

/** A vehicle's own box; centre and heading are in the sensor's frame. */
export interface Body {
  length: number;
  width: number;
  height: number;
  x: number;
  y: number;
  yaw: number;
}

export interface Agent {
  id: string;
  kind: 'vehicle' | 'roadside';
  body?: Body;
  /** It came without poses: they are the identity until a run has estimated them, in the frame of its first scan. */
  odometry?: true;
  /** In order of time; never empty. */
  scans: Scan[];
}

export interface Recording {
  name: string;
  /** Absolute path of the folder or file that was opened. */
  path: string;
  /** Name of the layout that it was recognised as. */
  layout: string;
  /** The first defines the world and the frames. */
  agents: Agent[];
  warnings: string[];
}

/** Moves with an agent. Azimuths are degrees from the sensor's x axis; all round if left out. */
export interface Sector {
  agent: string;
  range: number;
  azimuth?: [number, number];
}

export interface Polygon {
  polygon: [number, number][];
}

/** The union of its parts. No parts means everywhere. */
export type Region = (Sector | Polygon)[];

/** Labels read from a file, in the world frame. */
export interface ImportedLabels {
  format: string;
  tracks: Track[];
  region: Region;
  /** Boxes left out, counted by cause. */
  skipped: { reason: string; count: number }[];
  /** Times of the frames that the format records as labelled, and that hold no box. */
  emptyFrames?: number[];
  /** What was assumed in reading them: sentences that name the file. */
  warnings?: string[];
}
