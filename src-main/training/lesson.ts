import type { TrainingRequest } from '../../src-shared/api/training';
import { InputError } from '../../src-shared/errors';
import type { Agent } from '../../src-shared/model/recording';
import type { RunIndex } from '../../src-shared/model/run';
import type { Engine, Scene } from '../../src-worker/engine';
import type { Project } from '../project/project';
import { judgementOf, type Judgement } from './judgement';

/** One project as training sees it. Its labels are read once, so that the review may go on meanwhile. */
export interface Lesson extends Judgement {
  agents: Agent[];
  index: RunIndex;
  scene: Scene;
  warnings: string[];
}

export function lessonOf(project: Project, engine: Engine, set: TrainingRequest['labels']): Lesson {
  const { path, agents, index, displaced } = project;
  if (!index) throw new InputError(`${path}: has not been run yet.`);
  if (!index.settings.tracking)
    throw new InputError(`${path}: was run with tracking=false. Run it with tracking first.`);
  if (!project.recordingFound)
    throw new InputError(`${path}: its recording is not at ${project.recording.path}. Open it and locate that first.`);
  const judgement = judgementOf(project, index.frames, set);
  if (
    judgement.frames.every(
      ({ confirmed, guessed, negatives }) => confirmed.length + guessed.length + negatives.length === 0,
    )
  )
    throw new InputError(`${path}: has no ${set === 'reference' ? 'reference ' : ''}labels to learn from.`);
  const isReviewed = judgement.frames.some(({ confirmed, negatives }) => confirmed.length + negatives.length > 0);
  const warnings = [
    ...(isReviewed ? [] : ["nobody has reviewed its labels, so the model learns the method's mistakes too."]),
    ...(displaced ? [displaced] : []),
    ...(index.alarms ?? []),
  ].map((warning) => `${path}: ${warning}`);
  return { ...judgement, agents, index, scene: project.scene(engine), warnings };
}
