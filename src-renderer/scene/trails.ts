import type { Box, Track } from '../../src-shared/model/labels';
import { firstAtOrAfter } from '../../src-shared/timeline';

/** Seconds. */
const TRAIL = 2;

/** The boxes that led up to this one. */
export const trailOf = ({ boxes }: Track, now: Box): Box[] => [
  ...boxes.slice(firstAtOrAfter(boxes, now.time - TRAIL), firstAtOrAfter(boxes, now.time)),
  now,
];
