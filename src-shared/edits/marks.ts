import type { Box, Note, Track } from '../model/labels';
import { bracket, nearestInTime } from '../timeline';
import { withAttributes } from './attributes';
import { boxAt, INSTANT } from './boxes';
import { isWithin, type TimeRange } from './range';

export const MARKS = ['unsure', 'ignore'] as const;
export type Mark = (typeof MARKS)[number];

/** Without a range, all of them. */
export function boxesIn({ boxes }: Track, range?: TimeRange): Box[] {
  return range ? boxes.filter(({ time }) => isWithin(range, time)) : boxes;
}

export function withMark(track: Track, mark: Mark, marked: boolean, range?: TimeRange): Track {
  const boxes = track.boxes.map((box) => {
    if (range && !isWithin(range, box.time)) return box;
    const { unsure, ignore, ...plain }: Box = { ...box, [mark]: marked };
    return { ...plain, ...(unsure && { unsure }), ...(ignore && { ignore }) };
  });
  return { ...track, boxes };
}

/** The stretches of the track that bear the mark. */
export function markedRanges({ boxes }: Track, mark: Mark): TimeRange[] {
  const ranges: TimeRange[] = [];
  boxes.forEach((box, i) => {
    if (!box[mark]) return;
    if (i > 0 && boxes[i - 1][mark]) ranges[ranges.length - 1].end = box.time;
    else ranges.push({ start: box.time, end: box.time });
  });
  return ranges;
}

export const openNotes = ({ notes = [] }: Track): Note[] => notes.filter(({ resolved }) => !resolved);

export function withNotes(track: Track, notes: Note[]): Track {
  const next = { ...track, notes: [...notes].sort((a, b) => a.time - b.time) };
  if (notes.length === 0) delete (next as Track).notes;
  return next;
}

const isPlain = ({ unsure, ignore, attributes }: Box): boolean => !unsure && !ignore && !attributes;

/**
 * The edited track with what was said of its frames before, so that no tool has to know of it. A new box takes the
 * attributes of the nearest, and a mark that lies on both sides of it, or on the whole track. The frames of tracks that it
 * has `absorbed` are not new.
 */
export function keepingMarks(former: Track, after: Track, absorbed: Track[] = []): Track {
  const gained = absorbed.flatMap(({ boxes }) => boxes.filter(({ time }) => !boxAt(former, time)));
  const before = { boxes: [...former.boxes, ...gained].sort((a, b) => a.time - b.time) };
  if (before.boxes.every(isPlain)) return after;
  const everywhere = MARKS.filter((mark) => before.boxes.every((box) => box[mark]));
  const boxes = after.boxes.map((box) => {
    const nearest = before.boxes[nearestInTime(before.boxes, box.time)];
    const [a, b] = Math.abs(nearest.time - box.time) < INSTANT ? [nearest, nearest] : bracket(before.boxes, box.time);
    const beyond = a === b && Math.abs(a.time - box.time) >= INSTANT;
    const marks = beyond ? everywhere : MARKS.filter((mark) => a[mark] && b[mark]);
    const { attributes } = nearest;
    return { ...Object.fromEntries(marks.map((mark) => [mark, true])), ...(attributes && { attributes }), ...box };
  });
  return { ...after, boxes };
}

/** Tracks that are about to be merged, each with the notes of all. An attribute on which they differ goes to their boxes. */
export function pooled(tracks: Track[]): Track[] {
  const notes = tracks.flatMap((track) => track.notes ?? []);
  const stated = tracks.flatMap(({ attributes = {} }) => Object.entries(attributes));
  const agreed = stated.filter(([name, value]) => stated.every((other) => other[0] !== name || other[1] === value));
  return tracks.map((track) => {
    if (stated.length === 0) return withNotes(track, notes);
    const attributes = Object.fromEntries(agreed);
    const boxes = track.boxes.map((box) => ({ ...box, attributes: { ...track.attributes, ...box.attributes } }));
    return withNotes({ ...track, attributes, boxes }, notes);
  });
}

/** The merged track, with what its boxes share as the track's again. */
export function settled(merged: Track): Track {
  return merged.attributes ? withAttributes(merged, new Map()) : merged;
}
