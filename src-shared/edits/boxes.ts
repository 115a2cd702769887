import { distance, lerpAngle, toLocal, wrapAngle } from '../geometry/planar';
import type { Box, Track } from '../model/labels';
import { bracket, firstAtOrAfter, nearestInTime } from '../timeline';

/** Anything that has a time: the frames of a run, in order. */
export type Ticks = readonly { time: number }[];

/** Times closer than this are one instant, in seconds. Well above float64's step at epoch times. */
export const INSTANT = 1e-3;
/** As in scoring: the longest gap that is interpolated, and how far off a lone box may be, in seconds. */
export const MAX_GAP = 0.35;
const MAX_OFFSET = 0.05;

export const startOf = (track: Track): number => track.boxes[0].time;
export const endOf = (track: Track): number => track.boxes[track.boxes.length - 1].time;

/** Whether one is a copy of the other, as far as time and place tell. */
export const isSamePlace = (a: Box, b: Box): boolean => a.time === b.time && a.x === b.x && a.y === b.y;

/** The box with nothing that says how it came about. */
export function bareBox({ time, x, y, z, length, width, height, yaw, vx, vy }: Box): Box {
  return { time, x, y, z, length, width, height, yaw, vx, vy };
}

/** `box` at rest in the pose of `place`. */
export function heldAt({ x, y, z, yaw }: Box, box: Box): Box {
  return { ...box, x, y, z, yaw, vx: 0, vy: 0 };
}

/** On the straight line from `a` to `b`, turning by the shortest arc. */
export function boxBetween(a: Box, b: Box, time: number): Box {
  const span = b.time - a.time;
  const mix = (key: 'x' | 'y' | 'z' | 'length' | 'width' | 'height'): number =>
    a[key] + ((b[key] - a[key]) * (time - a.time)) / span;
  return {
    time,
    x: mix('x'),
    y: mix('y'),
    z: mix('z'),
    length: mix('length'),
    width: mix('width'),
    height: mix('height'),
    yaw: lerpAngle(a.yaw, b.yaw, (time - a.time) / span),
    vx: (b.x - a.x) / span,
    vy: (b.y - a.y) / span,
  };
}

/** Where the track is seen at `time`. Imported labels need not share the frames' clock. */
export function boxAt(track: Track, time: number): Box | undefined {
  if (time < startOf(track) - MAX_OFFSET || time > endOf(track) + MAX_OFFSET) return undefined;
  const nearest = track.boxes[nearestInTime(track.boxes, time)];
  if (Math.abs(nearest.time - time) < INSTANT) return nearest;
  const [a, b] = bracket(track.boxes, time);
  if (a !== b && b.time - a.time <= MAX_GAP) return { ...nearest, ...boxBetween(a, b, time), keyframe: false };
  return Math.abs(nearest.time - time) <= MAX_OFFSET ? { ...nearest, time } : undefined;
}

/** The best guess at any time: across a gap by interpolation, and past an end at that end's velocity. */
export function expectedBox(track: Track, time: number): Box {
  const seen = boxAt(track, time);
  if (seen) return seen;
  const [a, b] = bracket(track.boxes, time);
  if (a !== b) return boxBetween(a, b, time);
  if (track.motion === 'static') return { ...bareBox(a), time, vx: 0, vy: 0 };
  return { ...bareBox(a), time, x: a.x + a.vx * (time - a.time), y: a.y + a.vy * (time - a.time) };
}

/** The box that rests on the most returns; the middle one if none says. */
export function bestSeen({ boxes }: Track): Box {
  return boxes.reduce((best, box) => ((box.points ?? 0) > (best.points ?? 0) ? box : best), boxes[boxes.length >> 1]);
}

/** An interpolated box for each frame strictly between two boxes. */
export function bridge(a: Box, b: Box, frames: Ticks): Box[] {
  // A box on another clock stands for the frame next to it, which must not get a second one.
  return frames
    .slice(firstAtOrAfter(frames, a.time + MAX_OFFSET / 2), firstAtOrAfter(frames, b.time - MAX_OFFSET / 2))
    .map(({ time }) => boxBetween(a, b, time));
}

/** Whether the boxes run from one keyframe to the next with no motion of their own, as drawn ones do. */
export function isInterpolated(span: Box[]): boolean {
  const [first, last] = [span[0], span[span.length - 1]];
  if (!first.keyframe || !last.keyframe) return false;
  return span.every((box) => {
    const between = boxBetween(first, last, box.time);
    return distance(box, between) < 1e-3 && Math.abs(wrapAngle(box.yaw - between.yaw)) < 1e-3;
  });
}

/** The velocity that the positions around box `i` imply. */
export function slopeAt(boxes: Box[], i: number): { vx: number; vy: number } {
  const [a, b] = [boxes[Math.max(0, i - 1)], boxes[Math.min(boxes.length - 1, i + 1)]];
  const span = b.time - a.time;
  return span !== 0 ? { vx: (b.x - a.x) / span, vy: (b.y - a.y) / span } : { vx: 0, vy: 0 };
}

/** The same footprint, pointing whichever way is nearer to `yaw`. */
export function facing(box: Box, yaw: number): Box {
  return Math.abs(wrapAngle(box.yaw - yaw)) > Math.PI / 2 ? { ...box, yaw: wrapAngle(box.yaw + Math.PI) } : box;
}

/** The boxes, each turned round if need be so that none is reversed between it and box `i`. */
export function agreeingWith(boxes: Box[], i: number): Box[] {
  const turned = [...boxes];
  for (let k = i + 1; k < turned.length; k++) turned[k] = facing(turned[k], turned[k - 1].yaw);
  for (let k = i - 1; k >= 0; k--) turned[k] = facing(turned[k], turned[k + 1].yaw);
  return turned;
}

/** Metres that the boxes travel in the direction in which they point; negative if they go backwards. */
export function headway(boxes: Box[]): number {
  return boxes.reduce((sum, box, i) => sum + (i > 0 ? toLocal(boxes[i - 1], box).x : 0), 0);
}
