import * as z from 'zod';
import type { SchemeRoutes } from '../../src-shared/api/scheme';
import { ExistsError } from '../export/publish';
import { loadScheme, saveScheme } from '../import/scheme';
import type { Handlers } from './route';
import { pathSchema } from './schemas';

export const schemeRoutes: Handlers<SchemeRoutes> = {
  'scheme/save': {
    request: z.object({ path: pathSchema, replace: z.boolean().optional() }),
    async answer({ path, replace }, { project, paths }) {
      try {
        await saveScheme(project, paths.require(path), replace);
        return { exists: false };
      } catch (error) {
        if (error instanceof ExistsError) return { exists: true };
        throw error;
      }
    },
  },
  'scheme/load': {
    request: z.object({ path: pathSchema }),
    async answer({ path }, session) {
      await loadScheme(session.project, session.paths.require(path), session.reviewer.current.name);
      session.changed();
      return null;
    },
  },
};
