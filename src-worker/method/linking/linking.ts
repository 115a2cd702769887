import { NO_TRUST } from '../../../src-shared/model/detector';
import type { Box } from '../../../src-shared/model/labels';
import type { Adviser } from '../learned/adviser';
import { FLOOR } from '../scoring/scorer';
import type { MovingTracklet } from '../tracking/tracklet';
import { advised, appearanceCost } from './advice';
import { withoutConflicts } from './conflicts';
import { inContext } from './context';
import { chainsOf, coincidenceCost, gapCost } from './links';
import { isHalt, merged, movingPiece, standingPiece, type Frames, type Piece } from './piece';
import type { Stay } from './stays';
import { trackOf, type ScoredTrack } from './track';

/** What linking starts from. `own` holds the recording vehicles' boxes. */
export interface Findings {
  spans: MovingTracklet[][];
  stays: Stay[];
  own: Box[][];
}

/** Whole tracks from each span's moving tracklets and from the stays, and from what a detector adds to them. */
export function linkedTracks({ spans, stays, own }: Findings, frames: Frames, adviser?: Adviser): ScoredTrack[] {
  const found = { moving: joinedAcrossSpans(spans, frames), stays };
  const { moving, stays: standing } = adviser ? advised(found, adviser, frames) : found;
  const pieces = [...moving.map(movingPiece), ...inContext(standing, moving, own).map(standingPiece)];
  const credible = pieces.filter(({ score }) => score >= FLOOR);
  const trust = adviser?.trust ?? NO_TRUST;
  const costOf = (a: Piece, b: Piece): number => gapCost(a, b, frames) + appearanceCost(a, b, trust);
  return chainsOf(withoutConflicts(credible, frames, own.flat()), frames, costOf)
    .filter((chain) => !chain.every(isHalt))
    .map((chain) => trackOf(chain, frames));
}

function joinedAcrossSpans(spans: MovingTracklet[][], frames: Frames): MovingTracklet[] {
  const spanOf = new Map(spans.flatMap((tracklets, span) => tracklets.map((one) => [movingPiece(one), span] as const)));
  return chainsOf([...spanOf.keys()], frames, (a, b) =>
    spanOf.get(a) === spanOf.get(b) ? Infinity : coincidenceCost(a, b),
  )
    .map((chain) => chain.flatMap(({ moving }) => moving ?? []))
    .map((parts) => (parts.length > 1 ? merged(parts, frames) : parts[0]));
}
