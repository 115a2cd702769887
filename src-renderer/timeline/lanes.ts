import { endOf, startOf } from '../../src-shared/edits/boxes';
import { compareIds } from '../../src-shared/edits/create';
import type { Track } from '../../src-shared/model/labels';

/** Tracks in rows, sharing one where they do not meet in time. Dynamic tracks come first, being the most work. */
export function packLanes(tracks: Iterable<Track>, gap: number): Track[][] {
  const ordered = [...tracks].sort((a, b) => startOf(a) - startOf(b) || compareIds(a.id, b.id));
  return (['dynamic', 'static'] as const).flatMap((motion) => {
    const lanes: Track[][] = [];
    for (const track of ordered.filter((other) => other.motion === motion)) {
      const free = lanes.find((lane) => endOf(lane[lane.length - 1]) + gap < startOf(track));
      if (free) free.push(track);
      else lanes.push([track]);
    }
    return lanes;
  });
}
