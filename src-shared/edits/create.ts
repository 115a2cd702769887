import { distance, fromLocal } from '../geometry/planar';
import { CLASS_FACTS, type ClassFacts, type ObjectClass, type Size } from '../model/classes';
import type { Box, Track } from '../model/labels';
import { agreeingWith, bareBox, heldAt, INSTANT } from './boxes';
import { STANDING } from './motion';

/** The first class, from small to large, that a footprint fits. */
export function classOfSize({ length, width }: Pick<Size, 'length' | 'width'>): ObjectClass {
  const fits = ([, { plausible }]: [string, ClassFacts]): boolean =>
    plausible !== undefined && length <= plausible.length[1] && width <= plausible.width[1];
  return (Object.entries(CLASS_FACTS).find(fits)?.[0] as ObjectClass | undefined) ?? 'other';
}

/** Puts ids that are numbers in their order. */
export const compareIds = (a: string, b: string): number => a.length - b.length || (a < b ? -1 : 1);

/** The smallest whole number above all the ids that are numbers. */
export function freeId(ids: Iterable<string>): string {
  let highest = 0;
  for (const id of ids) if (/^\d{1,15}$/.test(id)) highest = Math.max(highest, Number(id));
  return String(highest + 1);
}

/** The tracks, with new ids for those whose own are taken. */
export function underFreeIds(tracks: Track[], taken: string[]): Track[] {
  let next = Number(freeId([...taken, ...tracks.map(({ id }) => id)]));
  const used = new Set(taken);
  return tracks.map((track) => (used.has(track.id) ? { ...track, id: String(next++) } : track));
}

/** A track from a person's box, which is its keyframe, and the boxes found by following it. All point as it does. */
export function newTrack(id: string, className: string, drawn: Box, followed: Box[] = []): Track {
  const same = followed.find((box) => Math.abs(box.time - drawn.time) < INSTANT);
  const keyframe = { ...drawn, vx: same?.vx ?? drawn.vx, vy: same?.vy ?? drawn.vy, keyframe: true };
  if (followed.length === 0) return { id, class: className, motion: 'static', motionOpen: true, boxes: [keyframe] };
  const boxes = [...followed.filter((box) => box !== same), keyframe].sort((a, b) => a.time - b.time);
  const standing =
    boxes[boxes.length - 1].time - boxes[0].time >= STANDING.duration &&
    boxes.every((box) => distance(box, drawn) < STANDING.radius);
  return standing
    ? { id, class: className, motion: 'static', boxes: boxes.map((box) => heldAt(drawn, box)) }
    : { id, class: className, motion: 'dynamic', boxes: agreeingWith(boxes, boxes.indexOf(keyframe)) };
}

/** A static track from a person's box, in the frames in which its place is occupied. */
export function parkedTrack(id: string, className: string, drawn: Box, occupied: Box[]): Track {
  const { boxes } = newTrack(id, className, drawn, occupied);
  return { id, class: className, motion: 'static', boxes: boxes.map((box) => heldAt(drawn, box)) };
}

/** Metres between a track and its duplicate. */
const ELBOW_ROOM = 0.3;

/** A second object that keeps to the left of the first, as in a row of parked cars or a pair of walkers. */
export function duplicateTrack({ class: name, motion, motionOpen, boxes }: Track, id: string): Track {
  const beside = (box: Box): Box => ({ ...bareBox(box), ...fromLocal(box, { x: 0, y: box.width + ELBOW_ROOM }) });
  return { id, class: name, motion, ...(motionOpen && { motionOpen }), boxes: boxes.map(beside) };
}
