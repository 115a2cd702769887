import { stat } from 'node:fs/promises';
import { findPath, kindOf } from '../../src-formats/files';
import { MANIFEST_NAME } from '../../src-formats/layouts/manifest';
import { openRecording } from '../../src-formats/recordings';
import { isInputError } from '../../src-shared/errors';
import type { Camera } from '../../src-shared/model/camera';
import type { Recording } from '../../src-shared/model/recording';
import { differenceBetween } from './agents';
import type { Project } from './project';

/** The project reads its recording anew whenever it stores another, so this never goes stale. */
const known = new WeakMap<Recording, Promise<Recording>>();

/** Version 0.1.0 stored no cameras; and one that is added or mended in recording.json needs no new run. */
async function isOutdated({ recording, run }: Project): Promise<boolean> {
  const { path, layout, agents } = recording;
  if (agents.some(({ cameras }) => !cameras)) return true;
  if (layout !== MANIFEST_NAME || !run) return false;
  const file = (await kindOf(path)) === 'folder' ? await findPath(path, MANIFEST_NAME) : path;
  const stats = file && (await stat(file).catch(() => undefined));
  return Boolean(stats && stats.mtimeMs > Date.parse(run.finishedAt));
}

async function withCurrentCameras(project: Project): Promise<Recording> {
  const stored = project.recording;
  if (!(await isOutdated(project))) return stored;
  try {
    const current = await openRecording(stored.path);
    // On other times or poses than the run's, the boxes would miss their objects.
    return differenceBetween(stored, current) ? stored : current;
  } catch (error) {
    if (isInputError(error)) return stored;
    throw error;
  }
}

/** For each of the project's agents. */
export async function camerasOf(project: Project): Promise<Camera[][]> {
  const { recording, agents } = project;
  const pending = known.get(recording) ?? withCurrentCameras(project);
  known.set(recording, pending);
  const current = await pending;
  return agents.map(({ id }) => current.agents.find((agent) => agent.id === id)?.cameras ?? []);
}
