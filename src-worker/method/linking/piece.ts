import type { Size } from '../../../src-shared/model/classes';
import type { Footprint } from '../../../src-shared/model/labels';
import type { Features } from '../scoring/features';
import { scoreOf } from '../scoring/scorer';
import type { Detection, State } from '../tracking/detection';
import { fitTrack } from '../tracking/fit';
import { trackletOf, withFeatures, type MovingTracklet } from '../tracking/tracklet';
import type { FrameSpan } from '../units';
import type { Stay } from './stays';

export type Frames = readonly { time: number }[];

/** A tracklet of either kind, as linking sees it. It spans the frames in which it was seen. */
export type Piece = FrameSpan & { size: Size; features: Features; score: number } & (
    { moving: MovingTracklet; stay?: undefined } | { stay: Stay; moving?: undefined }
  );

export function movingPiece(moving: MovingTracklet): Piece {
  const { path, size, features, score } = moving;
  return { first: path.first, last: path.first + path.times.length - 1, size, features, score, moving };
}

export function standingPiece(stay: Stay): Piece {
  const { seen, detection, features } = stay;
  return { first: seen[0], last: seen[seen.length - 1], size: detection.box, features, score: scoreOf(features), stay };
}

/** Whether only a trained detector found it. */
export const isProposed = ({ features }: Piece): boolean => features.opinion?.proposed !== undefined;

/** A stay that was found only as the end of a moving tracklet. */
export const isHalt = ({ stay }: Piece): boolean => stay?.features.kind === 'moving';

export function stateAt({ moving, stay }: Piece, frame: number): State {
  return moving ? moving.path.states[frame - moving.path.first] : { ...stay.detection.box, vx: 0, vy: 0 };
}

export function footprintAt(piece: Piece, frame: number): Footprint {
  const { x, y, yaw } = stateAt(piece, frame);
  return { x, y, yaw, length: piece.size.length, width: piece.size.width };
}

/** One detection for each frame, in order. Where several are given, the first counts. */
export function oneEachFrame(detections: Detection[]): Detection[] {
  const sorted = [...detections].sort((a, b) => a.frame - b.frame);
  return sorted.filter(({ frame }, k) => frame !== sorted[k - 1]?.frame);
}

/** Tracklets of one object as one, fitted and scored anew. */
export function merged(parts: MovingTracklet[], frames: Frames): MovingTracklet {
  const ranked = [...parts].sort((a, b) => b.score - a.score);
  const track = fitTrack(
    oneEachFrame(ranked.flatMap(({ detections }) => detections)),
    frames,
    ranked[0].path.states[0].yaw,
  );
  const { opinion } = ranked[0].features;
  // The features of motion rest on returns, which a detector's own tracklet lacks.
  if (opinion?.proposed) return { ...ranked[0], ...track };
  const tracklet = trackletOf(
    track,
    parts.map(({ surroundings }) => surroundings),
  );
  return withFeatures(tracklet, { ...tracklet.features, opinion });
}
