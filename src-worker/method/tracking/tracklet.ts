import { sum } from '../../../src-shared/statistics';
import { ramp, type Features } from '../scoring/features';
import { scoreOf } from '../scoring/scorer';
import type { FittedTrack } from './fit';
import { motionFeatures } from './motion-features';

/** What the frames about a track say of it, in sums that add up over its pieces. */
export interface Surroundings {
  /** Looks at places that it had left or not yet reached, and those that found something there. */
  looks: number;
  found: number;
  /** Its frames, and the sum of the shares of its box that other tracks cover in them. */
  frames: number;
  shared: number;
}

/** An object that was followed through a span, or a part of it. */
export interface MovingTracklet extends FittedTrack {
  surroundings: Surroundings;
  features: Features;
  score: number;
}

/** Fewer detections show no path. */
export const MIN_DETECTIONS = 3;

export function trackletOf(track: FittedTrack, pieces: Surroundings[]): MovingTracklet {
  const total = (key: keyof Surroundings): number => sum(pieces.map((piece) => piece[key]));
  const surroundings = {
    looks: total('looks'),
    found: total('found'),
    frames: total('frames'),
    shared: total('shared'),
  };
  const features: Features = {
    kind: 'moving',
    values: {
      ...motionFeatures(track),
      // With few looks, or none, a doubt remains.
      residue: ramp((surroundings.found + 2) / (surroundings.looks + 5), 0.05, 0.55),
      shared: ramp(surroundings.shared / surroundings.frames, 0.03, 0.35),
    },
  };
  return withFeatures({ ...track, surroundings }, features);
}

export function withFeatures(tracklet: Omit<MovingTracklet, 'features' | 'score'>, features: Features): MovingTracklet {
  return { ...tracklet, features, score: scoreOf(features) };
}
