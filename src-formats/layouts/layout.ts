import type { Camera } from '../../src-shared/model/camera';
import type { Agent, Body, ImportedLabels, Recording } from '../../src-shared/model/recording';
import { counted } from '../../src-shared/wording';
import { kindOf } from '../files';

/** One recording that a layout has recognised, not yet read. */
export interface Found {
  name: string;
  /** Where it is more exact than the layout's name. */
  layout?: string;
  /** What else may follow `#` in its path, such as a bag's topics. */
  options?: string[];
  /** Scans may be in any order. Reads no labels, and at most a few clouds. */
  agents(warnings: string[]): Promise<Agent[]>;
  /** Of one of those agents, with its scans in order, unless `agents` gave them. */
  cameras?(agent: Agent, warnings: string[]): Promise<Camera[]>;
  /** Undefined where the recording has no labels. */
  reference?(recording: Recording): Promise<ImportedLabels | undefined>;
}

export interface Target {
  /** Absolute. */
  path: string;
  kind: 'file' | 'folder';
  /** What followed `#` in the path. */
  choices: string[];
}

export interface Layout {
  name: string;
  /** It can be opened at a file, and not only at a folder. */
  opensFiles?: boolean;
  /** Whether a folder is in this layout, where `find` would take long to say. */
  glance?(folder: string): Promise<boolean>;
  /** None if the target is not in this layout. A layout that is recognised but damaged throws. */
  find(target: Target): Promise<Found[]>;
}

/** Seconds between scans where a layout stores no times: the rate of nearly every spinning LiDAR. */
export const USUAL_PERIOD = 0.1;

/** For a data set that does not give its car's size: a large saloon with the LiDAR over its middle. */
export const SALOON: Body = { length: 4.9, width: 1.9, height: 1.6, x: 0, y: 0, yaw: 0 };

/** Of the scans that an index lists, those that were downloaded. */
export async function onDisk<T>(listed: T[], pathOf: (scan: T) => string, warnings: string[]): Promise<T[]> {
  const kinds = await Promise.all(listed.map((scan) => kindOf(pathOf(scan))));
  const missing = listed.filter((_, i) => !kinds[i]);
  if (missing.length)
    warnings.push(`${pathOf(missing[0])}: is listed but missing; left out ${counted(missing.length, 'such scan')}`);
  return listed.filter((_, i) => kinds[i]);
}
