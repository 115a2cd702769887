import * as z from 'zod';
import type { ProjectRoutes } from '../../src-shared/api/project';
import { clearCache, sizeOf } from '../project/cache';
import { isOffered } from '../session/known-projects';
import { locateRecording } from '../session/locate';
import { createProject } from '../session/new-project';
import type { Handlers } from './route';
import { pathSchema } from './schemas';

export const projectRoutes: Handlers<ProjectRoutes> = {
  'project/create': {
    request: z.object({ recording: pathSchema, path: pathSchema.optional(), agents: z.array(z.string()).optional() }),
    async answer({ recording, path, agents }, session) {
      const place = path ? { path: session.paths.require(path) } : { folder: session.folders.projects };
      return session.open(await createProject(session.paths.requireRecording(recording), place, agents));
    },
  },
  'project/open': {
    request: z.object({ path: pathSchema }),
    answer: ({ path }, session) => session.open(isOffered(path, session) ? path : session.paths.require(path)),
  },
  'project/close': {
    async answer(_request, session) {
      await session.closeProject();
      return null;
    },
  },
  'project/timeline': { answer: (_request, { project }) => project.timeline() },
  'project/relocate': {
    request: z.object({ recording: pathSchema }),
    async answer({ recording }, session) {
      const { project } = session;
      session.jobs.requireIdle();
      await locateRecording(project, session.paths.requireRecording(recording));
      session.changed();
      return project.info();
    },
  },
  'cache/size': { answer: async (_request, { project }) => ({ bytes: await sizeOf(project.cacheFolder) }) },
  'cache/clear': {
    async answer(_request, { project, jobs }) {
      jobs.requireIdle();
      await clearCache(project.path);
      return { bytes: await sizeOf(project.cacheFolder) };
    },
  },
};
