import { boxAt } from '../../src-shared/edits/boxes';
import type { Box, Track } from '../../src-shared/model/labels';
import type { Viewport } from './viewport.svelte';

export interface BoxInView {
  track: Track;
  box: Box;
}

/** The part of a review that says what is in view. */
interface View {
  tracks: ReadonlyMap<string, Track>;
  draft?: Track;
  playhead: { time: number };
  viewport: Pick<Viewport, 'shows'>;
}

/** The tracks that have a box in view, with it; large ones first, so that small ones can be clicked on top of them. */
export function boxesInView(review: View, tracks = review.tracks): BoxInView[] {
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
