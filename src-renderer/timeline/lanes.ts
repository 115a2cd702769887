import { endOf, startOf } from '../../src-shared/edits/boxes';
import { compareIds } from '../../src-shared/edits/create';
import type { Track } from '../../src-shared/model/labels';

/** Tracks in rows, sharing one where they do not meet in time. Dynamic tracks come first, being the most work. */
export function packLanes(tracks: Iterable<Track>, gap: number): Track[][] {
  const bars = Array.from(tracks, (track) => ({ track, start: startOf(track), end: endOf(track) }));
  bars.sort((a, b) => a.start - b.start || compareIds(a.track.id, b.track.id));
  return (['dynamic', 'static'] as const).flatMap((motion) => {
    const lanes: Track[][] = [];
    const ends: number[] = [];
    for (const { track, start, end } of bars) {
      if (track.motion !== motion) continue;
      let lane = 0;
      while (lane < ends.length && ends[lane] + gap >= start) lane++;
      (lanes[lane] ??= []).push(track);
      ends[lane] = end;
    }
    return lanes;
  });
}
