import { iou } from '../geometry/footprint';
import { distance } from '../geometry/planar';
import { sum } from '../statistics';
import { identityTruePositives } from './identity';
import {
  matchFrames,
  pairsOf,
  type Comparison,
  type MatchedFrame,
  type Matching,
  type Scope,
  type Sighting,
} from './matching';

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
  classAccuracy: Figure;
  headingAccuracy: Figure;
}

/** Data sets disagree on where a car becomes a van, and so on, so each of these counts as the other. */
const KIN = new Map([
  ['van', 'car'],
  ['bus', 'truck'],
  ['motorcycle', 'cyclist'],
]);
const groupOf = ({ track }: Sighting): string => KIN.get(track.class) ?? track.class;

/** The groups whose heading is judged, and the radians by which it may be off. */
const HEADED = ['car', 'truck'];
const HEADING_TOLERANCE = Math.PI / 6;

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
  let [named, vehicles, headed] = [0, 0, 0];
  for (const frame of frames) {
    for (const [labelled, predicted] of pairsOf(frame)) {
      const [truth, found] = [labelled.box, predicted.box];
      if (groupOf(labelled) === groupOf(predicted)) named++;
      if (HEADED.includes(groupOf(labelled))) {
        vehicles++;
        if (Math.cos(found.yaw - truth.yaw) > Math.cos(HEADING_TOLERANCE)) headed++;
      }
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
    classAccuracy: ratio(named, tp),
    headingAccuracy: ratio(headed, vehicles),
  };
}

/** The headline figures of both scopes. */
export function score(comparison: Comparison, matching?: Matching): Record<Scope, Score> {
  return {
    moving: scoreFrames(matchFrames(comparison, 'moving', matching)),
    all: scoreFrames(matchFrames(comparison, 'all', matching)),
  };
}
