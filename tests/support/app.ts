import { onTestFinished } from 'vitest';
import { createHandler } from '../../src-main/api/handler';
import { userFolders } from '../../src-main/installation';
import { Session } from '../../src-main/session/session';
import { ApiClient } from '../../src-shared/api/client';

/** The app's routes in this process, for one test. They may use all that lies in `folder`. */
export function appIn(folder: string): ApiClient {
  const session = new Session({ folders: userFolders({ GRIDTRUTH_HOME: `${folder}/home` }) });
  session.paths.allow(folder);
  onTestFinished(() => session.close());
  const handler = createHandler(session);
  return new ApiClient(async (path, init) => handler.request(`/${path}`, init));
}
