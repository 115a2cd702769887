import { entryOf } from '../groups';
import type { Track } from '../model/labels';
import { sum } from '../statistics';
import type { MatchedFrame } from './matching';
import { heaviestPairs, type Link } from './pairing';

export interface TrackPair extends Link {
  truthTrack: Track;
  foundTrack: Track;
  total: number;
}

/** A running total for each reference track and predicted track that ever meet. */
export class TrackPairs {
  readonly all: TrackPair[] = [];
  private readonly rows = new Map<Track, { index: number; pairs: Map<Track, TrackPair> }>();
  private readonly columns = new Map<Track, number>();

  of(frame: MatchedFrame, link: Link): TrackPair {
    const [truthTrack, foundTrack] = [frame.truth[link.truth].track, frame.found[link.found].track];
    const row = entryOf(this.rows, truthTrack, () => ({ index: this.rows.size, pairs: new Map() }));
    return entryOf(row.pairs, foundTrack, () => {
      const found = entryOf(this.columns, foundTrack, () => this.columns.size);
      return (this.all[this.all.length] = { truth: row.index, found, truthTrack, foundTrack, total: 0 });
    });
  }
}

/** IDTP: the boxes found when each reference track may keep one predicted track (Ristani et al., 2016). */
export function identityTruePositives(frames: MatchedFrame[]): number {
  const shared = new TrackPairs();
  for (const frame of frames)
    for (const candidate of frame.candidates) if (candidate.withinGate) shared.of(frame, candidate).total++;
  return sum(heaviestPairs(shared.all, (pair) => pair.total).map((pair) => pair.total));
}
