import { hasAttributes, withAttributes } from '../../src-shared/edits/attributes';
import { distance, wrapAngle } from '../../src-shared/geometry/planar';
import { entryOf, groupBy } from '../../src-shared/groups';
import { cheapestPairs } from '../../src-shared/metrics/pairing';
import type { Box, Motion, Track } from '../../src-shared/model/labels';
import { firstAtOrAfter } from '../../src-shared/timeline';

/** A box as a file has it. What is left out is worked out from the others. */
export interface LooseBox extends Omit<Box, 'vx' | 'vy'> {
  class: string;
  /** The class as it is written, where several names may be one class of ours. */
  label?: string;
  track?: string;
  motion?: Motion;
  vx?: number;
  vy?: number;
}

/** Boxes without an id: the longest pause (s), the fastest first step (m/s), and the miss allowed after that (m). */
const LINK = { pause: 0.55, speed: 30, miss: 2 };
/** Seconds on either side over which a velocity is taken, since drawn boxes jitter. */
const VELOCITY_SPAN = 0.25;
/** An object moves if it gets this far (m) within this long (s): more than jitter and a drifting pose explain. */
const MOVE = { distance: 1, span: 1.5 };
/** Metres per second that a briefer track must keep up. */
const BRIEF_SPEED = { pedestrian: 0.8, other: 2 };

/** Chains each box to the one that a track of its class leads to. */
function link(boxes: LooseBox[]): LooseBox[][] {
  const chains: LooseBox[][] = [];
  let open: LooseBox[][] = [];
  for (const [time, frame] of [...groupBy(boxes, (box) => box.time)].sort(([a], [b]) => a - b)) {
    open = open.filter((chain) => time - chain[chain.length - 1].time <= LINK.pause);
    const links = open.flatMap((chain, truth) => {
      const [before, last] = [chain[Math.max(0, chain.length - 3)], chain[chain.length - 1]];
      const lead = before === last ? 0 : (time - last.time) / (last.time - before.time);
      const expected = { x: last.x + lead * (last.x - before.x), y: last.y + lead * (last.y - before.y) };
      const mayBeFast = before === last && last.class !== 'pedestrian';
      const reach = Math.max(LINK.miss, mayBeFast ? LINK.speed * Math.min(0.2, time - last.time) : 0);
      return frame
        .map((box, found) => ({ truth, found, miss: distance(expected, box) }))
        .filter(({ found, miss }) => miss <= reach && (frame[found].class === last.class || miss < LINK.miss / 2));
    });
    const chainOf = new Map(cheapestPairs(links, ({ miss }) => miss).map(({ truth, found }) => [found, open[truth]]));
    frame.forEach((box, i) => {
      const chain = chainOf.get(i);
      if (chain) chain.push(box);
      else open.push((chains[chains.length] = [box]));
    });
  }
  return chains;
}

function velocityAt(boxes: LooseBox[], i: number): { vx: number; vy: number } {
  const { time } = boxes[i];
  const a = boxes[Math.max(0, Math.min(i - 1, firstAtOrAfter(boxes, time - VELOCITY_SPAN)))];
  const b = boxes[Math.min(boxes.length - 1, Math.max(i + 1, firstAtOrAfter(boxes, time + VELOCITY_SPAN) - 1))];
  const span = b.time - a.time;
  return span > 0 ? { vx: (b.x - a.x) / span, vy: (b.y - a.y) / span } : { vx: 0, vy: 0 };
}

function moves(boxes: Box[], name: string): boolean {
  if (boxes[boxes.length - 1].time - boxes[0].time < MOVE.span)
    return boxes.every((box) => Math.hypot(box.vx, box.vy) >= BRIEF_SPEED[name === 'pedestrian' ? name : 'other']);
  return boxes.some((box) => {
    const later = boxes[firstAtOrAfter(boxes, box.time + MOVE.span)] as Box | undefined;
    return later !== undefined && distance(box, later) / (later.time - box.time) >= MOVE.distance / MOVE.span;
  });
}

function toTrack(id: string, loose: LooseBox[]): Track {
  loose.sort((a, b) => a.time - b.time);
  const boxes = loose.map(({ time, x, y, z, length, width, height, yaw, vx, vy, score, points, ignore }, i): Box => {
    const velocity = vx === undefined || vy === undefined ? velocityAt(loose, i) : { vx, vy };
    const box: Box = { time, x, y, z, length, width, height, yaw: wrapAngle(yaw), vx: velocity.vx, vy: velocity.vy };
    if (score !== undefined) box.score = score;
    if (points !== undefined) box.points = points;
    if (ignore) box.ignore = true;
    if (loose[i].unsure) box.unsure = true;
    if (loose[i].attributes) box.attributes = loose[i].attributes;
    return box;
  });
  const [[commonest]] = [...groupBy(loose, (box) => box.class)].sort(([, a], [, b]) => b.length - a.length);
  const dynamic = loose.some((box) => box.motion)
    ? loose.some((box) => box.motion === 'dynamic')
    : moves(boxes, commonest);
  const track: Track = { id, class: commonest, motion: dynamic ? 'dynamic' : 'static', boxes };
  return hasAttributes(track) ? withAttributes(track, new Map()) : track;
}

const labelOf = (box: LooseBox): string => box.label ?? box.class;

/**
 * Trackers that follow each class by itself number each from 1, which shows in an id that two classes have at once.
 * Then each id that several classes have gets its class before it, and this returns true.
 */
export function separateClasses(boxes: LooseBox[]): boolean {
  const shared = [...groupBy(boxes, (box) => box.track)].flatMap(([id, own]) =>
    id && own.some((box) => labelOf(box) !== labelOf(own[0])) ? [own] : [],
  );
  const frames = shared.flatMap((own) => [...groupBy(own, (box) => box.time).values()]);
  const clashes = frames.filter((frame) => frame.some((box) => labelOf(box) !== labelOf(frame[0])));
  // A single one among many frames is a slip of the hand.
  if (clashes.length < Math.min(2, frames.length) || !clashes.length) return false;
  for (const box of shared.flat()) box.track = `${labelOf(box)}-${box.track}`;
  return true;
}

/** Tracks of world boxes, with velocity, motion and identity worked out wherever the file has none. */
export function toTracks(boxes: LooseBox[]): Track[] {
  const taken = new Map<string | undefined, Set<number>>();
  // An id given twice in a frame is a slip of the hand: the second box is still an object.
  const isFirst = ({ time, track }: LooseBox): boolean => {
    const times = entryOf(taken, track, () => new Set());
    return times.size < times.add(time).size;
  };
  const named = groupBy(boxes, (box) => (box.track && isFirst(box) ? box.track : ''));
  const chains = link(named.get('') ?? []);
  named.delete('');
  let next = 1;
  for (const chain of chains) {
    while (named.has(String(next))) next++;
    named.set(String(next), chain);
  }
  return [...named].map(([id, loose]) => toTrack(id, loose));
}
