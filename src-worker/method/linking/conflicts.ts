import { sharedShare } from '../../../src-shared/geometry/footprint';
import { CLASS_FACTS } from '../../../src-shared/model/classes';
import type { Box, Footprint } from '../../../src-shared/model/labels';
import { nearestInTime } from '../../../src-shared/timeline';
import { cheapest, runsOf } from '../../numeric/sampling';
import { BAR } from '../scoring/scorer';
import { isExplainedBy } from '../standing/detection';
import { MIN_DETECTIONS, type MovingTracklet } from '../tracking/tracklet';
import { indicesOf, type FrameSpan } from '../units';
import { footprintAt, isHalt, merged, movingPiece, standingPiece, type Frames, type Piece } from './piece';
import type { Stay } from './stays';

/** Two things cannot be in one place. The better piece keeps it, and the other keeps only its other frames. */
export function withoutConflicts(pieces: Piece[], frames: Frames, own: Box[]): Piece[] {
  const taken = frames.map((): Footprint[] => []);
  for (const box of own) taken[nearestInTime(frames, box.time)].push(box);
  const kept: Piece[] = [];
  for (const piece of [...pieces].sort((a, b) => rankOf(b) - rankOf(a))) {
    const isFree = (frame: number): boolean => {
      const box = footprintAt(piece, frame);
      return !taken[frame].some((other) => displaces(other, box, piece));
    };
    const runs = runsOf(piece.first, piece.last, isFree);
    const isWhole = runs[0]?.first === piece.first && runs[0].last === piece.last;
    const rest = isWhole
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

/**
 * What was followed frame by frame knows best where it was. A part of a vehicle may look like a person, but no person
 * like a vehicle. A halt gives way to any credible shape.
 */
function rankOf(piece: Piece): number {
  if (isHalt(piece)) return BAR;
  return piece.score + (piece.score < BAR ? 0 : { moving: 2, vehicle: 1, person: 0 }[piece.features.kind]);
}

/** People and riders brush past each other and past vehicles, and their boxes are larger than they are. */
function displaces(other: Footprint, box: Footprint, { stay, score }: Piece): boolean {
  const isSmall = ({ length }: Footprint): boolean => length <= CLASS_FACTS.motorcycle.largest.length;
  if (isSmall(other)) return isSmall(box) && sharedShare(other, box) > (!stay && score >= BAR ? 0.8 : 0.5);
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
