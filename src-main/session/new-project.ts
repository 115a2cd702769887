import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { openRecording } from '../../src-formats/recordings';
import { PROJECT_EXTENSION } from '../../src-shared/api/project';
import { InputError } from '../../src-shared/errors';
import { sourceOf } from '../jobs/generate';
import { lockProject } from '../project/lock';
import { projectFileName } from '../project/naming';
import { Project } from '../project/project';

const withExtension = (path: string): string => (path.endsWith(PROJECT_EXTENSION) ? path : path + PROJECT_EXTENSION);

function freePath(folder: string, name: string): string {
  const first = join(folder, projectFileName(name));
  let path = first;
  for (let n = 2; existsSync(path); n++) path = withExtension(`${first.slice(0, -PROJECT_EXTENSION.length)} ${n}`);
  return path;
}

/** Makes a project with no run yet, never in place of an existing file, and returns its path. */
export async function createProject(
  recordingPath: string,
  place: { path: string } | { folder: string },
  agents?: string[],
): Promise<string> {
  const source = await sourceOf(await openRecording(recordingPath), agents);
  const path = 'path' in place ? withExtension(place.path) : freePath(place.folder, source.recording.name);
  const lock = lockProject(path);
  try {
    if (existsSync(path)) throw new InputError(`${path}: exists already. Open it, or choose another name.`);
    Project.create(path, source);
  } finally {
    lock.release();
  }
  return path;
}
