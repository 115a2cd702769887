import { distance } from '../geometry/planar';
import type { Track } from '../model/labels';
import { clamp } from '../statistics';
import { endOf, startOf } from './boxes';

/** Seen for this many seconds within this many metres of one place, an object is taken to be static. */
export const STANDING = { duration: 1, radius: 0.75 };
/** Metres by which two boxes that a person puts on the same spot may differ. */
const HAND = 0.25;

/** Whether the track has one pose, so that moving any of its boxes moves all. */
export const isFixed = ({ motion, motionOpen }: Track): boolean => motion === 'static' && !motionOpen;

/** With the motion that its boxes show, if that is still open. No box moves, as the next keyframe may say otherwise. */
export function withShownMotion(track: Track): Track {
  if (!track.motionOpen) return track;
  const seen = (endOf(track) - startOf(track)) / STANDING.duration;
  const radius = clamp(seen * STANDING.radius, HAND, STANDING.radius);
  return {
    ...track,
    motion: track.boxes.every((box) => distance(box, track.boxes[0]) < radius) ? 'static' : 'dynamic',
  };
}
