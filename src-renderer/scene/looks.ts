import type { Box, Track } from '../../src-shared/model/labels';
import type { Review } from '../state/review.svelte';
import { classColour, rgb, type Rgb } from './palette';

/** How a box's line is drawn. The labels' own take their colour from their class. */
export type Look = 'plain' | 'static' | 'selected' | 'expected' | 'reference' | 'prediction' | 'cluster';

/** As --accent. */
const SELECTED = rgb(0x5cb3ff);

export function lookOf(review: Review, track: Track): Look {
  if (review.selection.includes(track.id)) return 'selected';
  if (review.set === 'reference') return 'reference';
  return track.motion === 'static' ? 'static' : 'plain';
}

export function colourOf(review: Review, track: Track): Rgb {
  return review.selection.includes(track.id) ? SELECTED : classColour(track.class, review.labels.scheme);
}

/** What goes before a track's name to say that it is unsure at this box, approved, accepted, or flagged. */
export function markOf(review: Review, track: Track, box?: Box): string {
  if (box?.unsure) return '? ';
  if (track.approval?.state === 'approved') return '✓✓ ';
  return track.accepted ? '✓ ' : review.flagsByTrack.has(track.id) ? '! ' : '';
}
