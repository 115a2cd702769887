import { InputError } from '../errors';
import { covers } from '../geometry/footprint';
import { distance } from '../geometry/planar';
import type { Box, Motion, Track } from '../model/labels';
import { clamp } from '../statistics';
import { bracket, firstAtOrAfter, nearestInTime } from '../timeline';
import { agreeingWith, bridge, endOf, expectedBox, facing, heldAt, INSTANT, startOf, type Ticks } from './boxes';
import { pooled, settled, withNotes } from './marks';
import { isFixed, STANDING } from './motion';

/** What lies before `time` keeps the id; the rest becomes track `id`. */
export function splitTrack(track: Track, time: number, id: string): [Track, Track] {
  const cut = firstAtOrAfter(track.boxes, time - INSTANT);
  if (cut === 0 || cut === track.boxes.length) {
    throw new InputError(`To split track ${track.id}, go to one of its frames after the first.`);
  }
  const notes = track.notes ?? [];
  const earlier = notes.filter((note) => note.time < time - INSTANT);
  return [
    withNotes({ ...track, boxes: track.boxes.slice(0, cut) }, earlier),
    withNotes({ ...track, id, boxes: track.boxes.slice(cut) }, notes.slice(earlier.length)),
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

/** Drops the boxes from `start` to `end`, but for those nearest to the `spared` times. */
export function cutStretch(track: Track, start: number, end: number, spared: number[] = []): Track {
  const indexAt = (time: number): number => nearestInTime(track.boxes, time);
  const [first, last, kept] = [indexAt(start), indexAt(end), new Set(spared.map(indexAt))];
  const boxes = track.boxes.filter((_, i) => i < first || i > last || kept.has(i));
  if (boxes.length === 0) throw new InputError(`Track ${track.id} has no other boxes, so nothing was trimmed.`);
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

/** The found boxes that go on from `end`, nearest first. A static track goes on in place, while its object stays. */
function goingOn(end: Box, found: Box[], fixed: boolean): Box[] {
  const sized = found.map((box) => sizedLike(end, box));
  if (!fixed) return agreeingWith([end, ...sized], 0).slice(1);
  const gone = sized.findIndex((box) => distance(box, end) >= STANDING.radius);
  return sized.slice(0, gone < 0 ? undefined : gone).map((box) => heldAt(end, box));
}

/** Adds those of the boxes that lie outside the track's time, at its size and pointing its way. */
export function extendTrack(track: Track, found: Box[], frames: Ticks): Track {
  const [first, last] = [track.boxes[0], track.boxes[track.boxes.length - 1]];
  const before = found.filter((box) => box.time < first.time - INSTANT).reverse();
  const after = found.filter((box) => box.time > last.time + INSTANT);
  const [earlier, later] = [goingOn(first, before, isFixed(track)).reverse(), goingOn(last, after, isFixed(track))];
  const lead = earlier.length > 0 ? bridge(earlier[earlier.length - 1], first, frames) : [];
  const tail = later.length > 0 ? bridge(last, later[0], frames) : [];
  return { ...track, boxes: [...earlier, ...lead, ...track.boxes, ...tail, ...later] };
}

/** Fills the track's gaps, and adds what `follow` finds beyond each end that is not the recording's. */
export async function extendFollowing(
  track: Track,
  frames: Ticks,
  follow: (query: { box: Box; direction: 'forward' | 'backward' }) => Promise<Box[]>,
): Promise<Track> {
  const { boxes } = track;
  const ends = await Promise.all([
    startOf(track) > frames[0].time ? follow({ box: boxes[0], direction: 'backward' }) : [],
    endOf(track) < frames[frames.length - 1].time ? follow({ box: boxes[boxes.length - 1], direction: 'forward' }) : [],
  ]);
  return extendTrack(fillGaps(track, frames), ends.flat(), frames);
}

/** Whether the time falls between two of the track's boxes that no frame separates, as another clock's times do. */
function between({ boxes }: Track, time: number, frames: Ticks): boolean {
  const [a, b] = bracket(boxes, time);
  return a !== b && bridge(a, b, frames).length === 0;
}

/** `main` with the boxes of `other` wherever it has none, and with its keyframes in place of plain boxes. */
function joined(main: Track, other: Track, frames: Ticks): Track {
  const boxes = [...main.boxes];
  const join = clamp(startOf(main), startOf(other), endOf(other));
  const there = other.boxes[nearestInTime(other.boxes, join)];
  const backwards = facing(there, boxes[nearestInTime(boxes, join)].yaw) !== there;
  const added: Box[] = [];
  for (const own of other.boxes) {
    const i = nearestInTime(boxes, own.time);
    const sized = sizedLike(boxes[i], backwards ? facing(own, own.yaw + Math.PI) : own);
    const box = isFixed(main) ? heldAt(boxes[i], sized) : sized;
    if (Math.abs(boxes[i].time - box.time) < INSTANT) {
      if (box.keyframe && !boxes[i].keyframe) boxes[i] = box;
    } else if (box.keyframe || !between(main, box.time, frames)) added.push(box);
  }
  return { ...main, boxes: [...boxes, ...added].sort((a, b) => a.time - b.time) };
}

/**
 * One track from several, with the id of the one that starts first. The one that a person corrected, or else the
 * longest, gives its class and size, and its boxes where several have one at a time; a keyframe always wins. Frames
 * between them are interpolated.
 */
export function mergeTracks(tracks: Track[], frames: Ticks): Track {
  if (tracks.length < 2) throw new InputError('To merge, select two or more tracks with Shift.');
  const corrected = (track: Track): number => Number(track.boxes.some((box) => box.keyframe));
  const ranked = pooled(tracks).sort((a, b) => corrected(b) - corrected(a) || b.boxes.length - a.boxes.length);
  const { id } = ranked.reduce((first, track) => (startOf(track) < startOf(first) ? track : first));
  const motion = tracks.some((track) => track.motion === 'dynamic') ? 'dynamic' : 'static';
  const accepted = tracks.every((track) => track.accepted);
  const main: Track = { ...ranked[0], id, motion, accepted };
  // A part that is said to move settles it; otherwise the merged boxes will tell.
  if (tracks.some((track) => track.motion === 'dynamic' && !track.motionOpen)) delete main.motionOpen;
  else if (tracks.some((track) => track.motionOpen)) main.motionOpen = true;
  const merged = ranked.slice(1).reduce((sum, other) => joined(sum, other, frames), main);
  return fillGaps(settled(merged), frames);
}

/** The boxes of the tracks that lie outside what they were merged into: signs that they are different objects. */
export function lostInMerging(tracks: Track[], merged: Track): Box[] {
  return tracks.flatMap(({ boxes }) => boxes.filter((box) => !covers(expectedBox(merged, box.time), box)));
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
  const said = { ...track, motion };
  delete said.motionOpen;
  if (motion === 'dynamic' || isFixed(track)) return said;
  const place = expectedBox(track, clamp(time, startOf(track), endOf(track)));
  return { ...said, boxes: track.boxes.map((box) => heldAt(place, box)) };
}
