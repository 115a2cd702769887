import type { Pose, Vector3 } from '../geometry/pose';
import type { AgentEntry, Manifest } from '../model/manifest';
import type { Agent } from '../model/recording';

export interface AgentPreview extends Pick<Agent, 'id' | 'kind'> {
  scans: number;
  /** Times of its first and last scan. */
  start: number;
  end: number;
  /** In the world, thinned. */
  trajectory: [x: number, y: number][];
}

/** What was understood of a recording, before any run. */
export interface RecordingPreview {
  name: string;
  path: string;
  layout: string;
  /** Seconds. */
  duration: number;
  agents: AgentPreview[];
  /** How many of its own labels were read and skipped, in a sentence. */
  reference?: string;
  /** Paths of the projects that have been made from it. */
  projects: string[];
  warnings: string[];
  /** Those of the warnings for which a run has to be forced. */
  refusals: string[];
}

/** One of the things that an ambiguous path could mean. */
export interface Choice {
  label: string;
  /** Opens that one. */
  path: string;
}

/** What an agent can be made of. */
export interface BagTopics {
  clouds: string[];
  poses: string[];
}

/** A recording.json in the form. Its paths are absolute. */
export interface Draft {
  /** Where it is or would be saved; absent if the user has yet to say. */
  file?: string;
  manifest: Manifest;
}

export interface OpenedDraft extends Draft {
  /** Whether it was read from `file`, rather than guessed. */
  saved?: boolean;
  /** The file's values that could not be used, and are left out; a sentence for each. */
  faults?: string[];
}

/** One scan in the world, less the overlay's origin. Points are x, y, z interleaved. */
export interface OverlayCloud {
  id: string;
  time: number;
  pose: Pose;
  /** Those that stand above their surroundings, and the ground. */
  raised: Float32Array;
  low: Float32Array;
  /** Why it has no points. */
  problem?: string;
}

export interface Overlay {
  origin: Vector3;
  time: number;
  agents: AgentPreview[];
  clouds: OverlayCloud[];
  warnings: string[];
}

export interface RecordingRoutes {
  'recording/preview'(request: { path: string }): RecordingPreview;
  /** Where a preview fails because the path holds several recordings or topics: what to ask. Else null. */
  'recording/choices'(request: { path: string }): { question: string; choices: Choice[] } | null;
  /** Stops reading large bags for any request, which then fails. */
  'recording/stop'(): null;
  /** The path's recording.json, or else a guess from the folders of scans and the bags that it holds. */
  'draft/open'(request: { path: string }): OpenedDraft;
  /** A guess from a folder of scans or a bag. */
  'draft/agent'(request: { scans: string }): AgentEntry;
  /** Null unless the path is a bag. */
  'draft/topics'(request: Pick<Draft, 'file'> & { scans: string }): BagTopics | null;
  /** Each agent's scan nearest to a time; `share`, from 0 to 1, runs through the time that all agents have in common. */
  'draft/overlay'(request: Draft & { share: number }): Overlay;
  /** `from` is the draft's own file, where it is saved as another. */
  'draft/save'(request: Required<Draft> & { from?: string }): null;
}
