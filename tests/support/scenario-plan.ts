import { join } from 'node:path';
import { openRecording } from '../../src-formats/recordings';
import type { RunInput } from '../../src-shared/model/run';
import { DEFAULT_SETTINGS, type Settings } from '../../src-shared/model/settings';
import { cacheLayoutOf } from '../../src-worker/cache/stages';
import { framesOf, suppliedPlacements } from '../../src-worker/frames';
import type { Plan } from '../../src-worker/plan';
import { writeScenario, type Scenario } from '../../src-worker/simulator';

/** A plan on the supplied poses. Its stages are computed on this thread, when first asked for. */
export async function planFor(input: RunInput): Promise<Plan> {
  const placements = suppliedPlacements(input.agents);
  return { ...input, placements, frames: framesOf(input.agents, placements), ...(await cacheLayoutOf(input)) };
}

export function withSettings({ agents, cacheFolder, settings }: Plan, changes: Partial<Settings>): Promise<Plan> {
  return planFor({ agents, cacheFolder, settings: { ...settings, ...changes } });
}

/** Simulates the scenario into the folder. Where its first agent starts at the origin, the grid's plane is the world. */
export async function scenarioPlan(folder: string, scenario: Scenario, changes: Partial<Settings> = {}): Promise<Plan> {
  await writeScenario(folder, scenario);
  const { agents } = await openRecording(folder);
  const settings = { ...DEFAULT_SETTINGS, range: 40, refinePoses: false, ...changes };
  return planFor({ agents, settings, cacheFolder: join(folder, 'cache') });
}
