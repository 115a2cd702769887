import { InputError } from '../errors';
import { distance } from '../geometry/planar';
import type { Box, Motion, Track } from '../model/labels';
import { firstAtOrAfter, nearestInTime } from '../timeline';
import { bridge, endOf, expectedBox, facing, INSTANT, startOf, type Ticks } from './boxes';

/** What lies before `time` keeps the id; the rest becomes track `id`. */
export function splitTrack(track: Track, time: number, id: string): [Track, Track] {
  const cut = firstAtOrAfter(track.boxes, time - INSTANT);
  if (cut === 0 || cut === track.boxes.length) {
    throw new InputError(`To split track ${track.id}, go to one of its frames after the first.`);
  }
  return [
    { ...track, boxes: track.boxes.slice(0, cut) },
    { ...track, id, boxes: track.boxes.slice(cut) },
  ];
}

/** Drops the boxes before or after `time`, keeping the one at it. */
export function trimTrack(track: Track, time: number, side: 'before' | 'after'): Track {
  const boxes = track.boxes.filter((box) =>
    side === 'before' ? box.time > time - INSTANT : box.time < time + INSTANT,
  );
  if (boxes.length === 0 || boxes.length === track.boxes.length) {
    const amount = boxes.length === 0 ? 'all its boxes' : 'no boxes';
    throw new InputError(`Track ${track.id} has ${amount} ${side} this frame, so nothing was trimmed.`);
  }
  return { ...track, boxes };
}

/** An interpolated box in every frame that the track skips. */
export function fillGaps(track: Track, frames: Ticks): Track {
  const boxes = track.boxes.flatMap((box, i) => (i === 0 ? [box] : [...bridge(track.boxes[i - 1], box, frames), box]));
  return { ...track, boxes };
}

function sizedLike({ length, width, height }: Box, box: Box): Box {
  return { ...box, length, width, height, z: box.z + (height - box.height) / 2 };
}

/** Adds those of the boxes that lie outside the track's time, at its size. */
export function extendTrack(track: Track, found: Box[], frames: Ticks): Track {
  const [first, last] = [track.boxes[0], track.boxes[track.boxes.length - 1]];
  const earlier = found.filter((box) => box.time < first.time - INSTANT).map((box) => sizedLike(first, box));
  const later = found.filter((box) => box.time > last.time + INSTANT).map((box) => sizedLike(last, box));
  const lead = earlier.length > 0 ? bridge(earlier[earlier.length - 1], first, frames) : [];
  const tail = later.length > 0 ? bridge(last, later[0], frames) : [];
  return { ...track, boxes: [...earlier, ...lead, ...track.boxes, ...tail, ...later] };
}

/**
 * One track from several. The one that a person corrected, or else the longest, gives its id, class and size, and its
 * boxes where several have one at a time; a keyframe always wins. Frames between them are interpolated.
 */
export function mergeTracks(tracks: Track[], frames: Ticks): Track {
  if (tracks.length < 2) throw new InputError('To merge, select two or more tracks with Shift.');
  const corrected = (track: Track): number => Number(track.boxes.some((box) => box.keyframe));
  const [main, ...others] = [...tracks].sort((a, b) => corrected(b) - corrected(a) || b.boxes.length - a.boxes.length);
  let boxes = [...main.boxes];
  for (const other of others) {
    const join = Math.min(Math.max(startOf(other), boxes[0].time), endOf(other));
    const { yaw } = boxes[nearestInTime(boxes, join)];
    const there = other.boxes[nearestInTime(other.boxes, join)];
    const backwards = facing(there, yaw) !== there;
    const added: Box[] = [];
    for (const own of other.boxes) {
      const i = nearestInTime(boxes, own.time);
      const box = sizedLike(boxes[i], backwards ? facing(own, own.yaw + Math.PI) : own);
      if (Math.abs(boxes[i].time - box.time) >= INSTANT) added.push(box);
      else if (box.keyframe && !boxes[i].keyframe) boxes[i] = box;
    }
    boxes = [...boxes, ...added].sort((a, b) => a.time - b.time);
  }
  const motion = tracks.some((track) => track.motion === 'dynamic') ? 'dynamic' : 'static';
  return fillGaps({ ...main, motion, boxes, accepted: tracks.every((track) => track.accepted) }, frames);
}

/** Seconds between two fragments of one object, and metres between where one leads and the other is, at most. */
const FRAGMENTS = { pause: 4, miss: 3, missPerSecond: 2 };

/** The track most likely to be the same object: one that lies on it, leads into it or goes on from it. */
export function likelyPartner(track: Track, tracks: Iterable<Track>): Track | undefined {
  let [best, least]: [Track | undefined, number] = [undefined, 1];
  for (const other of tracks) {
    const [join, part] = [Math.max(startOf(track), startOf(other)), Math.min(endOf(track), endOf(other))];
    if (other === track || join - part > FRAGMENTS.pause) continue;
    const miss = Math.max(...[join, part].map((time) => distance(expectedBox(track, time), expectedBox(other, time))));
    const cost = miss / (FRAGMENTS.miss + FRAGMENTS.missPerSecond * Math.max(0, join - part));
    if (cost < least) [best, least] = [other, cost];
  }
  return best;
}

/** A track that becomes static stands where it is at `time`, all its life. */
export function withMotion(track: Track, motion: Motion, time: number): Track {
  if (motion === 'dynamic' || track.motion === 'static') return { ...track, motion };
  const { x, y, z, yaw } = expectedBox(track, Math.min(Math.max(time, startOf(track)), endOf(track)));
  return { ...track, motion, boxes: track.boxes.map((box) => ({ ...box, x, y, z, yaw, vx: 0, vy: 0 })) };
}
