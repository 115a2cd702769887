import { offsetsOf } from './alignment/alignment';
import { OWN_TRACKS, UNTRACKED_OBJECTS } from './detection/stage';
import { HEALTH, healthAlarms, offsetAlarms } from './health';
import { detectorWarnings } from './learned/stage';
import { TRACKS } from './linking/stage';
import { MAP_EXTENT } from './map/stage';
import { locatedAgentOf } from './odometry/stage';
import { lasting, selected } from './scoring/selection';
import { SURVEYS } from './sensor-model';
import { resultsOf, WHOLE, type Outcome, type Run } from './stage';
import { STATIC_CLUSTERS } from './standing/stage';
import { tracksInWorld } from './world';

/** Gathers a finished run's tracks, in the world, and its warnings. This is not cached, so it may read any setting. */
export async function outcomeOf(run: Run): Promise<Outcome> {
  const linked = lasting((await resultsOf(run, TRACKS)).flat(), run.settings.minDuration);
  const { labels, candidates } = selected(linked.map(({ track }) => track));
  const tracks = [
    ...(await run.resultOf(OWN_TRACKS, WHOLE)),
    ...labels,
    ...(await resultsOf(run, UNTRACKED_OBJECTS)).flat(),
    ...(await resultsOf(run, STATIC_CLUSTERS)).flat(),
  ];
  const located = run.agents[0].odometry && (await locatedAgentOf(run));
  const skipped = (await resultsOf(run, SURVEYS)).flatMap(({ warnings }) => warnings.filter(Boolean));
  const offsets = offsetsOf(run.agents, run.placements);
  // A further LiDAR may well face a wall, and see no ground.
  const signs = (await resultsOf(run, HEALTH)).map((own, i) => (run.agents[i].carrier ? { ...own, ground: NaN } : own));
  const alarms = [...signs.flatMap((own, i) => healthAlarms(run.agents[i].id, own)), ...offsetAlarms(offsets)];
  return {
    tracks: tracksInWorld(run.frames, tracks),
    candidates: tracksInWorld(run.frames, candidates, tracks.length + 1),
    warnings: [
      ...alarms,
      ...(await detectorWarnings(run)),
      ...(located?.warnings ?? []),
      ...skipped.map((warning) => `Skipped a scan. ${warning}`),
    ],
    located: located?.agent,
    extent: (await run.resultOf(MAP_EXTENT, WHOLE)).extent,
    offsets,
    alarms,
  };
}
