import { distance, fromLocal, toLocal, wrapAngle } from '../geometry/planar';
import type { Box, Track } from '../model/labels';
import { clamp } from '../statistics';
import { firstAtOrAfter, nearestInTime } from '../timeline';
import {
  agreeingWith,
  boxAt,
  boxBetween,
  bridge,
  expectedBox,
  INSTANT,
  isInterpolated,
  slopeAt,
  type Ticks,
} from './boxes';
import { isFixed, withShownMotion } from './motion';

/** How far a correction reaches along measured motion, in seconds: about as long as a tracker's error lasts. */
export const REACH = 2;
/** Metres. */
export const MIN_SIZE = 0.1;

/** `all` moves the whole track with the box; a static track always moves as one. */
export type Reach = 'neighbours' | 'all';

function withKeyframe(boxes: Box[], i: number): Box[] {
  return boxes.map((box, k) => (k === i ? { ...box, keyframe: true } : box));
}

export function withoutKeyframe(box: Box): Box {
  const free = { ...box };
  delete free.keyframe;
  return free;
}

const hasBoxAt = ({ boxes }: Track, time: number): boolean =>
  Math.abs(boxes[nearestInTime(boxes, time)].time - time) < INSTANT;

/** The boxes with one at `time`. A new one is a keyframe, joined to the others by interpolation. */
function reaching(track: Track, time: number, frames: Ticks): Box[] {
  const { boxes } = track;
  if (hasBoxAt(track, time)) return boxes;
  const next = firstAtOrAfter(boxes, time);
  const [earlier, later] = [boxes.slice(0, next), boxes.slice(next)];
  const added = { ...expectedBox(track, time), time, keyframe: true };
  if (boxAt(track, time)) return [...earlier, added, ...later];
  return [
    ...earlier,
    ...(next > 0 ? bridge(boxes[next - 1], added, frames) : []),
    added,
    ...(later.length > 0 ? bridge(added, later[0], frames) : []),
    ...later,
  ];
}

/** Gives every box the sizes that `target` changes. A side that stays put in `from` stays put in all. */
function resized(boxes: Box[], from: Box, target: Box): Box[] {
  const changed = (['length', 'width', 'height'] as const).filter((size) => target[size] !== from[size]);
  if (changed.length === 0) return boxes;
  const sizes = Object.fromEntries(changed.map((size) => [size, Math.max(MIN_SIZE, target[size])]));
  const explained = (shift: number, size: 'length' | 'width' | 'height'): number => {
    const most = Math.abs(target[size] - from[size]) / 2;
    return clamp(shift, -most, most);
  };
  const moved = toLocal(from, target);
  const shift = { x: explained(moved.x, 'length'), y: explained(moved.y, 'width') };
  const lift = explained(target.z - from.z, 'height');
  return boxes.map((box) => ({ ...box, ...sizes, ...fromLocal(box, shift), z: box.z + lift }));
}

/** Whether `target` is `from` with another size, and moved no more than pulling its sides does. */
function onlyResizes(from: Box, target: Box): boolean {
  const [box] = resized([from], from, target);
  return box !== from && distance(box, target) + Math.abs(box.z - target.z) + Math.abs(box.yaw - target.yaw) < 1e-6;
}

/** Index of the next keyframe from `i` in the given direction, or -1. */
function nextKeyframe(boxes: Box[], i: number, direction: 1 | -1): number {
  for (let k = i + direction; k >= 0 && k < boxes.length; k += direction) if (boxes[k].keyframe) return k;
  return -1;
}

function shifted(box: Box, from: Box, to: Box, share: number): Box {
  return {
    ...box,
    x: box.x + share * (to.x - from.x),
    y: box.y + share * (to.y - from.y),
    z: box.z + share * (to.z - from.z),
    yaw: wrapAngle(box.yaw + share * wrapAngle(to.yaw - from.yaw)),
  };
}

/**
 * Box `i` at the target's pose. Interpolated neighbours are interpolated anew. Measured ones keep their motion and take
 * a share of the correction that falls to nothing at the next keyframe, or within REACH. `measured` is their time span.
 */
