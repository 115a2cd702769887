import type { DetectorCard } from '../model/detector';
import type { TrainingRequest } from './training';

/** The last part of a path, whichever system wrote it. */
export const fileOf = (path: string): string => path.replace(/^.*[\\/]/s, '');

/** Why there is no Python to train in, and what the user must run to get one. */
export interface MissingPython {
  cause: string;
  command: string;
}

/** The tracks that a project has to learn from. */
export interface TrainingStock {
  working: number;
  /** Those of them that a person accepted, corrected or drew. */
  reviewed: number;
  reference: number;
}

export interface DetectorRoutes {
  /** Refuses a file that is no sound model. */
  'detector/card'(request: { path: string }): DetectorCard;
  'training/python'(): { missing?: MissingPython };
  /** A free name for a model of the open project, which counts as chosen. */
  'training/propose'(): { out: string };
  'training/stock'(request: { project: string }): TrainingStock;
  /** Starts or resumes a training, unless it would replace a file without leave. */
  'training/start'(request: TrainingRequest): { exists?: string };
  /** Answers once it has stopped. */
  'training/cancel'(): null;
  /** Forgets a training that has ended, and deletes the checkpoint of one that was stopped. */
  'training/discard'(): null;
}
