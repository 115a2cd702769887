import type { Counts } from '../metrics/score';
import type { DetectorCard } from '../model/detector';
import { counted } from '../wording';

/** The sets that a detector can learn from. */
export const TRAINING_SETS = ['working', 'reference'] as const;

export const MAX_STEPS = 1_000_000;

export interface TrainingRequest {
  projects: string[];
  /** The model file to write. */
  out: string;
  /** `working` if left out. */
  labels?: (typeof TRAINING_SETS)[number];
  /** As many as the labels call for, if left out. */
  steps?: number;
  /** Whether a file at `out` may be replaced. */
  replace?: boolean;
}

/** The mean loss of finding and boxing objects, over the steps since the point before. */
export interface LossPoint {
  step: number;
  loss: number;
}

export interface TrainingReport extends DetectorCard {
  path: string;
  /** The step from which a training that had been stopped went on; 0 for a new one. */
  resumedAt: number;
  warnings: string[];
}

export const errorsOf = ({ fp, fn }: Counts): number => fp + fn;

/** What a model learned from, and what a run will let it do: a sentence to a line. */
export function cardInWords({ classes, steps, check, trust }: DetectorCard): string[] {
  const learned = classes.map(({ name, tracks }) => `${name} ${tracks}`).join(', ');
  const lines = [`Trained for ${counted(steps, 'step')}. Tracks by class: ${learned}.`];
  if (!check) return [...lines, 'It was not checked, for lack of reviewed labels, so it only adds candidates.'];
  const [before, after] = [check.without, check.with].map(errorsOf);
  const held = `On ${counted(check.objects, 'object')} held out by ${check.by}`;
  if (after >= before)
    return [
      ...lines,
      `${held}, the method alone has ${counted(before, 'false or missed box', 'false or missed boxes')}, and the model does not clearly help.`,
      'It only adds candidates.',
    ];
  return [
    ...lines,
    `${held}, the model helps: false and missed boxes fall from ${before} to ${after}.`,
    trust.labels ? 'What it alone finds may become a label.' : 'What it alone finds stays a candidate.',
  ];
}
