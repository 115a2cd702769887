import type { TimeRange } from '../../src-shared/edits/range';
import type { Review } from '../state/review.svelte';

/** From the frame nearest to one time to that nearest to the other. */
export function rangeBetween({ frames, playhead }: Review, a: number, b: number): TimeRange {
  const [start, end] = [Math.min(a, b), Math.max(a, b)].map((time) => frames[playhead.frameAt(time)].time);
  return { start, end };
}

/** Puts one end of the range at this frame. The other stays if it can, and is otherwise the recording's. */
export function setRangeEnd(review: Review, side: 'start' | 'end'): void {
  const { range, frames, playhead } = review;
  const { time } = playhead;
  review.range =
    side === 'start'
      ? { start: time, end: range && range.end >= time ? range.end : frames[playhead.last].time }
      : { start: range && range.start <= time ? range.start : frames[0].time, end: time };
}

/** "frames 4–9", counted from 1 as the window does. */
export function framesInWords({ playhead }: Review, { start, end }: TimeRange): string {
  const [first, last] = [start, end].map((time) => playhead.frameAt(time) + 1);
  return first === last ? `frame ${first}` : `frames ${first}–${last}`;
}
