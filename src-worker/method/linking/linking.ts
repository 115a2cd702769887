import type { Box } from '../../../src-shared/model/labels';
import { FLOOR } from '../scoring/scorer';
import type { MovingTracklet } from '../tracking/tracklet';
import { withoutConflicts } from './conflicts';
import { inContext } from './context';
import { chainsOf, coincidenceCost, gapCost } from './links';
import { isHalt, merged, movingPiece, standingPiece, type Frames } from './piece';
import type { Stay } from './stays';
import { trackOf, type ScoredTrack } from './track';

/** Whole tracks from each span's moving tracklets and from the stays. `own` holds the recording vehicles' boxes. */
export function linkedTracks(spans: MovingTracklet[][], stays: Stay[], own: Box[][], frames: Frames): ScoredTrack[] {
  const moving = joinedAcrossSpans(spans, frames);
  const pieces = [...moving.map(movingPiece), ...inContext(stays, moving, own).map(standingPiece)];
  const credible = pieces.filter(({ score }) => score >= FLOOR);
  return chainsOf(withoutConflicts(credible, frames, own.flat()), frames, (a, b) => gapCost(a, b, frames))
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
