/* Where a trained detector's word enters linking. */
import type { Trust } from '../../../src-shared/model/detector';
import type { Adviser } from '../learned/adviser';
import { unlikeness } from '../learned/detections';
import { proposalsOf } from '../learned/proposals';
import { BAR } from '../scoring/scorer';
import { withFeatures, type MovingTracklet } from '../tracking/tracklet';
import { footprintAt, isProposed, movingPiece, standingPiece, type Frames, type Piece } from './piece';
import type { Stay } from './stays';

interface Tracklets {
  moving: MovingTracklet[];
  stays: Stay[];
}

/** The method's tracklets, each with the detector's opinion of it, and then the detector's own. */
export function advised({ moving, stays }: Tracklets, adviser: Adviser, frames: Frames): Tracklets {
  const opinionOn = (piece: Piece): ReturnType<Adviser['opinionOn']> =>
    adviser.opinionOn(frames[piece.first].time, frames[piece.last].time, (frame) => footprintAt(piece, frame));
  const proposals = proposalsOf(adviser, frames);
  return {
    moving: moving
      .map((one) => withFeatures(one, { ...one.features, opinion: opinionOn(movingPiece(one)).opinion }))
      .concat(proposals.moving),
    stays: stays
      .map((stay): Stay => {
        const { opinion, facing } = opinionOn(standingPiece(stay));
        const detection = { ...stay.detection, facing: stay.detection.facing + facing };
        return { ...stay, detection, features: { ...stay.features, opinion } };
      })
      .concat(proposals.standing.map((stay) => ({ ...stay, features: stay.detection.features }))),
  };
}

/** What it adds to a link's cost that two pieces look unlike. A doubtful proposal never lengthens another's track. */
export function appearanceCost(earlier: Piece, later: Piece, { unlike }: Trust): number {
  const proposed = [earlier, later].filter(isProposed);
  if (proposed.length === 1 && proposed[0].score < BAR) return Infinity;
  const [a, b] = [earlier, later].map(({ features }) => features.opinion?.embedding);
  return a && b ? Math.max(0, unlikeness(a, b) - unlike) : 0;
}
