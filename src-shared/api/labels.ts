import type { Box } from '../model/labels';
import type { Region } from '../model/recording';
import type { Scheme } from '../model/scheme';
import type { PackedTrack } from './packed-track';

/**
 * `generated` is the latest run's, and so are the `candidates`, which scored below the bar; both are fixed.
 * `working` is what is reviewed and exported. `decided` holds copies of the candidates that a person has dismissed or
 * made tracks, and the places of dismissed flags that have no track.
 */
export const LABEL_SETS = ['generated', 'working', 'reference', 'predictions', 'candidates', 'decided'] as const;

/** Those that users know as labels, and may score. */
export const SHOWN_SETS = LABEL_SETS.filter((set) => set !== 'decided');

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
  /** The project has one region, one list of classes and one scheme, whatever the set. */
  region?: Region;
  classes?: string[];
  scheme?: Scheme;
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

/** What an undo or a redo did. */
export interface Travel {
  history: History;
  /** Absent if there was nothing to do. */
  patch?: Patch;
  /** The step was a run, so the scene is another now. */
  ofRun?: true;
}

export interface HistoryStep {
  id: number;
  description: string;
  /** ISO 8601. */
  at: string;
  /** Absent for a run, and for a step taken in a project of format 1. */
  author?: string;
  undone: boolean;
}

/** Where a step made a difference. */
export interface StepPlace {
  set: EditableSet;
  /** Ids of the first few tracks that it changed. */
  tracks: string[];
  box: Box;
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
  'labels/undo'(request: { revision: number }): Travel;
  'labels/redo'(request: { revision: number }): Travel;
  /** The earliest first, undone ones included. */
  'labels/steps'(): HistoryStep[];
  /** Null for a run, and for a step that changed no track. */
  'labels/stepPlace'(request: { step: number }): StepPlace | null;
  /** Undoes or redoes until `step` is the last one taken. Step 0 lies before the first. */
  'labels/travel'(request: { revision: number; step: number }): History;
}
