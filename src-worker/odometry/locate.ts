import type { Agent } from '../../src-shared/model/recording';
import type { RunInput } from '../../src-shared/model/run';
import { cacheLayoutOf } from '../cache/stages';
import { framesOf, suppliedPlacements } from '../frames';
import type { Plan } from '../plan';
import type { StageClock } from '../stage-clock';
import type { TaskRunner } from '../tasks';
import { odometrySpansOf, onSteps } from './odometry';

/** The one agent of a recording without poses, on those that odometry finds. */
export async function locateAgent(
  input: RunInput,
  runnerFor: (plan: Plan) => TaskRunner,
  clock: StageClock,
): Promise<{ agent: Agent; warnings: string[] }> {
  const [agent] = input.agents;
  const placements = suppliedPlacements(input.agents);
  const frames = framesOf(input.agents, placements);
  const run = runnerFor({ ...input, ...(await cacheLayoutOf(input)), frames, placements });
  const tasks = odometrySpansOf(agent).map((span) => run('trackSensor', span));
  return onSteps(agent, (await clock.watch('Odometry', tasks)).flat());
}
