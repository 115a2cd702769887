import { CLASS_FACTS, type ObjectClass, type Size } from '../../../src-shared/model/classes';
import type { Box, Track } from '../../../src-shared/model/labels';
import { cheapest, evenly } from '../../numeric/sampling';
import { classOf, isLarge, isVehicle } from '../detection/classes';
import type { Features } from '../scoring/features';
import { reasonsOf } from '../scoring/scorer';
import type { Detection } from '../tracking/detection';
import { BEST_VIEW, boxesOf, fitTrack, heldStill } from '../tracking/fit';
import { MOVED, paceOf, travelOf } from '../tracking/path';
import { indicesOf, type FrameSpan } from '../units';
import { isProposed, merged, movingPiece, oneEachFrame, stateAt, type Frames, type Piece } from './piece';
import type { Stay } from './stays';

/** In the grid's plane, with the features that its score rests on. */
export interface ScoredTrack {
  track: Omit<Track, 'id'> & { confidence: number };
  features: Features;
}

/** Seconds for which a box lives on, hidden, before it is first seen and after it is last seen. */
const LINGER = 0.5;
/** Log odds below which a standing vehicle's front is a guess. */
const SURE_FACING = 1;

/** A chain of pieces as one track, with one size and one class. It is as credible as the best that speaks for it. */
export function trackOf(chain: Piece[], frames: Frames): ScoredTrack {
  const tracklets = chain.filter((piece) => !isProposed(piece)).flatMap(({ moving }) => moving ?? []);
  const accounts = tracklets.length > 1 ? [...chain, movingPiece(merged(tracklets, frames))] : chain;
  const { features, score } = cheapest(accounts, (piece) => -piece.score);
  const [{ stay }] = chain;
  const track = chain.length === 1 && stay ? standingTrack(stay, frames) : fittedTrack(chain, frames);
  const named = features.opinion?.proposed ?? track.class;
  return { track: { ...track, class: named, confidence: score, reasons: reasonsOf(features) }, features };
}

type Unscored = Pick<Track, 'class' | 'motion' | 'boxes' | 'doubts'>;

/** The frames of a stay's boxes. */
export function lifeOf({ seen, emptyBefore = -1, emptyAfter = Infinity }: Stay, frames: Frames): FrameSpan {
  const [from, to] = [seen[0], seen[seen.length - 1]];
  let [first, last] = [from, to];
  while (first - 1 > emptyBefore && frames[from].time - frames[first - 1].time <= LINGER) first--;
  while (last + 1 < emptyAfter && frames[last + 1]?.time - frames[to].time <= LINGER) last++;
  return { first, last };
}

/** What was not always there has moved, even if nobody saw it do so. */
const wasAbsent = (stay?: Stay): boolean => (stay?.emptyBefore ?? stay?.emptyAfter) !== undefined;

function standingTrack(stay: Stay, frames: Frames): Unscored {
  const { box, groundZ, facing, seen, class: name } = stay.detection;
  const pose = { ...box, z: groundZ + box.height / 2, yaw: box.yaw + (facing < 0 ? Math.PI : 0), vx: 0, vy: 0 };
  const isGuessed = isVehicle(name) && Math.abs(facing) < SURE_FACING;
  return {
    class: name,
    motion: wasAbsent(stay) ? 'dynamic' : 'static',
    boxes: indicesOf(lifeOf(stay, frames)).map((frame): Box => ({ time: frames[frame].time, ...pose })),
    doubts: { ...classDoubt(name, seen, 0), ...(isGuessed && { heading: 'its front could be either end' }) },
  };
}

function fittedTrack(chain: Piece[], frames: Frames): Unscored {
  const spans = chain.map((piece, k): FrameSpan => {
    const life = piece.stay ? lifeOf(piece.stay, frames) : piece;
    return { first: k === 0 ? life.first : piece.first, last: k === chain.length - 1 ? life.last : piece.last };
  });
  const detections = oneEachFrame([
    ...chain.flatMap(({ moving }) => moving?.detections ?? []),
    ...chain.flatMap(({ stay }, k) => (stay ? detectionsOf(stay, spans[k], frames) : [])),
  ]);
  const stays = spans.filter((_, k) => chain[k].stay);
  const track = heldStill(fitTrack(detections, frames, stateAt(chain[0], chain[0].first).yaw), stays);
  const boxes = boxesOf(track);
  for (const frame of stays.flatMap(indicesOf)) delete boxes[frame - track.path.first].points;
  const hasMoved = travelOf(track.path) > MOVED || chain.some(({ stay }) => wasAbsent(stay));
  const rest = boxes[boxes.length >> 1];
  return {
    class: track.class,
    motion: hasMoved ? 'dynamic' : 'static',
    boxes: hasMoved ? boxes : boxes.map(({ time, points }) => ({ ...rest, time, points, vx: 0, vy: 0 })),
    doubts: classDoubt(track.class, track.seen, paceOf(track.path.states)),
  };
}

/** A stay enters the fit as its gathered outline, about once a second. */
function detectionsOf({ detection }: Stay, span: FrameSpan, frames: Frames): Detection[] {
  const { outline, sensors, seen, groundZ, box } = detection;
  const seconds = Math.ceil(frames[span.last].time - frames[span.first].time);
  return [span.first, ...evenly(indicesOf(span), seconds), span.last].map((frame) => ({
    frame,
    time: frames[frame].time,
    outline,
    samples: outline,
    sensors,
    // A gathered view of the whole length counts as much as the best single scan.
    size: BEST_VIEW * Math.min(1, seen.length / box.length) ** 2,
    count: 0,
    proven: 0,
    dynamic: 0,
    top: seen.height,
    bottom: 0,
    groundZ,
    yaw: seen.length > 0.6 * box.length && isVehicle(detection.class) ? box.yaw : undefined,
  }));
}

/** The class is in doubt if a slightly other size or speed would give one of another kind. */
function classDoubt(name: ObjectClass, seen: Size, pace: number): Track['doubts'] {
  if (name === 'other') return { class: 'fits no class' };
  if (isVehicle(name) && seen.length < 0.6 * CLASS_FACTS[name].usual.length)
    return { class: 'its length was never seen' };
  const kindOf = (other: ObjectClass): unknown =>
    isVehicle(other) ? isLarge(other) : CLASS_FACTS[other].usual.length > 1;
  const rival = [0.9, 1.1]
    .map((scale) =>
      classOf({ length: scale * seen.length, width: seen.width, height: scale * seen.height }, scale * pace),
    )
    .find((other) => kindOf(other) !== kindOf(name));
  return rival && { class: `could be a ${rival === 'other' ? 'thing of no class' : rival}` };
}
