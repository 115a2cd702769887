import { mean } from '../statistics';
import { precisionRecall, type Curve } from './average-precision';
import { boxErrors, byRange, byTime, partsBy, type BoxErrors, type Part, type Period } from './breakdown';
import { clearMot, TRACKING_DIGITS, type ClearMot } from './clear';
import { hota, type Hota } from './hota';
import { identityTruePositives } from './identity';
import { matchFrames, type Comparison, type Matching, type Scope } from './matching';
import { mistakesOf, type Mistake } from './mistakes';
import { ratio, scoreFrames, type Figure, type Score } from './score';
import { excusedBy, unseenOf, type Unseen, type Viewpoint } from './viewpoint';

export interface Tracking extends ClearMot, Hota {
  idf1: Figure;
  idp: Figure;
  idr: Figure;
}

export interface Detection extends BoxErrors {
  /** Whatever the class. */
  ap: Figure;
  /** The mean over the reference's classes, each found only by its own name. */
  map: Figure;
}

/** All that is measured in one scope. Plain JSON. */
export interface Evaluation {
  score: Score;
  tracking: Tracking;
  detection: Detection;
  curves: Curve[];
  byClass: (Part & { class: string; ap: Figure })[];
  byRange: ReturnType<typeof byRange>;
  byTime: Period[];
  mistakes: Mistake[];
  /** Only when one agent's tracker is judged. */
  unseen?: Unseen;
}

const apOf = (curves: Curve[] = []): Figure => ratio(mean(curves.map(({ ap }) => ap)), 1);

function identityFigures(idtp: number, { tp, fp, fn }: Score): Pick<Tracking, 'idf1' | 'idp' | 'idr'> {
  const share = (whole: number): Figure => ratio(idtp, whole, TRACKING_DIGITS);
  return { idf1: share(tp + (fp + fn) / 2), idp: share(tp + fp), idr: share(tp + fn) };
}

/** `onProgress` is told the share that is done, between steps of about equal length. */
export function evaluate(
  comparison: Comparison,
  scope: Scope,
  matching: Matching,
  viewpoint?: Viewpoint,
  onProgress?: (fraction: number) => void,
): Evaluation {
  const excused = viewpoint && excusedBy(viewpoint, comparison.reference);
  const frames = matchFrames({ ...comparison, excused }, scope, matching);
  onProgress?.(0.25);
  const idtp = identityTruePositives(frames);
  const score = scoreFrames(frames, idtp);
  const { figures, switches } = clearMot(frames);
  onProgress?.(0.5);
  const curves = precisionRecall(frames, () => '').get('') ?? [];
  const classCurves = precisionRecall(frames, ({ track }) => track.class);
  onProgress?.(0.75);
  const sensors = comparison.agents.filter(({ id }) => !viewpoint || id === viewpoint.agent);
  return {
    score,
    tracking: { ...figures, ...identityFigures(idtp, score), ...hota(frames) },
    detection: { ap: apOf(curves), map: apOf([...classCurves.values()].flat()), ...boxErrors(frames) },
    curves,
    byClass: [...partsBy(frames, ({ track }) => track.class)]
      .map(([name, part]) => ({ class: name, ...part, ap: apOf(classCurves.get(name)) }))
      .sort((a, b) => b.tp + b.fn - (a.tp + a.fn) || b.fp - a.fp),
    byRange: byRange(frames, sensors),
    byTime: byTime(frames),
    mistakes: mistakesOf(frames, switches),
    unseen: viewpoint && unseenOf(viewpoint, comparison, scope, frames),
  };
}
