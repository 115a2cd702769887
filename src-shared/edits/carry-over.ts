import { boxAt, endOf, startOf } from './boxes';
import { freeId } from './create';
import { iou, overlapArea } from '../geometry/footprint';
import { distance } from '../geometry/planar';
import { entryOf } from '../groups';
import type { Box, Track } from '../model/labels';
import type { Bounds } from '../model/scene';

/** The working set before a new run. */
export interface Review {
  /** Tracks that a person made, changed or accepted. They stay as they are. */
  kept: Track[];
  /** Generated tracks and candidates as they were before a person changed, accepted or deleted them. */
  replaced: Track[];
  /** Generated tracks that nobody has touched. They go, and their successors are welcome. */
  untouched: Track[];
}

/** Seconds: half a frame at 10 Hz, as frames shift when a run uses other agents. */
const TIME_SLACK = 0.051;
/** Boxes are of one object if this share of the smaller lies in the other, or their centres are this many metres apart. */
const SAME_OVERLAP = 0.3;
const SAME_DISTANCE = 0.5;
/** From this IoU, a box doubles a kept one whatever else is near. */
const DOUBLE_IOU = 0.5;
/** Tracks that agree for fewer boxes than this, and for under half their common time, merely pass each other. */
const SAME_BOXES = 10;
/** Seconds: less than this of a track, beyond what a person has dealt with, is only a ragged end. */
const SHORTEST_REST = 1;

/**
 * What a new run adds to the kept tracks: its own tracks, less the objects and stretches of time that a person has
 * dealt with, under ids that are free. A track that needs no change is returned as the same object.
 */
export function carryOver(generated: Track[], review: Review): Track[] {
  const kept = new Set(review.kept.map((track) => track.id));
  let nextId = Number(freeId([...kept, ...generated.map((track) => track.id)]));
  return generated.flatMap((track) =>
    unreviewedParts(track, review).map((part, index) =>
      index > 0 || kept.has(part.id) ? { ...part, id: String(nextId++) } : part,
    ),
  );
}

/** Whether most of the track lies on the others. */
export function isAmong(track: Track, others: Track[]): boolean {
  return notAmong([track], others).length === 0;
}

/** For a list of tracks and another track's boxes: the indices of each one's boxes that lie on these. */
const knownCover = new WeakMap<readonly Track[], WeakMap<Track['boxes'], [Track, number[]][]>>();

/**
 * The tracks that are not among the others. Each of the others is held against the same list only once, since a long
 * review asks again after every step.
 */
export function notAmong(tracks: readonly Track[], others: Track[]): Track[] {
  const known = entryOf(knownCover, tracks, () => new WeakMap());
  const coverBy = (other: Track): [Track, number[]][] =>
    tracks
      .filter((track) => canMeet(track, other))
      .map((track) => [track, matches(track, [other])[0]?.twins.flatMap((twin, i) => (twin ? i : [])) ?? []]);
  const covered = new Map<Track, Set<number>>();
  for (const other of others) {
    for (const [track, indices] of entryOf(known, other.boxes, () => coverBy(other))) {
      const own = entryOf(covered, track, () => new Set());
      for (const index of indices) own.add(index);
    }
  }
  return tracks.filter((track) => 2 * (covered.get(track)?.size ?? 0) <= track.boxes.length);
}

function unreviewedParts(track: Track, review: Review): Track[] {
  const [kept, replaced] = [matches(track, review.kept), matches(track, review.replaced)];
  if (kept.length + replaced.length === 0) return [track];
  const rivals = matches(track, review.untouched);

  const settled = track.boxes.map((box, index) => {
    const nearest = (among: Match[]): number =>
      Math.min(...among.map(({ twins }) => (twins[index] ? distance(box, twins[index]) : Infinity)));
    const doubles = kept.some(({ twins }) => twins[index] && iou(box, twins[index]) >= DOUBLE_IOU);
    // A deleted double or a reviewed neighbour must not take an untouched object with it.
    return doubles || Math.min(nearest(kept), nearest(replaced)) < nearest(rivals);
  });
  const settledCount = settled.filter(Boolean).length;
  if (settledCount === 0) return [track];
  const wasDeleted = kept.length === 0;
  if (wasDeleted && settledCount >= track.boxes.length / 2) return [];

  const reason = wasDeleted ? 'continues a track that was deleted' : `continues reviewed track ${kept[0].track.id}`;
  return stretches(track.boxes, (index) => !settled[index])
    .map((boxes) => ({ ...track, boxes, reasons: [...(track.reasons ?? []), reason] }))
    .filter((part) => endOf(part) - startOf(part) >= SHORTEST_REST - TIME_SLACK);
}

interface Match {
  track: Track;
  /** For each box of the new track, this track's box if it is of the same object. */
  twins: (Box | undefined)[];
}

function matches(track: Track, others: Track[]): Match[] {
  return others.flatMap((other) => {
    if (!canMeet(track, other)) return [];
    const concurrent = track.boxes.map((box) => boxAt(other, box.time));
    const twins = concurrent.map((box, index) => (box && isSameObject(box, track.boxes[index]) ? box : undefined));
    const [common, agreed] = [concurrent.filter(Boolean).length, twins.filter(Boolean).length];
    return agreed > 0 && agreed >= Math.min(SAME_BOXES, common / 2) ? [{ track: other, twins }] : [];
  });
}

const knownBounds = new WeakMap<Track, Bounds>();

/** Of all that the track ever covers, and what lies near enough to be the same object. */
function boundsOf(track: Track): Bounds {
  let bounds = knownBounds.get(track);
  if (bounds) return bounds;
  bounds = { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity };
  for (const { x, y, length, width } of track.boxes) {
    const reach = Math.max(SAME_DISTANCE, Math.hypot(length, width)) / 2;
    [bounds.minX, bounds.maxX] = [Math.min(bounds.minX, x - reach), Math.max(bounds.maxX, x + reach)];
    [bounds.minY, bounds.maxY] = [Math.min(bounds.minY, y - reach), Math.max(bounds.maxY, y + reach)];
  }
  knownBounds.set(track, bounds);
  return bounds;
}

function canMeet(track: Track, other: Track): boolean {
  if (startOf(other) > endOf(track) + TIME_SLACK || endOf(other) < startOf(track) - TIME_SLACK) return false;
  const [a, b] = [boundsOf(track), boundsOf(other)];
  return a.minX <= b.maxX && b.minX <= a.maxX && a.minY <= b.maxY && b.minY <= a.maxY;
}

function isSameObject(a: Box, b: Box): boolean {
  const smaller = Math.min(a.length * a.width, b.length * b.width);
  return distance(a, b) <= SAME_DISTANCE || overlapArea(a, b) >= SAME_OVERLAP * smaller;
}

function stretches(boxes: Box[], wanted: (index: number) => boolean): Box[][] {
  const found: Box[][] = [];
  boxes.forEach((box, index) => {
    if (!wanted(index)) return;
    if (index === 0 || !wanted(index - 1)) found.push([]);
    found[found.length - 1].push(box);
  });
  return found;
}
