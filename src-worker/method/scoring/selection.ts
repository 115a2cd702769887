import type { Track } from '../../../src-shared/model/labels';

/** A false label costs a reviewer more than a true candidate does, so a label must be more than just likely. */
export const LABEL = 0.6;
/** Below this score a track is not worth a reviewer's look. */
const CANDIDATE = 0.03;
/** A reviewer is offered at most this many candidates for each label. */
const PER_LABEL = 2;

/** Parts scored tracks into the labels, in their order, and the candidates, the best first. */
export function selected<T extends { confidence: number }>(tracks: T[]): { labels: T[]; candidates: T[] } {
  const labels = tracks.filter(({ confidence }) => confidence >= LABEL);
  const candidates = tracks
    .filter(({ confidence }) => confidence < LABEL && confidence >= CANDIDATE)
    .sort((a, b) => b.confidence - a.confidence);
  return { labels, candidates: candidates.slice(0, PER_LABEL * Math.max(1, labels.length)) };
}

/** Those whose tracks last at least so many seconds. */
export function lasting<T extends { track: Pick<Track, 'boxes'> }>(scored: T[], seconds: number): T[] {
  return scored.filter(({ track: { boxes } }) => boxes[boxes.length - 1].time - boxes[0].time >= seconds);
}
