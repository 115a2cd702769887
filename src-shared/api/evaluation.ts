import type { Evaluation } from '../metrics/evaluation';
import type { Matching, Scope } from '../metrics/matching';
import type { Progress } from '../model/run';
import type { LabelSet } from './labels';

export const SET_NAMES: Record<LabelSet, string> = {
  candidates: 'the candidates',
  decided: 'the candidates that were decided on',
  generated: 'the generated labels',
  working: "the project's labels",
  reference: 'the reference labels',
  predictions: 'the imported predictions',
};

export interface EvaluationRequest {
  predictions: LabelSet;
  reference: LabelSet;
  matching: Matching;
  /** Count only what this agent saw. */
  agent?: string;
  /** Pass over the project's region. */
  everywhere?: boolean;
  /** A name of the caller's choosing, by which it may follow or cancel the scoring. */
  ticket?: string;
}

/** Why there are no figures. */
export type Obstacle = 'no-reference' | 'different-times' | 'all-ignored' | 'empty-region' | 'nothing-seen';

export type EvaluationReply = { evaluation: Evaluation; warnings: string[] } | { obstacle: Obstacle; cause: string };

export interface ImportSummary {
  format: string;
  tracks: number;
  boxes: number;
  warnings: string[];
}

export interface EvaluationRoutes {
  'evaluation/figures'(request: EvaluationRequest & { scope: Scope }): EvaluationReply;
  /** The fraction is of the stage. Null unless that scoring is under way. */
  'evaluation/progress'(request: { ticket: string }): Progress | null;
  /** The scoring then fails with status 409. */
  'evaluation/cancel'(request: { ticket: string }): null;
  /** Puts a file's or a folder's labels in place of a set, as a step that can be undone. A null `frame` is the world. */
  'evaluation/import'(request: {
    set: 'working' | 'reference' | 'predictions';
    path: string;
    frame?: string | null;
  }): ImportSummary;
  /** Writes the HTML report. Where something is at `path`, it answers `exists` unless told to replace it. */
  'evaluation/report'(request: EvaluationRequest & { path: string; replace?: boolean }): { exists: boolean };
}
