import { boxAt } from '../../src-shared/edits/boxes';
import type { Box, Track } from '../../src-shared/model/labels';
import type { Look } from './BoxShape.svelte';
import type { Review } from '../state/review.svelte';

export interface BoxInView {
  track: Track;
  box: Box;
}

/** The tracks that have a box in view, with it; large ones first, so that small ones can be clicked on top of them. */
export function boxesInView(review: Review, tracks = review.tracks): BoxInView[] {
  const {
    viewport,
    playhead: { time },
  } = review;
  const draft = tracks === review.tracks ? review.draft : undefined;
  const found: BoxInView[] = [];
  for (const stored of tracks.values()) {
    const track = stored.id === draft?.id ? draft : stored;
    const box = boxAt(track, time);
    if (box && viewport.shows(box, box.length)) found.push({ track, box });
  }
  return found.sort((a, b) => b.track.boxes[0].length - a.track.boxes[0].length);
}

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
