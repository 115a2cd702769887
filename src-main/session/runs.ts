import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { openRecording } from '../../src-formats/recordings';
import type { Job } from '../../src-shared/api/app';
import type { Settings } from '../../src-shared/model/settings';
import type { RunOptions } from '../../src-worker/engine';
import { ensureDemo } from '../jobs/demo';
import { generate } from '../jobs/generate';
import { createProject } from './new-project';
import type { Session } from './session';

async function runOpenProject(session: Session, settings: Settings, options: RunOptions): Promise<void> {
  const { project } = session;
  project.chooseSettings(settings);
  const recording = await openRecording(project.recording.path);
  const usesAll = project.agents.length === project.recording.agents.length;
  const agents = usesAll ? undefined : project.agents.map((agent) => agent.id);
  const job = { project: project.path, recording, agents, settings };
  const { source, result } = await generate(session.engine, job, options);
  project.saveRun(source, result);
}

export function startRun(session: Session, settings?: Settings): Job {
  const chosen = { ...session.project.settings, ...settings };
  return session.jobs.start('run', (options) => runOpenProject(session, chosen, options));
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
