import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openRecording, readReference } from '../src-formats/recordings';
import { score } from '../src-shared/metrics/score';
import type { Agent, ImportedLabels } from '../src-shared/model/recording';
import { DEFAULT_SETTINGS, type Settings } from '../src-shared/model/settings';
import { createEngine } from '../src-worker/engine';
import { PIPELINE } from '../src-worker/method/pipeline';
import type { Run } from '../src-worker/method/stage';
import { QUERY_STEPS } from '../src-worker/queries/answers';
import { CachedRun, type Job } from '../src-worker/runtime/cached-run';
import { foldersOf } from '../src-worker/runtime/keys';
import { stepsOf } from '../src-worker/runtime/scheduler';
import { writeScenario, type Scenario } from '../src-worker/simulator';

export const WORKER_FILE = join(import.meta.dirname, '../dist/worker.cjs');
export const REAL_RECORDINGS = ['kitti-0005', 'dair-crossing', 'carla-junction', 'lyft-queue', 'nuscenes-crowd'];

/** A recording's agents and its reference. */
export interface Case extends Pick<ImportedLabels, 'tracks' | 'region'> {
  agents: Agent[];
  /** The agents that the region moves with, where the method is given others. */
  regionAgents?: Agent[];
}

const scratch = mkdtempSync(join(tmpdir(), 'gridtruth-bench-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));

export function scratchFolder(): string {
  return mkdtempSync(join(scratch, 'case-'));
}

export async function openCase(path: string): Promise<Case> {
  const reference = await readReference(path);
  if (!reference) throw new Error(`${path} has no reference labels.`);
  return { agents: (await openRecording(path)).agents, ...reference };
}

export async function simulatedCase(scenario: Scenario): Promise<Case> {
  const folder = scratchFolder();
  await writeScenario(folder, scenario);
  return openCase(folder);
}

/** Runs the method and scores it. Runs that share a `cacheFolder` share the stages that their settings allow. */
export async function label(
  given: Case,
  changes: Partial<Settings> = {},
  cacheFolder = scratchFolder(),
  threads?: number,
) {
  const engine = createEngine({ workerFile: WORKER_FILE, threads });
  const input = { agents: given.agents, settings: { ...DEFAULT_SETTINGS, ...changes }, cacheFolder };
  const result = await engine.run(input).finally(() => engine.close());
  const comparison = {
    reference: given.tracks,
    predictions: result.tracks,
    region: given.region,
    agents: given.regionAgents ?? given.agents,
  };
  return {
    ...result,
    plan: openRun({ ...input, agents: result.located ? [result.located] : input.agents, ...result.index }),
    comparison,
    score: score(comparison),
  };
}

/** As Markdown, to be pasted into the docs. */
export function printTable(title: string, rows: (string | number | null)[][]): void {
  const line = (cells: (typeof rows)[number]) =>
    `| ${cells.map((cell) => (typeof cell === 'number' ? cell.toFixed(3) : (cell ?? 'none'))).join(' | ')} |`;
  console.log(
    [`\n## ${title}\n`, line(rows[0]), line(rows[0].map(() => '---')), ...rows.slice(1).map(line)].join('\n'),
  );
}

/** One after the other, so that none takes cores from another. */
export async function each<T, R>(items: T[], measure: (item: T) => Promise<R>): Promise<R[]> {
  const results = [];
  for (const item of items) results.push(await measure(item));
  return results;
}

/** Those that the command line names, or else all. */
export async function runSections(sections: Record<string, () => Promise<void>>): Promise<void> {
  const wanted = process.argv.slice(2);
  for (const name of wanted.length > 0 ? wanted : Object.keys(sections)) {
    if (!sections[name]) throw new Error(`There is no section "${name}", only ${Object.keys(sections).join(', ')}.`);
    await sections[name]();
  }
}

/** A run whose missing results are computed on this thread, when first asked for. */
export function openRun(job: Job): Run & Pick<Job, 'cacheFolder' | 'stages'> {
  const steps = [...stepsOf(PIPELINE), ...QUERY_STEPS];
  const stages = foldersOf(steps, job.stages.recording, job.settings, job.stages.detector);
  return { ...new CachedRun(steps, { ...job, stages }).run, cacheFolder: job.cacheFolder, stages };
}
