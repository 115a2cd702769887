import { groupBy } from '../groups';
import type { Box, Track } from '../model/labels';
import { bareBox } from './boxes';
import { isWithin, type TimeRange } from './range';
import type { AskSupport } from './support';

/** Data sets differ in how many returns they ask of a box. */
export const LEAST_RETURNS = [1, 3, 10];
/** Frames in one request. */
const REQUEST = 10;

/** The returns in each box, but for keyframes, which are a person's word, and recording vehicles, which do not see themselves. */
export async function returnsIn(tracks: Track[], ask: AskSupport, range?: TimeRange): Promise<Map<Box, number>> {
  const boxes = tracks
    .flatMap(({ agent, boxes }) => (agent ? [] : boxes))
    .filter(({ time, keyframe }) => !keyframe && (!range || isWithin(range, time)));
  const byFrame = [...groupBy(boxes, ({ time }) => time).values()];
  const returns = new Map<Box, number>();
  for (let first = 0; first < byFrame.length; first += REQUEST) {
    const part = byFrame.slice(first, first + REQUEST).flat();
    (await ask(part.map(bareBox))).forEach(({ inside }, i) => returns.set(part[i], inside));
  }
  return returns;
}

/**
 * The track without the boxes that hold fewer returns than `least`: itself if it has none such, and undefined if it has
 * no others. The gaps are meant, so they are not flagged.
 */
export function withoutHidden(track: Track, returns: ReadonlyMap<Box, number>, least: number): Track | undefined {
  const boxes = track.boxes.filter((box) => (returns.get(box) ?? least) >= least);
  if (boxes.length === track.boxes.length) return track;
  const dismissedFlags = [...new Set([...(track.dismissedFlags ?? []), 'gap'])];
  return boxes.length > 0 ? { ...track, boxes, dismissedFlags } : undefined;
}
