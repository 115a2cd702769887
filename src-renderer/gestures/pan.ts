import type { Review } from '../state/review.svelte';
import { drag } from './drag';

export function pan(review: Review, start: PointerEvent, click?: () => void): void {
  const { viewport } = review;
  const { centre } = viewport;
  let last = start;
  drag(start, {
    move(event) {
      // Step by step, since the wheel may change the scale on the way.
      const [dx, dy] = [event.clientX - last.clientX, event.clientY - last.clientY];
      viewport.centre = { x: viewport.centre.x - dx / viewport.scale, y: viewport.centre.y + dy / viewport.scale };
      [last, review.following] = [event, undefined];
    },
    click,
    cancel: () => (viewport.centre = centre),
  });
}
