import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { check, checkedReference } from '../../src-formats/diagnosis';
import { openRecording } from '../../src-formats/recordings';
import { PROJECT_EXTENSION, type ProjectInfo } from '../../src-shared/api/project';
import { InputError } from '../../src-shared/errors';
import type { Recording } from '../../src-shared/model/recording';
import type { RunResult } from '../../src-shared/model/run';
import { DEFAULT_SETTINGS, withAssignments, type Settings } from '../../src-shared/model/settings';
import { counted } from '../../src-shared/wording';
import type { Engine, RunOptions } from '../../src-worker/engine';
import { differenceBetween, selectAgents } from '../project/agents';
import { cacheFolderOf } from '../project/cache';
import { requireModel } from '../project/detector';
import { fingerprintOf } from '../project/fingerprint';
import { lockProject, ProjectInUseError } from '../project/lock';
import { Project, type Source } from '../project/project';
import { withFormerIds } from '../project/whereabouts';
import { explained } from '../storage-errors';
import { watchingSurveys } from './surveys';

export interface RunRequest {
  recording: string;
  project: string;
  /** `KEY=VALUE`, applied to the project's settings, or to the defaults if it is new or with `reset`. */
  assignments: string[];
  reset?: boolean;
  /** Ids; all of them if left out. */
  agents?: string[];
  /** Runs even on input that cannot be right. */
  force?: boolean;
  /** Refuses a project that has come to exist by the time that it is locked. */
  mustBeNew?: boolean;
}

/** The input cannot be right. The causes say what would mend it. */
export class RunRefused extends InputError {
  constructor(
    path: string,
    readonly causes: string[],
  ) {
    const sentences = causes.map((cause) => `${cause.startsWith(path) ? cause : `${path}: ${cause}`}.`);
    super(`${sentences.join('\n')} To run it as it is, add --force.`);
  }
}

export async function sourceOf(recording: Recording, agentIds?: string[]): Promise<Source> {
  const agents = selectAgents(recording, agentIds);
  const { reference, warnings } = await checkedReference(recording);
  const skipped = (reference?.skipped ?? []).map(
    ({ count, reason }) => `Reference labels: left out ${counted(count, 'box', 'boxes')}: ${reason}`,
  );
  return { recording, agents, reference, referenceWarnings: [...warnings, ...skipped] };
}

/** Touches the cache but not the project, which a run that fails or is stopped thus leaves as it was. */
export async function generate(
  engine: Engine,
  job: { project: string; recording: Recording; agents?: string[]; settings: Settings; force?: boolean },
  options: RunOptions,
): Promise<{ source: Source; result: RunResult }> {
  const cacheFolder = cacheFolderOf(job.project);
  const input = { agents: selectAgents(job.recording, job.agents), settings: job.settings, cacheFolder };
  const { warnings, refusals } = await check({ ...job.recording, agents: input.agents });
  if (refusals.length > 0 && !job.force) throw new RunRefused(job.recording.path, refusals);
  const [result, fingerprint] = await Promise.all([
    engine.run(input, options).catch((error) => Promise.reject(explained(error, cacheFolder))),
    fingerprintOf(job.recording),
  ]);
  const located = result.located && { ...result.located, cameras: input.agents[0].cameras };
  const recording = located ? { ...job.recording, agents: [located] } : job.recording;
  const source = await sourceOf(recording, job.agents);
  options.signal?.throwIfAborted();
  // The recording's own warnings are stored with it.
  const found = warnings.filter((warning) => !recording.warnings.includes(warning));
  const index = { ...result.index, alarms: [...refusals, ...(result.index.alarms ?? [])] };
  return { source: { ...source, fingerprint }, result: { ...result, index, warnings: [...found, ...result.warnings] } };
}

/** Creates or updates a project that is not open. */
export async function runRecording(engine: Engine, request: RunRequest, options: RunOptions): Promise<ProjectInfo> {
  const path = resolve(request.project);
  // The app and the guard against overwriting know a project by its name.
  if (!existsSync(path) && !path.endsWith(PROJECT_EXTENSION))
    throw new InputError(`${path}: a project's name must end in ${PROJECT_EXTENSION}.`);
  const requested = withAssignments(DEFAULT_SETTINGS, request.assignments);
  const recording = await watchingSurveys(options, () => openRecording(request.recording));
  selectAgents(recording, request.agents);

  const lock = lockProject(path);
  let project: Project | undefined;
  try {
    if (request.mustBeNew && existsSync(path)) throw new ProjectInUseError(`${path}: another run has just made it.`);
    if (existsSync(path)) project = Project.open(path, 'write');
    const settings = project && !request.reset ? withAssignments(project.settings, request.assignments) : requested;
    await requireModel(settings);
    if (project && !continues(project, recording)) {
      project.close();
      project = undefined;
    }
    const job = { project: path, recording, agents: request.agents, settings, force: request.force };
    const { source, result } = await generate(engine, job, options);
    if (project) project.saveRun(source, result);
    else Project.create(path, source, result);
    return (project ??= Project.open(path)).info();
  } finally {
    project?.close();
    lock.release();
  }
}

/** Whether the recording is the project's own, moved or amended. Another may replace only a project without edits. */
function continues(project: Project, recording: Recording): boolean {
  const agents = withFormerIds(recording.agents, project.scanMarks);
  const difference = differenceBetween(project.recording, { ...recording, agents });
  if (!difference || [project.recording.path, project.recordingIfMoved].includes(recording.path)) return true;
  if (!project.labels.reviewed) return false;
  throw new InputError(
    `${project.path}: holds reviewed labels of ${project.recording.path}, and ${recording.path} is another recording: ` +
      `${difference}. Name another project.`,
  );
}
