import { join } from 'node:path';
import { openRun } from '../../bench/labelling';
import { openRecording } from '../../src-formats/recordings';
import type { RunInput } from '../../src-shared/model/run';
import { DEFAULT_SETTINGS, type Settings } from '../../src-shared/model/settings';
import { geometryOf } from '../../src-worker/method/frames';
import { stampRecording } from '../../src-worker/runtime/scan-files';
import { writeScenario, type Scenario } from '../../src-worker/simulator';

export type Plan = ReturnType<typeof openRun>;

/** A run on the supplied poses. Its stages are computed on this thread, when first asked for. */
export async function planFor({ agents, settings, cacheFolder }: RunInput): Promise<Plan> {
  const { key, absent } = await stampRecording(agents);
  return openRun({ ...geometryOf(agents), settings, cacheFolder, absent, stages: { recording: key } });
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
