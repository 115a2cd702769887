import type { Pose } from '../geometry/pose';
import type { Camera } from './camera';
import type { Track } from './labels';
import type { Attribute } from './scheme';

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

/** How to read a cloud, where its file does not say. */
export interface CloudOptions {
  /** Of a `.bin` or `.npy`: their number, or their names. */
  columns?: number | string[];
  /** Of a `.bin`. */
  dtype?: 'float32' | 'float64';
  /** The field that holds each point's time, or false to use none. */
  pointTime?: string | false;
  /** Metres in the file's unit. */
  scale?: number;
  /** From the file's frame to the sensor's. */
  transform?: Pose;
}

/** Where a scan's points are. Plain JSON, since it is stored in projects and sent to workers. */
export interface ScanSource extends CloudOptions {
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

/** A further LiDAR of an agent. */
export interface Lidar {
  id: string;
  /** In the frame of the agent's first LiDAR, not in the one that the supplied poses follow. */
  mounting: Pose;
  /** With this LiDAR's own poses. In order of time; never empty. */
  scans: Scan[];
  timesFrom?: string;
}

export interface Agent {
  id: string;
  kind: 'vehicle' | 'roadside';
  body?: Body;
  /** It came without poses: they are the identity until a run has estimated them, in the frame of its first scan. */
  odometry?: true;
  /** Its first LiDAR's, whose frame is "the sensor's". In order of time; never empty. */
  scans: Scan[];
  /** What gave the scans' times, in words, where the layout leaves that open. */
  timesFrom?: string;
  /** The sensor in the frame that the supplied poses follow, where the user gave it. The scans' poses include it. */
  mounting?: Pose;
  /** Its first LiDAR's name, where it lists its LiDARs. */
  lidarId?: string;
  otherLidars?: Lidar[];
  /** Left out within a run, and in what version 0.1.0 stored: ask `camerasOf` for a project's. */
  cameras?: Camera[];
  /** Those of the recording's warnings about it for which a run is refused, unless it is forced. */
  refusals?: string[];
  /** Only within a run, on a further LiDAR: the number of the agent that it is on, and that one's body about it. */
  carrier?: { agent: number; body?: Body };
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
  /** How the file defines its attributes, if it does. */
  attributes?: Attribute[];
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
