import { distance, wrapAngle } from '../geometry/planar';
import type { Box, Track } from '../model/labels';
import { nearestInTime } from '../timeline';
import { bestSeen, boxAt } from './boxes';

const marksOf = ({ ignore, unsure, keyframe, attributes }: Box): string =>
  JSON.stringify([Boolean(ignore), Boolean(unsure), Boolean(keyframe), attributes]);

/** The box that shows best what a step did to a track. Before it was made, and after it was deleted, there is none. */
export function mostChanged(before: Track | undefined, after: Track | undefined): Box | undefined {
  const track = after ?? before;
  if (!before || !after) return track && bestSeen(track);
  const known = new Set(before.notes?.map((note) => JSON.stringify(note)));
  const note = after.notes?.find((other) => !known.has(JSON.stringify(other)));
  if (note) return after.boxes[nearestInTime(after.boxes, note.time)];

  const changeAt = (box: Box): number => {
    const [was, is] = [boxAt(before, box.time), boxAt(after, box.time)];
    if (!was || !is) return 1;
    return distance(was, is) + Math.abs(wrapAngle(was.yaw - is.yaw)) + Number(marksOf(was) !== marksOf(is));
  };
  return [...after.boxes, ...before.boxes].reduce(
    (most, box) => (changeAt(box) > changeAt(most) ? box : most),
    bestSeen(after),
  );
}