function followed(boxes: Box[], i: number, target: Box, measured: [number, number]): Box[] {
  const placed = { ...boxes[i], x: target.x, y: target.y, z: target.z, yaw: wrapAngle(target.yaw) };
  const result = boxes.map((box, k) => (k === i ? placed : box));
  const outside = Math.max(measured[0] - placed.time, placed.time - measured[1]);
  for (const direction of [-1, 1] as const) {
    const anchor = nextKeyframe(boxes, i, direction);
    const room = anchor < 0 ? Infinity : Math.abs(boxes[anchor].time - placed.time);
    if (anchor >= 0 && isInterpolated(boxes.slice(Math.min(i, anchor), Math.max(i, anchor) + 1))) {
      for (let k = i + direction; k !== anchor; k += direction) {
        const { x, y, z, yaw } = boxBetween(placed, boxes[anchor], boxes[k].time);
        result[k] = { ...boxes[k], x, y, z, yaw };
      }
      continue;
    }
    // A box placed past the end of the track says nothing against the boxes that were there.
    const reach = outside > INSTANT ? outside : Math.min(REACH, room);
    for (let k = i + direction; k >= 0 && k < boxes.length; k += direction) {
      const share = 1 - Math.abs(boxes[k].time - placed.time) / reach;
      if (share <= 0) break;
      result[k] = shifted(boxes[k], boxes[i], placed, share);
    }
  }
  return result;
}

/** Velocities change by as much as the positions' slopes did. */
export function withVelocities(before: Box[], after: Box[]): Box[] {
  return after.map((box, i) => {
    const [was, is] = [slopeAt(before, i), slopeAt(after, i)];
    if (was.vx === is.vx && was.vy === is.vy) return box;
    return { ...box, vx: box.vx + is.vx - was.vx, vy: box.vy + is.vy - was.vy };
  });
}

/**
 * The track through `target`, which becomes a keyframe. Its size becomes the track's. At a time that the track does not
 * reach, it is extended there by interpolation: this is how a reference track is drawn, keyframe by keyframe.
 * A new size alone says nothing of where the object is at such a time, and adds no box.
 */
export function correctBox(track: Track, target: Box, frames: Ticks, reach: Reach = 'neighbours'): Track {
  const expected = expectedBox(track, target.time);
  if (!hasBoxAt(track, target.time) && onlyResizes(expected, target)) {
    return { ...track, boxes: resized(track.boxes, expected, target) };
  }
  const reached = reaching(track, target.time, frames);
  const i = nearestInTime(reached, target.time);
  const boxes = withKeyframe(resized(reached, reached[i], target), i);
  if (isFixed(track) || reach === 'all') {
    // In each box's own frame, so that a track that sits too far forward is mended round a bend too.
    const shift = toLocal(boxes[i], target);
    const [lift, turn] = [target.z - boxes[i].z, target.yaw - boxes[i].yaw];
    const moved = (box: Box): Box => ({
      ...box,
      ...fromLocal(box, shift),
      z: box.z + lift,
      yaw: wrapAngle(box.yaw + turn),
    });
    return { ...track, boxes: boxes.map(moved) };
  }
  const measured: [number, number] = [track.boxes[0].time, track.boxes[track.boxes.length - 1].time];
  return withShownMotion({ ...track, boxes: withVelocities(boxes, followed(boxes, i, target, measured)) });
}

/** Turns the box at `time` round, and all others to agree with it; so it also mends a track that flips midway. */
export function flipHeading(track: Track, time: number): Track {
  const boxes = [...track.boxes];
  const i = nearestInTime(boxes, time);
  boxes[i] = { ...boxes[i], yaw: wrapAngle(boxes[i].yaw + Math.PI) };
  return { ...track, boxes: agreeingWith(boxes, i) };
}

/** Frees the keyframe at `time`. Between two interpolated stretches, they become one. */
export function releaseKeyframe(track: Track, time: number): Track {
  const { boxes } = track;
  const i = nearestInTime(boxes, time);
  const [first, last] = [nextKeyframe(boxes, i, -1), nextKeyframe(boxes, i, 1)];
  const drawn =
    first >= 0 && last >= 0 && isInterpolated(boxes.slice(first, i + 1)) && isInterpolated(boxes.slice(i, last + 1));
  const released = boxes.map((box, k) => {
    const free = k === i ? withoutKeyframe(box) : box;
    if (!drawn || k <= first || k >= last) return free;
    return { ...free, ...boxBetween(boxes[first], boxes[last], box.time), vx: box.vx, vy: box.vy };
  });
  return { ...track, boxes: withVelocities(boxes, released) };
}
