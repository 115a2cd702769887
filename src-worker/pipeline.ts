import type { PlanarPose } from '../src-shared/geometry/planar';
import { InputError } from '../src-shared/errors';
import type { RunInput, RunResult } from '../src-shared/model/run';
import { offsetsOf } from './alignment/alignment';
import { keyScansOf, pairingsOf } from './alignment/key-scans';
import { blocksOfRun, unionOf } from './background/blocks';
import { cacheLayoutOf, pruneCache } from './cache/stages';
import { ESTIMATORS } from './dynamics/estimators';
import { filterSpansOf } from './dynamics/passes';
import { framesOf, suppliedPlacements } from './frames';
import { findObjects } from './objects/objects';
import { ownTracks } from './objects/own-tracks';
import type { ScanSummary } from './observation/summary';
import { locateAgent } from './odometry/locate';
import { spansOf, type Plan } from './plan';
import type { StageClock } from './stage-clock';
import type { TaskRunner } from './tasks';
import { tracksInWorld } from './world';

/** Scans or pairings to a task: enough to be worth a message, few enough to keep every thread busy. */
const BATCH = 6;

/** The whole method, from scans to tracks. `runnerFor` hands a plan's tasks to the worker threads. */
export async function generateLabels(
  given: RunInput,
  runnerFor: (plan: Plan) => TaskRunner,
  clock: StageClock,
): Promise<RunResult> {
  const located = given.agents[0].odometry && (await locateAgent(given, runnerFor, clock));
  const input = located ? { ...given, agents: [located.agent] } : given;
  const { agents, settings } = input;
  const layout = await cacheLayoutOf(input);
  const planWith = (placements: PlanarPose[][]): Plan => ({
    ...input,
    ...layout,
    placements,
    frames: framesOf(agents, placements),
  });

  const supplied = planWith(suppliedPlacements(agents));
  const scans = await observe(supplied, runnerFor(supplied), clock);
  const plan = settings.refinePoses ? planWith(await align(supplied, scans, runnerFor(supplied), clock)) : supplied;
  const run = runnerFor(plan);
  const { frames, placements } = plan;

  const blocks = blocksOfRun(plan);
  const extents = await clock.watch(
    'Background map',
    blocks.map((block) => run('mapBlock', block)),
  );

  const { passes } = ESTIMATORS[settings.estimator];
  for (const together of [passes.slice(0, 2), passes.slice(2)]) {
    await clock.watch(
      'Dynamic grids',
      filterSpansOf(plan).flatMap((span) => together.map((pass) => run('runPass', span, pass))),
    );
  }

  const own = ownTracks(
    plan,
    scans.map((summaries) => summaries.filter(({ warning }) => !warning).map(({ sensorHeight }) => sensorHeight)),
  );
  const found = await findObjects(
    plan,
    own,
    blocks.filter((_, i) => extents[i]),
    run,
    clock,
  );

  await pruneCache(input, layout.stages);
  const extent = unionOf(extents.filter((window) => window !== undefined));
  return {
    index: { settings, frames, placements, ...layout, extent, offsets: offsetsOf(supplied, placements) },
    tracks: tracksInWorld(frames, found),
    warnings: [
      ...(located?.warnings ?? []),
      ...scans.flat().flatMap(({ warning }) => (warning ? [`Skipped a scan. ${warning}`] : [])),
    ],
    located: located?.agent,
    timings: clock.timings,
  };
}

/** Ground, returns and rays of every scan; by agent. */
async function observe({ agents }: Plan, run: TaskRunner, clock: StageClock): Promise<ScanSummary[][]> {
  const tasks = agents.flatMap(({ scans }, agent) =>
    spansOf(scans.length, BATCH).map((span) => run('summariseScans', agent, span)),
  );
  const summaries = (await clock.watch('Ground and rays', tasks)).flat();
  return agents.map(({ id, scans }) => {
    const own = summaries.splice(0, scans.length);
    if (own.every(({ warning }) => warning))
      throw new InputError(`Agent "${id}" has no readable scan. ${own[0].warning}`);
    return own;
  });
}

async function align(plan: Plan, scans: ScanSummary[][], run: TaskRunner, clock: StageClock): Promise<PlanarPose[][]> {
  const keys = keyScansOf(
    plan,
    scans.map((summaries) => summaries.map(({ warning }) => warning !== undefined)),
  );
  const pairings = pairingsOf(keys);
  const batches = spansOf(pairings.length, BATCH).map(({ first, last }) => pairings.slice(first, last + 1));
  const matches = await clock.watch(
    'Alignment',
    batches.map((batch) => run('matchKeyScans', batch)),
  );
  const [placements] = await clock.watch('Alignment', [run('alignAgents', keys, matches.flat())]);
  return placements;
}
