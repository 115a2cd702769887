import * as z from 'zod';
import { FORMAT_NAMES, type ExportRoutes } from '../../src-shared/api/export';
import { exportProject } from '../export/export-project';
import { ExistsError } from '../export/publish';
import { Refusal } from '../session/refusal';
import type { Session } from '../session/session';
import type { Handlers } from './route';

const underWay = new WeakMap<Session, { fraction: number; controller: AbortController }>();

export const exportRoutes: Handlers<ExportRoutes> = {
  'export/write': {
    request: z.object({
      format: z.enum(FORMAT_NAMES),
      path: z.string(),
      frame: z.string().nullable().optional(),
      acceptedOnly: z.boolean().optional(),
      replace: z.boolean().optional(),
    }),
    async answer(request, session) {
      const path = session.paths.require(request.path);
      if (underWay.has(session)) throw new Refusal('Another export is being written. Wait for it, or cancel it.', 409);
      const work = { fraction: 0, controller: new AbortController() };
      underWay.set(session, work);
      try {
        return await exportProject(
          session.project,
          { ...request, path },
          {
            scene: () => session.scene(),
            signal: work.controller.signal,
            onProgress: ({ fraction }) => (work.fraction = fraction),
          },
        );
      } catch (error) {
        if (error instanceof ExistsError) return { stopped: 'exists' };
        if (work.controller.signal.aborted) return { stopped: 'cancelled' };
        throw error;
      } finally {
        underWay.delete(session);
      }
    },
  },
  'export/progress': { answer: (_, session) => ({ fraction: underWay.get(session)?.fraction }) },
  'export/cancel': {
    answer(_, session) {
      underWay.get(session)?.controller.abort();
      return null;
    },
  },
};
