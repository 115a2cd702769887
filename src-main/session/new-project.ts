import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { openRecording } from '../../src-formats/recordings';
import { fileNameOf } from '../../src-shared/api/export';
import { PROJECT_EXTENSION } from '../../src-shared/api/project';
import { InputError } from '../../src-shared/errors';
import { sourceOf } from '../jobs/generate';
import { lockProject } from '../project/lock';
import { Project } from '../project/project';

const withExtension = (path: string): string => (path.endsWith(PROJECT_EXTENSION) ? path : path + PROJECT_EXTENSION);

function freePath(folder: string, name: string): string {
  for (let n = 1; ; n++) {
    const path = join(folder, fileNameOf(name) + (n > 1 ? `-${n}` : '') + PROJECT_EXTENSION);
    if (!existsSync(path)) return path;
  }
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
