import { entryOf } from '../groups';
import type { Track } from '../model/labels';
import { sum } from '../statistics';
import { TRACKING_DIGITS } from './clear';
import { TrackPairs, type TrackPair } from './identity';
import type { MatchedFrame } from './matching';
import { heaviestPairs } from './pairing';
import { ratio, type Figure } from './score';

export interface Hota {
  hota: Figure;
  /** Its parts: detection accuracy and association accuracy. */
  deta: Figure;
  assa: Figure;
}

/** The similarities from which a pair counts: 0.05, 0.10, … 0.95. */
const ALPHAS = Array.from({ length: 19 }, (_, i) => (i + 1) / 20);

function boxCounts(frames: MatchedFrame[], side: 'truth' | 'found'): Map<Track, number> {
  const counts = new Map<Track, number>();
  for (const frame of frames) for (const { track } of frame[side]) counts.set(track, (counts.get(track) ?? 0) + 1);
  return counts;
}

/** How many boxes each two tracks might share: each similarity, as a share of those that compete with it. */
function possibleMatches(frames: MatchedFrame[]): TrackPairs {
  const pairs = new TrackPairs();
  for (const frame of frames) {
    const [ofTruth, ofFound] = [frame.truth.map(() => 0), frame.found.map(() => 0)];
    for (const { truth, found, similarity } of frame.candidates) {
      ofTruth[truth] += similarity;
      ofFound[found] += similarity;
    }
    for (const candidate of frame.candidates) {
      const { truth, found, similarity } = candidate;
      pairs.of(frame, candidate).total += similarity && similarity / (ofTruth[truth] + ofFound[found] - similarity);
    }
  }
  return pairs;
}

/** Higher order tracking accuracy (Luiten et al., 2021), with one pairing for all thresholds, as TrackEval has it. */
export function hota(frames: MatchedFrame[]): Hota {
  const [truths, founds] = [boxCounts(frames, 'truth'), boxCounts(frames, 'found')];
  const jaccard = ({ truthTrack, foundTrack }: TrackPair, shared: number): number =>
    shared / ((truths.get(truthTrack) ?? 0) + (founds.get(foundTrack) ?? 0) - shared);
  const possible = possibleMatches(frames);
  /** For each pair of tracks, its matches at each threshold. */
  const matches = new Map<TrackPair, Uint32Array>();
  for (const frame of frames) {
    const chosen = heaviestPairs(frame.candidates, (candidate) => {
      const pair = possible.of(frame, candidate);
      return jaccard(pair, pair.total) * candidate.similarity;
    });
    for (const candidate of chosen) {
      const counts = entryOf(matches, possible.of(frame, candidate), () => new Uint32Array(ALPHAS.length));
      for (let i = 0; i < ALPHAS.length && candidate.similarity >= ALPHAS[i] - 1e-12; i++) counts[i]++;
    }
  }
  const boxes = sum([...truths.values(), ...founds.values()]);
  const parts = ALPHAS.map((_, i) => {
    const tp = sum([...matches.values()].map((counts) => counts[i]));
    const associated = sum([...matches].map(([pair, counts]) => counts[i] * jaccard(pair, counts[i])));
    const [deta, assa] = [tp / (boxes - tp), associated / Math.max(1, tp)];
    return { hota: Math.sqrt(deta * assa), deta, assa };
  });
  const meanOf = (key: keyof Hota): Figure =>
    truths.size > 0 ? ratio(sum(parts.map((part) => part[key])), parts.length, TRACKING_DIGITS) : null;
  return { hota: meanOf('hota'), deta: meanOf('deta'), assa: meanOf('assa') };
}
