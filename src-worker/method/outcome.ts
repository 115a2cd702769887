import type { Track } from '../../src-shared/model/labels';
import { offsetsOf } from './alignment/alignment';
import { OWN_TRACKS, UNTRACKED_OBJECTS } from './detection/stage';
import { MAP_EXTENT } from './map/stage';
import { locatedAgentOf } from './odometry/stage';
import { PARKED_VEHICLES } from './parked/stage';
import { SURVEYS } from './sensor-model';
import { resultsOf, WHOLE, type Outcome, type Run } from './stage';
import { MOVING_TRACKS } from './tracking/stage';
import { tracksInWorld } from './world';

/** Gathers a finished run's tracks, in the world, and its warnings. This is not cached, so it may read any setting. */
export async function outcomeOf(run: Run): Promise<Outcome> {
  const lasts = ({ boxes }: Omit<Track, 'id'>): boolean =>
    boxes[boxes.length - 1].time - boxes[0].time >= run.settings.minDuration;
  const tracks = [
    ...(await run.resultOf(OWN_TRACKS, WHOLE)),
    ...(await resultsOf(run, MOVING_TRACKS)).flat().filter(lasts),
    ...(await resultsOf(run, UNTRACKED_OBJECTS)).flat(),
    ...(await resultsOf(run, PARKED_VEHICLES)).flat(),
  ];
  const located = run.agents[0].odometry && (await locatedAgentOf(run));
  const skipped = (await resultsOf(run, SURVEYS)).flatMap(({ warnings }) => warnings.filter(Boolean));
  return {
    tracks: tracksInWorld(run.frames, tracks),
    candidates: [],
    warnings: [...(located?.warnings ?? []), ...skipped.map((warning) => `Skipped a scan. ${warning}`)],
    located: located?.agent,
    extent: (await run.resultOf(MAP_EXTENT, WHOLE)).extent,
    offsets: offsetsOf(run.agents, run.placements),
  };
}
