import { correctBox } from '../../src-shared/edits/correct';
import type { Vector3 } from '../../src-shared/geometry/pose';
import type { Box } from '../../src-shared/model/labels';
import { correct } from '../review/actions';
import { input } from '../state/input.svelte';
import type { Review } from '../state/review.svelte';
import { drag } from './drag';
import { pulled, type Grip } from './grip';

/** Drags a box of the selected track by one grip. `locate` gives the pointer in that box's own frame, as it was. */
export function adjustBox(
  review: Review,
  box: Box,
  grip: Grip,
  start: PointerEvent,
  locate: (event: PointerEvent) => Vector3,
): void {
  const { track } = review;
  if (!track) return;
  review.playhead.pause();
  const from = locate(start);
  const target = (event: PointerEvent): Box => pulled(box, grip, from, locate(event));
  const verb = grip === 'body' ? 'Move' : grip === 'heading' ? 'Turn' : 'Resize';
  drag(start, {
    move: (event) => (review.draft = correctBox(track, target(event), review.frames, review.reach)),
    end: (event) => input.run(() => correct(review, track, target(event), verb)),
    click: () => review.playhead.goToTime(box.time),
    cancel: () => (review.draft = undefined),
  });
}
