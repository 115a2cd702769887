import type { PlanarPose } from '../geometry/planar';
import type { GridWindow } from '../grid/window';
import type { Track } from './labels';
import type { Agent } from './recording';
import type { Settings } from './settings';

/** All that the method is told. The recording's name and its reference labels are not part of it. */
export interface RunInput {
  agents: Agent[];
  settings: Settings;
  /** Absolute path of the grid cache; made if missing. */
  cacheFolder: string;
}

export interface Frame {
  time: number;
  /** The scans nearest to this frame in time, by index. Every scan belongs to one frame. */
  scans: { agent: number; scan: number }[];
  /**
   * Grid to world. Cell (column, row) has its lower corner at (column, row) · cellSize in the grid's plane.
   * It changes from frame to frame where the first agent's supplied poses drift against the aligned map.
   */
  gridPose: PlanarPose;
}

/** How far alignment moved an agent's supplied poses, in metres and radians. */
export interface AgentOffset {
  agent: string;
  meanShift: number;
  maxShift: number;
  maxTurn: number;
}

/** What is needed to find a finished run's grids and points in the cache. Plain JSON. */
export interface RunIndex {
  settings: Settings;
  frames: Frame[];
  /** Per agent and scan: the sensor's aligned place in the grid's plane, and the turn added to its heading. */
  placements: PlanarPose[][];
  offsets: AgentOffset[];
  /** The cells that anything observed. */
  extent: GridWindow;
  /** Those of the run's warnings that put all its labels in doubt. */
  alarms?: string[];
  /** Each stage's folder in the cache; and under `recording` and `detector`, the keys of the files that the run read. */
  stages: Record<string, string>;
  /** Per agent: the scans whose files were missing or forbidden when the run began. None, if left out. */
  absent?: number[][];
}

export interface RunResult {
  index: RunIndex;
  tracks: Track[];
  /** Tracks that scored below the bar, best first. Their ids go on from those of `tracks`. */
  candidates: Track[];
  warnings: string[];
  /** The one agent of a recording without poses, on those that odometry found. Scenes must be given this one. */
  located?: Agent;
  /** Wall-clock seconds of each stage. */
  timings: Record<string, number>;
}

export interface Progress {
  /** In words, such as "Background map". */
  stage: string;
  /** Of the whole run, from 0 to 1, weighted so that it grows evenly with time. */
  fraction: number;
  /** Whether the pace of the stages before says nothing of this one's. */
  ownPace?: boolean;
}
