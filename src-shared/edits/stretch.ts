/** Edits of the stretch of a track that lies in a range of frames. Marks and attributes stay with their frames. */
import { InputError } from '../errors';
import { distance } from '../geometry/planar';
import type { Box, Track } from '../model/labels';
import { bracket, nearestInTime } from '../timeline';
import { bareBox, boxBetween, bridge, endOf, expectedBox, heldAt, INSTANT, startOf, type Ticks } from './boxes';
import { correctBox } from './correct';
import { isFixed, STANDING } from './motion';
import { isWithin, type TimeRange } from './range';
import { fillGaps, withMotion } from './span';

/** The track with these boxes in place of its own at their times, and added elsewhere. Its keyframes stay. */
function overlaid(track: Track, boxes: Box[]): Track {
  const own = [...track.boxes];
  const added: Box[] = [];
  for (const box of boxes) {
    const i = nearestInTime(own, box.time);
    if (Math.abs(own[i].time - box.time) >= INSTANT) added.push(box);
    else if (!own[i].keyframe) own[i] = { ...own[i], ...box };
  }
  return { ...track, boxes: [...own, ...added].sort((a, b) => a.time - b.time) };
}

/** Undefined if no box is left. */
export function deleteWithin(track: Track, range: TimeRange): Track | undefined {
  const boxes = track.boxes.filter(({ time }) => !isWithin(range, time));
  return boxes.length > 0 ? { ...track, boxes } : undefined;
}

/** From the last keyframe before a time to the first after it; endless on a side that has none. */
export function betweenKeyframes({ boxes }: Track, time: number): TimeRange {
  return {
    start: boxes.findLast((box) => box.keyframe && box.time < time - INSTANT)?.time ?? -Infinity,
    end: boxes.find((box) => box.keyframe && box.time > time + INSTANT)?.time ?? Infinity,
  };
}

/** Straight lines between the keyframes in the range and the boxes at its ends, or beyond an end that lies in a gap. */
export function interpolateWithin(track: Track, range: TimeRange, frames: Ticks): Track {
  const { boxes } = track;
  const first = Math.max(
    0,
    boxes.findLastIndex(({ time }) => time < range.start + INSTANT),
  );
  const last = boxes.findIndex(({ time }) => time > range.end - INSTANT);
  const stretch = boxes.slice(first, last < 0 ? undefined : last + 1);
  const anchors = stretch.filter((box, i) => box.keyframe || i === 0 || i === stretch.length - 1);
  const gaps = stretch.slice(1).flatMap((box, i) => bridge(stretch[i], box, frames));
  const between = [...stretch.filter((box) => !anchors.includes(box)), ...gaps].map(({ time }) => {
    const [a, b] = bracket(anchors, time);
    return boxBetween(a, b, time);
  });
  if (between.length === 0) throw new InputError(`Track ${track.id} has no frames to interpolate here.`);
  return overlaid(track, between);
}

/**
 * The track at rest throughout the range, where it is at `time`, also in frames that it did not reach. The range's ends
 * become keyframes, and the boxes outside lead up to them.
 */
export function holdWithin(track: Track, range: TimeRange, time: number, frames: Ticks): Track {
  const place = expectedBox(track, Math.min(Math.max(time, startOf(track)), endOf(track)));
  const led = [range.start, range.end].reduce(
    (sofar, end) => correctBox(sofar, heldAt(place, expectedBox(sofar, end)), frames),
    track,
  );
  const within = { ...led, boxes: led.boxes.filter((box) => isWithin(range, box.time)) };
  const held = fillGaps(within, frames).boxes.map((box) => heldAt(place, box));
  if (within.boxes.length === led.boxes.length) return withMotion({ ...led, boxes: held }, 'static', time);
  const others = led.boxes.filter((box) => !isWithin(range, box.time));
  return { ...led, boxes: [...others, ...held].sort((a, b) => a.time - b.time) };
}

/**
 * The track with the boxes that were found by following `from`, which becomes a keyframe. Frames that they do not reach
 * stay as they were. A static track that turns out to move becomes dynamic.
 */
export function retracked(track: Track, from: Box, followed: Box[], frames: Ticks): Track {
  const anchored = correctBox(track, from, frames);
  if (!isFixed(track)) return overlaid(anchored, followed);
  const moves = followed.some((box) => distance(box, from) >= STANDING.radius);
  return moves
    ? overlaid({ ...anchored, motion: 'dynamic' }, followed)
    : overlaid(
        anchored,
        followed.map((box) => heldAt(from, { ...bareBox(from), time: box.time })),
      );
}

/** The track as one box, `place`, in just the frames of `occupied`. */
export function parkedAt(track: Track, place: Box, occupied: Ticks): Track {
  const range = { start: occupied[0].time, end: occupied[occupied.length - 1].time };
  const boxes = occupied.map(({ time }) => ({ ...bareBox(place), time }));
  const whole = overlaid(track, boxes).boxes.filter(({ time }) => isWithin(range, time));
  return withMotion({ ...track, boxes: whole.map((box) => heldAt(place, box)) }, 'static', range.start);
}
