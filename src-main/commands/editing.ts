import { resolve } from 'node:path';
import { userFolders } from '../installation';
import { requireFile } from '../project/database';
import { lockProject } from '../project/lock';
import { Project } from '../project/project';
import { ReviewerName } from '../session/reviewer';

/** Holds a project for writing while `edit` runs. Its steps go under the name that the user gave in the app. */
export async function editProject<T>(path: string, edit: (project: Project, author: string) => Promise<T>): Promise<T> {
  requireFile(path);
  const lock = lockProject(resolve(path));
  let project: Project | undefined;
  try {
    project = Project.open(path, 'write');
    return await edit(project, new ReviewerName(userFolders().state).current.name);
  } finally {
    project?.close();
    lock.release();
  }
}
