import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { openRecording } from '../../src-formats/recordings';
import type { Job } from '../../src-shared/api/app';
import { isInputError } from '../../src-shared/errors';
import { NO_DETECTOR } from '../../src-shared/model/detector';
import type { Recording } from '../../src-shared/model/recording';
import type { Settings } from '../../src-shared/model/settings';
import type { RunOptions } from '../../src-worker/engine';
import { ensureDemo } from '../jobs/demo';
import { generate } from '../jobs/generate';
import { requireModel } from '../project/detector';
import type { Project } from '../project/project';
import { withFormerIds } from '../project/whereabouts';
import { createProject } from './new-project';
import type { Session } from './session';

/** As its files now are. Where the user has located scans that those files do not know of, as the project has it. */
async function currentRecording({
  recording,
  recordingFound,
}: Project): Promise<{ recording: Recording; warnings: string[] }> {
  try {
    return { recording: await openRecording(recording.path), warnings: [] };
  } catch (error) {
    const isMissing = isInputError(error) && error.message.includes('no such file or folder');
    if (!isMissing || !recordingFound) throw error;
    const warning = `The run used the scans, times and poses that the project has stored, since ${error.message}`;
    return { recording, warnings: [warning] };
  }
}

/** Ids in the recording, or none for all of them. */
function agentsToUse(project: Project, { agents }: Recording): string[] | undefined {
  if (project.agents.length === project.recording.agents.length) return undefined;
  const former = withFormerIds(agents, project.scanMarks);
  return project.agents.map(({ id }) => agents[former.findIndex((agent) => agent.id === id)]?.id ?? id);
}

async function runOpenProject(session: Session, settings: Settings, options: RunOptions, force = false): Promise<void> {
  const { project } = session;
  await requireModel(settings);
  project.chooseSettings(settings);
  const { recording, warnings } = await currentRecording(project);
  const job = { project: project.path, recording, agents: agentsToUse(project, recording), settings, force };
  const { source, result } = await generate(session.engine, job, options);
  await session.entryHold.released(options);
  project.saveRun(source, { ...result, warnings: [...warnings, ...result.warnings] });
}

/** A `detector` on the window's word: none, one that the open project names already, or a file that the user chose. */
export function allowedModel(detector: string, session: Session): string {
  const project = session.projectPath === undefined ? undefined : session.project;
  const known = [NO_DETECTOR, project?.settings.detector, project?.run?.settings.detector];
  return known.includes(detector) ? detector : session.paths.require(detector);
}

export function startRun(session: Session, settings?: Settings, force?: boolean): Job {
  const chosen = { ...session.project.settings, ...settings };
  chosen.detector = allowedModel(chosen.detector, session);
  return session.jobs.start('run', (options) => runOpenProject(session, chosen, options, force));
}

/** The share of the demo's time that writing it takes. */
const WRITING = 0.25;

function partOf({ signal, onProgress }: Required<RunOptions>, from: number, to: number): RunOptions {
  return {
    signal,
    onProgress: ({ stage, fraction }) => onProgress({ stage, fraction: from + fraction * (to - from) }),
  };
}

export async function startDemo(session: Session): Promise<Job> {
  await session.closeProject();
  return session.jobs.start('demo', async (options) => {
    const [recording, path] = ['recording', 'demo.gridtruth'].map((name) =>
      join(session.folders.projects, 'demo', name),
    );
    await ensureDemo(recording, partOf(options, 0, WRITING));
    if (!existsSync(path)) await createProject(recording, { path });
    options.signal.throwIfAborted();
    session.attach(path);
    if (!session.project.run) await runOpenProject(session, session.project.settings, partOf(options, WRITING, 1));
  });
}
