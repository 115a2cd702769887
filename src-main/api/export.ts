import * as z from 'zod';
import { FORMAT_NAMES, type ExportReply, type ExportRequest, type ExportRoutes } from '../../src-shared/api/export';
import { exportProject } from '../export/export-project';
import { ExistsError } from '../export/publish';
import type { Project } from '../project/project';
import { Refusal } from '../session/refusal';
import type { Session } from '../session/session';
import type { Handlers } from './route';

interface Work {
  /** Absent once it has ended. */
  fraction?: number;
  controller: AbortController;
}

/** Each session's export in progress, or its last, for a window that was reloaded meanwhile. */
const latest = new WeakMap<Session, { project: Project; work: Work; reply: Promise<ExportReply> }>();

async function write(request: ExportRequest, work: Work, session: Session): Promise<ExportReply> {
  const { signal } = work.controller;
  try {
    return await exportProject(session.project, request, {
      scene: () => session.scene(),
      signal,
      onProgress: ({ fraction }) => (work.fraction = fraction),
    });
  } catch (error) {
    if (error instanceof ExistsError) return { stopped: 'exists' };
    if (signal.aborted) return { stopped: 'cancelled' };
    throw error;
  } finally {
    work.fraction = undefined;
  }
}

export const exportRoutes: Handlers<ExportRoutes> = {
  'export/write': {
    request: z.object({
      format: z.enum(FORMAT_NAMES),
      path: z.string(),
      frame: z.string().nullable().optional(),
      acceptedOnly: z.boolean().optional(),
      candidates: z.boolean().optional(),
      replace: z.boolean().optional(),
    }),
    answer(request, session) {
      const [{ project }, path] = [session, session.paths.require(request.path)];
      if (latest.get(session)?.work.fraction !== undefined)
        throw new Refusal('Another export is being written. Wait for it, or cancel it.', 409);
      const work = { fraction: 0, controller: new AbortController() };
      const reply = write({ ...request, path }, work, session);
      latest.set(session, { project, work, reply });
      return reply;
    },
  },
  'export/progress': { answer: (_, session) => ({ fraction: latest.get(session)?.work.fraction }) },
  'export/outcome': {
    answer(_, session) {
      const last = latest.get(session);
      return last?.project === session.project ? last.reply : null;
    },
  },
  'export/cancel': {
    answer(_, session) {
      latest.get(session)?.work.controller.abort();
      return null;
    },
  },
};
