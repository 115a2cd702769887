import { dirname, resolve } from 'node:path';
import { contains, listFiles } from '../../src-formats/files';
import { PROJECT_EXTENSION } from '../../src-shared/api/project';
import type { Recording } from '../../src-shared/model/recording';
import { Project } from '../project/project';
import type { Session } from './session';

/** Whether the window may open a project that the user did not choose: a recent one, or one in the projects folder. */
export function isOffered(path: string, { recent, folders }: Session): boolean {
  return recent.has(path) || contains(folders.projects, resolve(path));
}

/** The projects that were made from a recording: of those that are recent, in the projects folder, or beside it. */
export async function projectsOf(recording: Recording, session: Session): Promise<string[]> {
  const place = recording.path.split('#')[0].replace(/[^/\\]*\.json$/i, '');
  const folders = [session.folders.projects, place, dirname(place)];
  const listed = await Promise.all(folders.map((folder) => listFiles(folder, [PROJECT_EXTENSION]).catch(() => [])));
  const projects: string[] = [];
  for (const path of new Set([...session.recent.list().map((recent) => recent.path), ...listed.flat()])) {
    if (!isOffered(path, session) && !session.paths.allows(path)) continue;
    const own = await Project.read(path, (project) => project.recording).catch(() => undefined);
    if (own && (own.path === recording.path || firstScanOf(own) === firstScanOf(recording))) projects.push(path);
  }
  return projects;
}

/** The same whether a recording is opened by its folder or by its recording.json. */
const firstScanOf = ({ agents }: Recording): string => JSON.stringify(agents[0].scans[0].source);
