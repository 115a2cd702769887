import type { Region } from '../model/recording';
import type { PackedTrack } from './packed-track';

/**
 * `generated` is the latest run's, and so are the `candidates`, which scored below the bar; both are fixed.
 * `working` is what is reviewed and exported.
 */
export const LABEL_SETS = ['generated', 'working', 'reference', 'predictions', 'candidates'] as const;

export type LabelSet = (typeof LABEL_SETS)[number];
export type EditableSet = Exclude<LabelSet, 'generated' | 'candidates'>;

/** What a change, or its undoing, does to the project. */
export interface Patch {
  set: EditableSet;
  description: string;
  /** Added, or put in place of the track with the same id. */
  put: PackedTrack[];
  /** Track ids. */
  remove: string[];
  /** The project has one region and one list of classes, whatever the set. */
  region?: Region;
  classes?: string[];
  /** What the same step does to other sets. */
  others?: SetPatch[];
}

export type SetPatch = Pick<Patch, 'set' | 'put' | 'remove'>;

/** One history serves all label sets. A later run is a step in it too. */
export interface History {
  /** Grows with every change, undo, redo and run. */
  revision: number;
  /** Descriptions of the steps that undo and redo would take. */
  undo?: string;
  redo?: string;
}

export interface TrackSpan {
  id: string;
  start: number;
  end: number;
  boxes: number;
}

export interface LabelRoutes {
  /** In order of start time. */
  'labels/outline'(request: { set: LabelSet }): TrackSpan[];
  /** Ids that the set no longer has are passed over. */
  'labels/tracks'(request: { set: LabelSet; ids: string[] }): PackedTrack[];
  /** Answers once the change is on disk. Fails with status 409 unless `revision` is the project's. */
  'labels/change'(request: { revision: number; patch: Patch }): History;
  /** `patch` is what was done, and absent if there was nothing to do. */
  'labels/undo'(request: { revision: number }): { history: History; patch?: Patch };
  'labels/redo'(request: { revision: number }): { history: History; patch?: Patch };
}
