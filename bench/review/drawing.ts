import { bareBox, boxAt } from '../../src-shared/edits/boxes';
import { newTrack } from '../../src-shared/edits/create';
import { distance } from '../../src-shared/geometry/planar';
import { groupBy } from '../../src-shared/groups';
import { DEFAULT_GATES, matchFrames, pairsOf, type Comparison } from '../../src-shared/metrics/matching';
import type { Box, Track } from '../../src-shared/model/labels';
import { nearestInTime } from '../../src-shared/timeline';
import type { Run } from '../../src-worker/method/stage';
import { followBox } from '../../src-worker/queries/following/follow-box';

/** What became of a box that was drawn on a reference track. The numbers count that track's scored boxes. */
export interface Drawing {
  truth: Track;
  drawn: Track;
  /** Metres from the nearest sensor, where it was drawn. */
  range: number;
  scored: number;
  held: number;
  /** Those that the run's best single track or candidate holds. */
  heldByRun: number;
}

/** A reference box as a person would draw it: in a frame of the run, and with no velocity. */
export function drawnOn(run: Run, truth: Track, near: Box): Box {
  const { time } = run.frames[nearestInTime(run.frames, near.time)];
  return { ...bareBox(boxAt(truth, time) ?? near), time, vx: 0, vy: 0 };
}

/** Draws on the middle box of each reference track, and has the object followed. */
export async function drawings(run: Run, comparison: Comparison): Promise<Drawing[]> {
  const frames = matchFrames(comparison, 'all');
  const pairs = groupBy(frames.flatMap(pairsOf), ([truth]) => truth.track);
  const results: Drawing[] = [];
  for (const [truth, sightings] of groupBy(
    frames.flatMap((frame) => frame.truth),
    ({ track }) => track,
  )) {
    const box = drawnOn(run, truth, sightings[sightings.length >> 1].box);
    const drawn = newTrack(truth.id, truth.class, box, await followBox(run, { box, direction: 'both' }));
    const misses = sightings.flatMap(({ box }) =>
      [boxAt(drawn, box.time)].flatMap((at) => (at ? distance(at, box) : [])),
    );
    const held = misses.filter((miss) => miss <= DEFAULT_GATES.distance).length;
    const byRun = groupBy(pairs.get(truth) ?? [], ([, found]) => found.track);
    results.push({
      truth,
      drawn,
      range: Math.min(...run.agents.map(({ scans }) => distance(scans[nearestInTime(scans, box.time)].pose, box))),
      scored: sightings.length,
      held,
      heldByRun: Math.max(0, ...[...byRun.values()].map(({ length }) => length)),
    });
  }
  return results;
}
