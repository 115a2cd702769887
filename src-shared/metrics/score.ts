import { iou } from '../geometry/footprint';
import { distance } from '../geometry/planar';
import { sum } from '../statistics';
import { identityTruePositives } from './identity';
import { matchFrames, pairsOf, type Comparison, type MatchedFrame, type Matching, type Scope } from './matching';

/** A figure is null where it has no meaning, such as the precision of no predictions. */
export type Figure = number | null;

export interface Counts {
  tp: number;
  fp: number;
  fn: number;
}

export interface Rates extends Counts {
  precision: Figure;
  recall: Figure;
  f1: Figure;
}

export interface Score extends Rates {
  f1Iou50: Figure;
  idf1: Figure;
  /** Metres. */
  centreError: Figure;
  /** Metres per second. */
  velocityRmse: Figure;
}

/** Rounded as it is printed. */
export function ratio(part: number, whole: number, digits = 3): Figure {
  return whole && Number.isFinite(part) ? Number((part / whole).toFixed(digits)) : null;
}

export function ratesOf({ tp, fp, fn }: Counts): Rates {
  return { tp, fp, fn, precision: ratio(tp, tp + fp), recall: ratio(tp, tp + fn), f1: ratio(2 * tp, 2 * tp + fp + fn) };
}

export function countsOf(frames: MatchedFrame[]): Counts {
  const total = (key: 'pairs' | 'found' | 'truth'): number => sum(frames.map((frame) => frame[key].length));
  const tp = total('pairs');
  return { tp, fp: total('found') - tp, fn: total('truth') - tp };
}

export function scoreFrames(frames: MatchedFrame[], idtp = identityTruePositives(frames)): Score {
  const rates = ratesOf(countsOf(frames));
  const { tp, fp, fn } = rates;
  let [tight, distances, squaredSpeeds] = [0, 0, 0];
  for (const frame of frames) {
    for (const [{ box: truth }, { box: found }] of pairsOf(frame)) {
      if (iou(found, truth) >= 0.5) tight++;
      distances += distance(found, truth);
      squaredSpeeds += (found.vx - truth.vx) ** 2 + (found.vy - truth.vy) ** 2;
    }
  }
  return {
    ...rates,
    f1Iou50: ratio(2 * tight, 2 * tp + fp + fn),
    idf1: ratio(2 * idtp, 2 * tp + fp + fn),
    centreError: ratio(distances, tp),
    velocityRmse: ratio(Math.sqrt(squaredSpeeds * tp), tp),
  };
}

/** The headline figures of both scopes. */
export function score(comparison: Comparison, matching?: Matching): Record<Scope, Score> {
  return {
    moving: scoreFrames(matchFrames(comparison, 'moving', matching)),
    all: scoreFrames(matchFrames(comparison, 'all', matching)),
  };
}
