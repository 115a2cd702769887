import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { openRecording, readReference } from '../../src-formats/recordings';
import { PROJECT_EXTENSION, type ProjectInfo } from '../../src-shared/api/project';
import { InputError, isInputError } from '../../src-shared/errors';
import type { Recording } from '../../src-shared/model/recording';
import type { RunResult } from '../../src-shared/model/run';
import { DEFAULT_SETTINGS, withAssignments, type Settings } from '../../src-shared/model/settings';
import { counted } from '../../src-shared/wording';
import type { Engine, RunOptions } from '../../src-worker/engine';
import { differenceBetween, selectAgents } from '../project/agents';
import { cacheFolderOf } from '../project/cache';
import { fingerprintOf } from '../project/fingerprint';
import { lockProject, ProjectInUseError } from '../project/lock';
import { Project, type Source } from '../project/project';
import { withFormerIds } from '../project/whereabouts';
import { explained } from '../storage-errors';

export interface RunRequest {
  recording: string;
  project: string;
  /** `KEY=VALUE`, applied to the project's settings, or to the defaults if it is new or with `reset`. */
  assignments: string[];
  reset?: boolean;
  /** Ids; all of them if left out. */
  agents?: string[];
  /** Refuses a project that has come to exist by the time that it is locked. */
  mustBeNew?: boolean;
}

/** Reference labels that cannot be read are no reason to generate none, so they give a warning. */
export async function sourceOf(recording: Recording, agentIds?: string[]): Promise<Source> {
  const agents = selectAgents(recording, agentIds);
  try {
    const reference = await readReference(recording.path, recording);
    const skipped = (reference?.skipped ?? []).map(
      ({ count, reason }) => `Reference labels: left out ${counted(count, 'box', 'boxes')}: ${reason}`,
    );
    return { recording, agents, reference, referenceWarnings: [...(reference?.warnings ?? []), ...skipped] };
  } catch (error) {
    if (!isInputError(error)) throw error;
    return { recording, agents, referenceWarnings: [`The reference labels were not read: ${error.message}`] };
  }
}

/** Touches the cache but not the project, which a run that fails or is stopped thus leaves as it was. */
export async function generate(
  engine: Engine,
  job: { project: string; recording: Recording; agents?: string[]; settings: Settings },
  options: RunOptions,
): Promise<{ source: Source; result: RunResult }> {
  const cacheFolder = cacheFolderOf(job.project);
  const input = { agents: selectAgents(job.recording, job.agents), settings: job.settings, cacheFolder };
  const [result, fingerprint] = await Promise.all([
    engine.run(input, options).catch((error) => Promise.reject(explained(error, cacheFolder))),
    fingerprintOf(job.recording),
  ]);
  const recording = result.located ? { ...job.recording, agents: [result.located] } : job.recording;
  const source = await sourceOf(recording, job.agents);
  options.signal?.throwIfAborted();
  return { source: { ...source, fingerprint }, result };
}

/** Creates or updates a project that is not open. */
export async function runRecording(engine: Engine, request: RunRequest, options: RunOptions): Promise<ProjectInfo> {
  const path = resolve(request.project);
  // The app and the guard against overwriting know a project by its name.
  if (!existsSync(path) && !path.endsWith(PROJECT_EXTENSION))
    throw new InputError(`${path}: a project's name must end in ${PROJECT_EXTENSION}.`);
  const requested = withAssignments(DEFAULT_SETTINGS, request.assignments);
  const recording = await openRecording(request.recording);
  selectAgents(recording, request.agents);

  const lock = lockProject(path);
  let project: Project | undefined;
  try {
    if (request.mustBeNew && existsSync(path)) throw new ProjectInUseError(`${path}: another run has just made it.`);
    if (existsSync(path)) project = Project.open(path, 'write');
    const settings = project && !request.reset ? withAssignments(project.settings, request.assignments) : requested;
    if (project && !continues(project, recording)) {
      project.close();
      project = undefined;
    }
    const job = { project: path, recording, agents: request.agents, settings };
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
