import type { Agent, ImportedLabels, Recording } from '../../src-shared/model/recording';

/** One recording that a layout has recognised, not yet read. */
export interface Found {
  name: string;
  /** What opens this recording and no other, where it has a folder or file of its own. */
  path?: string;
  /** Scans may be in any order. Reads no cloud and no labels. */
  agents(warnings: string[]): Promise<Agent[]>;
  /** Undefined where the recording has no labels. */
  reference?(recording: Recording): Promise<ImportedLabels | undefined>;
}

export interface Target {
  /** Absolute. */
  path: string;
  kind: 'file' | 'folder';
  /** What followed `#` in the path. */
  choice?: string;
}

export interface Layout {
  name: string;
  /** None if the target is not in this layout. A layout that is recognised but damaged throws. */
  find(target: Target): Promise<Found[]>;
}

/** Seconds between scans where a layout stores no times: the rate of nearly every spinning LiDAR. */
export const USUAL_PERIOD = 0.1;
