import type { Track } from '../../src-shared/model/labels';
import type { Review } from '../state/review.svelte';

/** Each look differs in its line as well as in its colour. */
export type Look =
  'plain' | 'static' | 'accepted' | 'flagged' | 'selected' | 'expected' | 'reference' | 'prediction' | 'cluster';

export function lookOf(review: Review, track: Track): Look {
  if (review.selection.includes(track.id)) return 'selected';
  if (track.accepted) return 'accepted';
  if (review.flagsByTrack.has(track.id)) return 'flagged';
  if (review.set === 'reference') return 'reference';
  return track.motion === 'static' ? 'static' : 'plain';
}

/** A sign that says what the colour says. */
export function markOf(review: Review, track: Track): string {
  return track.accepted ? '✓ ' : review.flagsByTrack.has(track.id) ? '! ' : '';
}
