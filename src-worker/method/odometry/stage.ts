import type { Agent } from '../../../src-shared/model/recording';
import { geometryOf } from '../frames';
import { withLidarsApart, withLidarsCarried } from '../lidars';
import { defineStage, resultsOf, type Geometry, type Run } from '../stage';
import { spansLasting, type FrameSpan } from '../units';
import { onMotions, trackSensor } from './odometry';

/** Each scan's motion since the one before, for the one agent of a recording without poses. */
export const ODOMETRY = defineStage({
  name: 'odometry',
  settings: ['odometry'],
  compute: (run, span: FrameSpan) =>
    trackSensor(run.agents[0], span, run.settings.odometry, async (scan) => {
      const { cloud } = await run.cloudOf(0, scan);
      return cloud?.count ? cloud : undefined;
    }),
});

/** The agent on its estimated poses, and what the user should know of them. */
export async function locatedAgentOf(run: Run): Promise<{ agent: Agent; warnings: string[] }> {
  const { agent, warnings } = onMotions(run.agents[0], (await resultsOf(run, ODOMETRY)).flat());
  return { agent: withLidarsCarried(agent), warnings };
}

export async function onEstimatedPoses(run: Run): Promise<Geometry> {
  return geometryOf(withLidarsApart([(await locatedAgentOf(run)).agent]));
}

/** The spans are of the agent's own scans, of which two may share a frame. */
export function eachScanSpan(seconds: number): (geometry: Geometry) => FrameSpan[] {
  return ({ agents }) => spansLasting(agents[0].scans, seconds);
}
