import { boxAt, expectedBox, facing } from '../../../src-shared/edits/boxes';
import { correctBox, withoutKeyframe } from '../../../src-shared/edits/correct';
import { holdWithin } from '../../../src-shared/edits/stretch';
import { distance } from '../../../src-shared/geometry/planar';
import type { Box, Track } from '../../../src-shared/model/labels';
import { firstAtOrAfter } from '../../../src-shared/timeline';
import { BAR } from '../../method/scoring/scorer';
import { boxesOf, fitTrack, heldStill } from '../../method/tracking/fit';
import type { Reach, Start } from '../../method/tracking/follow';
import type { FrameStore } from '../../method/tracking/frame-store';
import { grow } from '../../method/tracking/growth';
import { speedOf } from '../../method/tracking/path';
import { seedsOf, startOf } from '../../method/tracking/seeds';
import { startsOf } from './starts';

/** A part of a moving object's way, in the grid's plane. Its confidence is the chance that it is no ghost. */
export type Leg = Track & { confidence: number };

/** Forward or backward in time. */
export type Direction = 1 | -1;

/** The confidence from which no other start is tried. */
const SURE = 0.9;
/** Seconds after an object was last seen in which it is sought again, and seeds that are tried. */
const SEARCH = 4;
const MAX_SEEDS = 4;
/** Metres per second squared at which it may brake, set off or turn meanwhile. */
const ACCELERATION = 3;

/** Metres by which two boxes of one object may miss each other. */
const slackOf = ({ length }: Box): number => 0.5 + length / 3;

/** Whether the leg has this very object at the box's time. It may have seen only a part of it. */
export function passesThrough(leg: Leg, box: Box): boolean {
  const there = boxAt(leg, box.time);
  return there !== undefined && distance(there, box) < slackOf(box) && there.length < 2.5 * Math.max(1, box.length);
}

/** The leg's boxes as they would be if a person corrected it to `box`. Where it waits there, it waits as `box` stands. */
export function ledThrough(leg: Leg, box: Box): Box[] {
  const there = expectedBox(leg, box.time);
  const corrected = correctBox(leg, facing(box, there.yaw), []);
  const wait = leg.boxes.filter((other) => speedOf(other) === 0 && distance(other, there) === 0);
  const range = wait.length > 1 && { start: wait[0].time, end: wait[wait.length - 1].time };
  const { boxes } = range ? holdWithin(corrected, range, box.time, []) : corrected;
  return boxes.map(withoutKeyframe);
}

/** Grown and fitted as in a run, but at the size of `like`. */
async function legFrom(store: FrameStore, start: Start, like: Box, reach: Reach): Promise<Leg | undefined> {
  const tracklet = await grow(store, start, reach);
  if (!tracklet) return undefined;
  const boxes = boxesOf(heldStill(fitTrack(tracklet.detections, store.source.frames, start.state.yaw, like), []));
  return { id: '', class: tracklet.class, motion: 'dynamic', boxes, confidence: tracklet.score };
}

/** The best leg that passes through the box. */
export async function legThrough(store: FrameStore, box: Box, reach: Reach): Promise<Leg | undefined> {
  let best: Leg | undefined;
  for (const start of await startsOf(store, box)) {
    const leg = await legFrom(store, start, box, reach);
    if (leg && passesThrough(leg, box) && (!best || leg.confidence > best.confidence)) best = leg;
    if (best && best.confidence > SURE) break;
  }
  return best;
}

const coasted = ({ x, y, vx, vy, time }: Box, until: number): { x: number; y: number } => ({
  x: x + vx * (until - time),
  y: y + vy * (until - time),
});

/** Whether the leg begins where the box was heading, and leads further. */
function goesOnFrom(box: Box, leg: Leg, direction: Direction): boolean {
  const [first, last] = [leg.boxes[0], leg.boxes[leg.boxes.length - 1]];
  const [start, end] = direction > 0 ? [first, last] : [last, first];
  if ((end.time - box.time) * direction <= 0) return false;
  const pause = (start.time - box.time) * direction;
  if (pause <= 0) return passesThrough(leg, box) || (speedOf(box) === 0 && distance(start, box) < slackOf(box));
  // At an even acceleration, coasting from either side leads to the same place at half time.
  const half = (box.time + start.time) / 2;
  const change = Math.hypot(start.vx - box.vx, start.vy - box.vy);
  return distance(coasted(box, half), coasted(start, half)) < slackOf(box) && change < 1 + ACCELERATION * pause;
}

/** The leg on which an object goes on, that was last seen in `box`, standing or moving. */
export async function legBeyond(
  store: FrameStore,
  box: Box,
  direction: Direction,
  reach: Reach,
): Promise<Leg | undefined> {
  const { frames } = store.source;
  const [from, to] = [box.time, box.time + direction * SEARCH].sort((a, b) => a - b);
  const span = {
    first: firstAtOrAfter(frames, Math.max(from, reach.from)),
    last: firstAtOrAfter(frames, Math.min(to, reach.to)) - 1,
  };
  const tried: Leg[] = [];
  for (const seed of (await seedsOf(store, span)).sort((a, b) => (a.frame - b.frame) * direction)) {
    const { x, y, length } = seed.cluster;
    const there = { ...box, x, y, time: frames[seed.frame].time };
    const leeway = box.length + (ACCELERATION * (there.time - box.time) ** 2) / 2;
    if (distance(coasted(box, there.time), there) > leeway || length > 1.5 * box.length + 0.5) continue;
    if (tried.some((leg) => passesThrough(leg, there))) continue;
    const start = await startOf(store, seed);
    const leg = start && (await legFrom(store, start, box, reach));
    if (leg && leg.confidence >= BAR && goesOnFrom(box, leg, direction)) return leg;
    if (leg && tried.push(leg) === MAX_SEEDS) break;
  }
  return undefined;
}
