import { distance } from '../geometry/planar';
import type { Box, Track } from '../model/labels';
import { agreeingWith, heldAt, INSTANT } from './boxes';

type Range = [least: number, most: number];

/** What each class can measure, in metres: wide enough that a size outside is worth a look. */
export const CLASS_SIZES: Record<string, { length: Range; width: Range; height: Range; usualHeight: number }> = {
  pedestrian: { length: [0.2, 1.3], width: [0.2, 1.3], height: [0.8, 2.3], usualHeight: 1.75 },
  cyclist: { length: [1, 2.6], width: [0.3, 1.2], height: [1, 2.3], usualHeight: 1.7 },
  motorcycle: { length: [1.3, 3], width: [0.4, 1.4], height: [0.9, 2.2], usualHeight: 1.5 },
  car: { length: [2.4, 5.8], width: [1.3, 2.4], height: [1, 2.2], usualHeight: 1.55 },
  van: { length: [3.6, 7.5], width: [1.5, 2.6], height: [1.5, 3.2], usualHeight: 2.2 },
  truck: { length: [4.5, 22], width: [1.7, 3.3], height: [1.8, 4.6], usualHeight: 3.2 },
  bus: { length: [6, 20], width: [2, 3.3], height: [2.3, 4.6], usualHeight: 3.2 },
};

/** The first class, from small to large, that a footprint fits. */
export function classOfSize(size: { length: number; width: number }): string {
  const fits = ([, { length, width }]: [string, (typeof CLASS_SIZES)[string]]): boolean =>
    size.length <= length[1] && size.width <= width[1];
  return Object.entries(CLASS_SIZES).find(fits)?.[0] ?? 'other';
}

/** Puts ids that are numbers in their order. */
export const compareIds = (a: string, b: string): number => a.length - b.length || (a < b ? -1 : 1);

/** The smallest whole number above all the ids that are numbers. */
export function freeId(ids: Iterable<string>): string {
  let highest = 0;
  for (const id of ids) if (/^\d{1,15}$/.test(id)) highest = Math.max(highest, Number(id));
  return String(highest + 1);
}

/** Seen for this many seconds within this many metres of one place, an object is taken to be static. */
export const STANDING = { duration: 1, radius: 0.75 };

/** A track from a person's box, which is its keyframe, and the boxes found by following it. All point as it does. */
export function newTrack(id: string, className: string, drawn: Box, followed: Box[] = []): Track {
  const same = followed.find((box) => Math.abs(box.time - drawn.time) < INSTANT);
  const keyframe = { ...drawn, vx: same?.vx ?? drawn.vx, vy: same?.vy ?? drawn.vy, keyframe: true };
  const boxes = [...followed.filter((box) => box !== same), keyframe].sort((a, b) => a.time - b.time);
  const standing =
    boxes[boxes.length - 1].time - boxes[0].time >= STANDING.duration &&
    boxes.every((box) => distance(box, drawn) < STANDING.radius);
  return standing
    ? { id, class: className, motion: 'static', boxes: boxes.map((box) => heldAt(drawn, box)) }
    : { id, class: className, motion: 'dynamic', boxes: agreeingWith(boxes, boxes.indexOf(keyframe)) };
}
