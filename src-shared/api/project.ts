import type { PlanarPose } from '../geometry/planar';
import type { GridWindow } from '../grid/window';
import type { Agent, Region, Scan } from '../model/recording';
import type { AgentOffset, Frame } from '../model/run';
import type { Rename, Scheme } from '../model/scheme';
import type { Settings } from '../model/settings';
import type { History, LabelSet } from './labels';

export const PROJECT_EXTENSION = '.gridtruth';

export interface RunInfo {
  /** Counts from 1. */
  id: number;
  /** ISO 8601. */
  finishedAt: string;
  /** Of Gridtruth. */
  version: string;
  settings: Settings;
  offsets: AgentOffset[];
  timings: Record<string, number>;
}

export interface ProjectInfo {
  path: string;
  name: string;
  /** Labels open without the recording; runs need it. */
  recording: {
    name: string;
    path: string;
    layout: string;
    found: boolean;
    /** Where the scans of the first agent that is not found were. */
    missing?: { path: string; kind: 'file' | 'folder' };
  };
  /** For the next run. */
  settings: Settings;
  /** The latest that has not been undone. */
  run?: RunInfo;
  /** About the recording, and from the latest run. */
  warnings: string[];
  /** Those of the warnings that put all the latest run's labels in doubt. */
  alarms: string[];
  /** The warning among them that reviewed tracks rest on times or poses that have changed since. */
  displaced?: string;
  classes: string[];
  renames: Rename[];
  scheme: Scheme;
  region: Region;
  trackCounts: Record<LabelSet, number>;
  history: History;
}

export interface AgentPath extends Omit<Agent, 'scans'> {
  scans: Omit<Scan, 'source'>[];
}

/** The large part of a project's description. It changes only with a run. */
export interface Timeline {
  agents: AgentPath[];
  /** As in RunIndex; absent before the first run. */
  run?: { frames: Frame[]; placements: PlanarPose[][]; extent: GridWindow };
}

export interface ProjectRoutes {
  /** Makes a project and opens it, without running. With no `path` it gets a free name in `projectsFolder`. */
  'project/create'(request: { recording: string; path?: string; agents?: string[] }): ProjectInfo;
  'project/open'(request: { path: string }): ProjectInfo;
  /** Cancels a run in progress. */
  'project/close'(): null;
  'project/timeline'(): Timeline;
  /** Points to where the recording, or an agent's scans, are now; refuses a different recording. */
  'project/relocate'(request: { recording: string }): ProjectInfo;
  'cache/size'(): { bytes: number };
  'cache/clear'(): { bytes: number };
}
