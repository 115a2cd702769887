import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { openRecording } from '../../src-formats/recordings';
import { generate } from '../../src-main/jobs/generate';
import { Project } from '../../src-main/project/project';
import type { TrainingRequest } from '../../src-shared/api/training';
import { DEFAULT_SETTINGS } from '../../src-shared/model/settings';
import type { Engine } from '../../src-worker/engine';
import { LIDARS, town, writeScenario } from '../../src-worker/simulator';
import { openCase, type Case } from '../labelling';
import { review } from './review';

/** Projects to train on, and what is scored afterwards. */
export interface Split extends Pick<TrainingRequest, 'projects' | 'labels'> {
  /** Of each case, only the time `from` on counts. */
  tests: { given: Case; from: number; cache: string }[];
}

/** A project of the recording until this time, which knows nothing of what follows. */
async function projectOf(engine: Engine, path: string, project: string, until = Infinity): Promise<string> {
  if (existsSync(project)) return project;
  const whole = await openRecording(path);
  const agents = whole.agents.map((agent) => ({
    ...agent,
    cameras: undefined,
    scans: agent.scans.filter(({ time }) => time < until),
  }));
  const job = { project, recording: { ...whole, agents }, settings: DEFAULT_SETTINGS };
  const { source, result } = await generate(engine, job, {});
  const { reference } = source;
  if (!reference) throw new Error(`${path} has no reference labels.`);
  const tracks = reference.tracks
    .map((track) => ({ ...track, boxes: track.boxes.filter(({ time }) => time < until) }))
    .filter(({ boxes }) => boxes.length > 0);
  Project.create(project, { ...source, reference: { ...reference, tracks } }, result);
  return project;
}

export async function halves(engine: Engine, recording: string, folder: string): Promise<Split> {
  const given = await openCase(recording);
  const { scans } = given.agents[0];
  const from = scans[scans.length >> 1].time - 0.01;
  const project = await projectOf(engine, recording, join(folder, 'first-half.gridtruth'), from);
  return { projects: [project], labels: 'reference', tests: [{ given, from, cache: join(folder, 'whole.cache') }] };
}

/** The scorer's weights were fitted on none of them, and no choice of the net's design was made on the tested ones. */
const SEEDS = { trained: [101, 102, 103, 104, 105, 106, 107, 108], tested: [401, 402, 403, 404, 405, 406] };

/** Towns that one vehicle drives through or queues in. Those to train on are reviewed first. */
export async function towns(engine: Engine, folder: string): Promise<Split> {
  const recordingOf = async (seed: number): Promise<string> => {
    const path = join(folder, `town-${seed}`);
    const viewpoint = seed % 3 === 0 ? 'queueing' : 'driving';
    if (!existsSync(join(path, 'recording.json')))
      await writeScenario(path, town({ seed, viewpoint, duration: 12, lidar: LIDARS['40@5'] }));
    return path;
  };
  const split: Split = { projects: [], labels: 'working', tests: [] };
  for (const seed of SEEDS.trained) {
    const project = await projectOf(engine, await recordingOf(seed), join(folder, `${seed}.gridtruth`));
    await review(project);
    split.projects.push(project);
  }
  for (const seed of SEEDS.tested)
    split.tests.push({
      given: await openCase(await recordingOf(seed)),
      from: -Infinity,
      cache: join(folder, `${seed}.cache`),
    });
  return split;
}
