import { CLASS_FACTS } from '../../../src-shared/model/classes';
import type { Box, Footprint } from '../../../src-shared/model/labels';
import { firstAtOrAfter, nearestInTime } from '../../../src-shared/timeline';
import { BoxIndex } from '../../numeric/box-index';
import { isSmall, isVehicle } from '../detection/classes';
import type { FrameSource } from '../detection/frame-source';
import { BAR } from '../scoring/scorer';
import type { StandingDetection } from '../standing/detection';
import { gather, sampledFrames } from '../standing/gathering';
import { standingDetections } from '../standing/standing';
import { indicesOf, type FrameSpan } from '../units';
import type { Reach } from './follow';
import { FrameStore } from './frame-store';
import { haltsOf } from './halts';
import { moversOf } from './movers';
import { HALTED, spacedPoses, speedOf } from './path';
import type { MovingTracklet } from './tracklet';

/** What was found in one span, in the grid's plane. */
export interface SpanTracklets {
  moving: MovingTracklet[];
  standing: StandingDetection[];
}

/** Seconds by which a span's tracklets reach into the next span, so that the two can be joined where they coincide. */
const MARGIN = 2.5;
/** Metres by which a box is made longer and wider to hold its mirrors, its limbs and its errors. */
const CLEARANCE = 0.6;

/** What moves is found first. What it leaves is gathered over time. `known` boxes are the recording vehicles' own. */
export async function trackletsOf(source: FrameSource, span: FrameSpan, known: Box[]): Promise<SpanTracklets> {
  const { frames } = source;
  const reach = { from: frames[span.first].time - MARGIN, to: frames[span.last].time + MARGIN };
  const reached = { first: firstAtOrAfter(frames, reach.from), last: firstAtOrAfter(frames, reach.to) - 1 };
  const own = known.filter(({ time }) => time >= reach.from && time <= reach.to);
  const { moving, claims } = await moversAmong(source, own, reached, reach);
  const credible = moving.filter(({ score }) => score >= BAR);

  const gathering = await gather(source, sampledFrames(frames, indicesOf(reached)), (frame) => {
    const claimed = new BoxIndex(claims[frame].filter((box) => !mayBePart(box)).map(swept));
    return (x, y) => !claimed.anyHolds(x, y);
  });
  const lanes = credible.filter((tracklet) => isVehicle(tracklet.class)).map(({ path }) => path.states);
  const standing = standingDetections(gathering, [own, ...lanes].flatMap(spacedPoses));
  return { moving: moving.map(slimmed), standing: [...standing, ...credible.flatMap(haltsOf)] };
}

/** The store's frames are large, so it ends with this function. `claims` holds each frame's boxes. */
async function moversAmong(
  source: FrameSource,
  own: Box[],
  span: FrameSpan,
  reach: Reach,
): Promise<{ moving: MovingTracklet[]; claims: Box[][] }> {
  const store = new FrameStore(source);
  for (const box of own)
    store.claim(nearestInTime(source.frames, box.time), { ...box, length: box.length + 0.6, width: box.width + 0.4 });
  return { moving: await moversOf(store, span, reach), claims: store.claims };
}

/** Linking holds a whole recording's detections at once, and needs no more of their returns than the outline. */
function slimmed(tracklet: MovingTracklet): MovingTracklet {
  return { ...tracklet, detections: tracklet.detections.map((one) => ({ ...one, samples: one.outline })) };
}

/** What waits and has a rider's size may be the one corner that shows of a car in a queue. Gathering will tell. */
function mayBePart(box: Box): boolean {
  return speedOf(box) < HALTED && box.length > CLASS_FACTS.pedestrian.largest.length && isSmall(box);
}

/** The ground that a box may cover while a sensor sweeps, which takes up to a fifth of a second. */
function swept(box: Box): Footprint {
  return { ...box, length: box.length + CLEARANCE + 0.2 * speedOf(box), width: box.width + CLEARANCE };
}
