import { distance, wrapAngle } from '../geometry/planar';
import type { Box, Track } from '../model/labels';
import { nearestInTime } from '../timeline';
import { listed } from '../wording';
import { bestSeen, boxAt, type Ticks } from './boxes';
import { STANDING } from './motion';

/** Metres by which a tool may move a box, and the share of a size that it may take, without a word. */
const QUIET = { shift: 1, shrinkage: 0.1 };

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

const stands = ({ boxes }: Track): boolean => boxes.every((box) => distance(box, boxes[0]) < STANDING.radius);

/** What a person, who sees one frame, should know of a track's new path. Empty if it is much the same. */
export function shiftInWords(before: Track, after: Track, frames: Ticks): string {
  const shiftOf = (box: Box): number => distance(box, boxAt(before, box.time) ?? box);
  const furthest = after.boxes.reduce((most, box) => (shiftOf(box) > shiftOf(most) ? box : most));
  const [shift, frame] = [shiftOf(furthest), nearestInTime(frames, furthest.time) + 1];
  const words: string[] = [];
  if (stands(before) !== stands(after)) words.push(stands(after) ? 'It now stands still.' : 'It now moves.');
  if (shift >= QUIET.shift) words.push(`Boxes moved by up to ${shift.toFixed(1)} m, in frame ${frame}.`);
  return words.join(' ');
}

/** Rays can pass over or under a part of an object. Empty if the fit made the box little or no smaller. */
export function shrinkageInWords(before: Box, after: Box): string {
  const shrunk = (['length', 'width', 'height'] as const)
    .filter((key) => after[key] < (1 - QUIET.shrinkage) * before[key])
    .map((key) => `The ${key} shrank from ${before[key].toFixed(2)} to ${after[key].toFixed(2)} m.`);
  return shrunk.length > 0 ? `${shrunk.join(' ')} If part of the object is hidden, undo this.` : '';
}

/** What a fit was free to change, and left. Empty if there is nothing. */
export function keptInWords(before: Box, after: Box, keepSize: boolean): string {
  const free = keepSize ? (['yaw'] as const) : (['length', 'width', 'height', 'yaw'] as const);
  const kept = free.filter((key) => after[key] === before[key]).map((key) => (key === 'yaw' ? 'heading' : key));
  return kept.length > 0 ? `The points give no reason to change: ${listed(kept)}.` : '';
}
