import { BAR } from './scorer';

/** Below this score a track is not worth a reviewer's look. */
const CANDIDATE = 0.03;
/** A reviewer is offered at most this many candidates for each label. */
const PER_LABEL = 2;

/** Parts scored tracks into the labels, in their order, and the candidates, the best first. */
export function selected<T extends { confidence: number }>(tracks: T[]): { labels: T[]; candidates: T[] } {
  const labels = tracks.filter(({ confidence }) => confidence >= BAR);
  const candidates = tracks
    .filter(({ confidence }) => confidence < BAR && confidence >= CANDIDATE)
    .sort((a, b) => b.confidence - a.confidence);
  return { labels, candidates: candidates.slice(0, PER_LABEL * Math.max(1, labels.length)) };
}
