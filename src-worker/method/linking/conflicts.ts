import { covers, isFarFrom, sharedShare } from '../../../src-shared/geometry/footprint';
import type { Box, Footprint } from '../../../src-shared/model/labels';
import { nearestInTime } from '../../../src-shared/timeline';
import { cheapest, runsOf } from '../../numeric/sampling';
import { isSmall } from '../detection/classes';
import { BAR } from '../scoring/scorer';
import { holdsReturnsOf, isExplainedBy } from '../standing/detection';
import { HALTED, speedOf } from '../tracking/path';
import { MIN_DETECTIONS, type MovingTracklet } from '../tracking/tracklet';
import { indicesOf, type FrameSpan } from '../units';
import {
  footprintAt,
  isHalt,
  isProposed,
  merged,
  movingPiece,
  standingPiece,
  stateAt,
  type Frames,
  type Piece,
} from './piece';
import type { Stay } from './stays';

/** Two things cannot be in one place. The better piece keeps it, and the other keeps only its other frames. */
export function withoutConflicts(pieces: Piece[], frames: Frames, own: Box[]): Piece[] {
  const taken = frames.map((): Footprint[] => []);
  for (const box of own) taken[nearestInTime(frames, box.time)].push(box);
  const kept: Piece[] = [];
  for (const piece of withoutCorners(pieces, frames).sort((a, b) => rankOf(b) - rankOf(a))) {
    const isFree = (frame: number): boolean => {
      const box = footprintAt(piece, frame);
      return !taken[frame].some((other) => displaces(other, box, piece));
    };
    const runs = runsOf(piece.first, piece.last, isFree);
    const rest = isWhole(piece, runs)
      ? piece
      : piece.moving
        ? restOfTracklet(piece.moving, runs, frames)
        : restOfStay(piece, runs, frames);
    if (!rest) continue;
    kept.push(rest);
    for (const frame of indicesOf(rest)) taken[frame].push(footprintAt(rest, frame));
  }
  return kept;
}

/** Metres by which a standing vehicle must be seen to be longer than a rider who waits in its box, to take their place. */
const LONGER = 1;

/** A rider who waits inside a longer vehicle is a corner of it. The tracklet keeps only the frames in which it goes. */
function withoutCorners(pieces: Piece[], frames: Frames): Piece[] {
  const vehicles = pieces.filter(({ features, score }) => features.kind === 'vehicle' && score >= BAR);
  return pieces.flatMap((piece) => {
    const { moving, size } = piece;
    if (!moving || !isSmall(size) || moving.class === 'pedestrian') return [piece];
    const during = vehicles.filter(
      ({ stay, first, last }) =>
        stay && stay.detection.seen.length > size.length + LONGER && first <= piece.last && last >= piece.first,
    );
    const isCorner = (frame: number): boolean =>
      speedOf(stateAt(piece, frame)) < HALTED &&
      during.some((vehicle) => isIn(frame, vehicle) && covers(footprintAt(vehicle, frame), stateAt(piece, frame)));
    const runs = runsOf(piece.first, piece.last, (frame) => !isCorner(frame));
    return isWhole(piece, runs) ? [piece] : runs.flatMap((run) => restOfTracklet(moving, [run], frames) ?? []);
  });
}

const isWhole = (piece: Piece, [run]: FrameSpan[]): boolean => run?.first === piece.first && run.last === piece.last;

/**
 * What was followed frame by frame knows best where it was. A part of a vehicle may look like a person, but no person
 * like a vehicle. A halt gives way to any credible shape. What a detector alone found ranks with people,
 * and below everything unless it is credible.
 */
function rankOf(piece: Piece): number {
  if (isProposed(piece)) return piece.score - (piece.score < BAR ? 1 : 0);
  if (isHalt(piece)) return BAR;
  return piece.score + (piece.score < BAR ? 0 : { moving: 2, vehicle: 1, person: 0 }[piece.features.kind]);
}

/** People and riders brush past each other and past vehicles, and their boxes are larger than they are. */
function displaces(other: Footprint, box: Footprint, { stay, score }: Piece): boolean {
  if (isFarFrom(other, box)) return false;
  if (isSmall(other) && !isSmall(box)) return stay !== undefined && holdsReturnsOf(stay.detection, other);
  if (isSmall(other)) return sharedShare(other, box) > (!stay && score >= BAR ? 0.8 : 0.5);
  return stay ? isExplainedBy(stay.detection, other) : sharedShare(other, box) > 0.5;
}

const isIn = (frame: number, { first, last }: FrameSpan): boolean => frame >= first && frame <= last;

/** One that is free for most of its way has only touched the other, and loses no more than its ends. */
function restOfTracklet(tracklet: MovingTracklet, runs: FrameSpan[], frames: Frames): Piece | undefined {
  const parts = runs.map((run) => tracklet.detections.filter(({ frame }) => isIn(frame, run)));
  const isTouch = parts.flat().length > 0.7 * tracklet.detections.length;
  const detections = isTouch ? parts.flat() : (cheapest(parts, ({ length }) => -length) ?? []);
  if (detections.length < MIN_DETECTIONS) return undefined;
  return movingPiece(merged([{ ...tracklet, detections }], frames));
}

/** A stay that loses the moment of its own detection was a poorer view of what displaced it. */
function restOfStay(piece: Piece & { stay: Stay }, runs: FrameSpan[], frames: Frames): Piece | undefined {
  const { stay } = piece;
  const parts = runs
    .map((run) => ({ run, seen: stay.seen.filter((frame) => isIn(frame, run)) }))
    .filter(({ seen }) => seen.length >= MIN_DETECTIONS);
  const anchor = nearestInTime(frames, stay.detection.time);
  // A halt whose place is occupied both before and after its tracklet passes is a post that the tracklet ended at.
  const part = isHalt(piece) ? parts.length === 1 && parts[0] : parts.find(({ run }) => isIn(anchor, run));
  if (!part) return undefined;
  return standingPiece({
    ...stay,
    seen: part.seen,
    emptyBefore: part.run.first > piece.first ? part.run.first - 1 : stay.emptyBefore,
    emptyAfter: part.run.last < piece.last ? part.run.last + 1 : stay.emptyAfter,
  });
}
