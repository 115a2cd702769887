import { bareBox, boxBetween, INSTANT, MAX_GAP } from '../../src-shared/edits/boxes';
import { MAX_OFFSET } from '../../src-shared/metrics/matching';
import type { Box } from '../../src-shared/model/labels';
import { bracket, firstAtOrAfter, nearestInTime } from '../../src-shared/timeline';

/**
 * A track's boxes at the times of the frames, which may be on another clock. `period` is the usual step between its
 * own boxes. A gap longer than the window bridges stays a gap, so that an export holds what was reviewed.
 */
export function resample(boxes: Box[], frames: readonly { time: number }[], period: number): Box[] {
  const longestGap = Math.max(MAX_GAP, 1.5 * period || 0);
  const [start, end] = [boxes[0].time - MAX_OFFSET, boxes[boxes.length - 1].time + MAX_OFFSET];
  return frames.slice(firstAtOrAfter(frames, start), firstAtOrAfter(frames, end + INSTANT)).flatMap(({ time }) => {
    const nearest = boxes[nearestInTime(boxes, time)];
    const late = time - nearest.time;
    if (Math.abs(late) < INSTANT) return [{ ...nearest, time }];
    const { score, points, ignore, unsure, attributes } = nearest;
    const facts = { score, points, ignore, unsure, attributes };
    const [a, b, share] = bracket(boxes, time);
    if (a !== b && b.time - a.time <= longestGap) {
      const [vx, vy] = [a.vx + share * (b.vx - a.vx), a.vy + share * (b.vy - a.vy)];
      return [{ ...boxBetween(a, b, time), vx, vy, ...facts }];
    }
    // An end of the track goes to the one frame nearest to it.
    if (Math.abs(late) > MAX_OFFSET || frames[nearestInTime(frames, nearest.time)].time !== time) return [];
    const [x, y] = [nearest.x + late * nearest.vx, nearest.y + late * nearest.vy];
    return [{ ...bareBox(nearest), time, x, y, ...facts }];
  });
}
