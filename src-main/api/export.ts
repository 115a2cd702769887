import * as z from 'zod';
import {
  FORMAT_NAMES,
  type ExportReply,
  type ExportRequest,
  type ExportRoutes,
  type PreviewRequest,
} from '../../src-shared/api/export';
import { choicesSchema } from '../export/choices';
import { exportProject, type ExportOptions } from '../export/export-project';
import { previewExport } from '../export/preview';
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

/** Each session's latest preview, which the next one stops. */
const previews = new WeakMap<Session, AbortController>();

const previewSchema = choicesSchema.extend({
  format: z.enum(FORMAT_NAMES),
  frame: z.string().nullable().optional(),
  path: z.string().optional(),
});

function allowed<T extends PreviewRequest>(request: T, { paths }: Session): T {
  return { ...request, projects: request.projects?.map((path) => paths.require(path)) };
}

const scenesOf =
  (session: Session): ExportOptions['scene'] =>
  (project) =>
    project === session.project ? session.scene() : project.scene(session.engine);

async function write(request: ExportRequest, work: Work, session: Session): Promise<ExportReply> {
  const { signal } = work.controller;
  try {
    return await exportProject(session.project, request, {
      scene: scenesOf(session),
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
  'export/preview': {
    request: previewSchema,
    async answer(request, session) {
      const controller = new AbortController();
      previews.get(session)?.abort();
      previews.set(session, controller);
      const options = { scene: scenesOf(session), signal: controller.signal };
      return previewExport(session.project, allowed(request, session), options).catch((error) =>
        controller.signal.aborted ? null : Promise.reject(error),
      );
    },
  },
  'export/write': {
    request: previewSchema.extend({ path: z.string(), replace: z.boolean().optional() }),
    answer(request, session) {
      const [{ project }, path] = [session, session.paths.require(request.path)];
      if (latest.get(session)?.work.fraction !== undefined)
        throw new Refusal('Another export is being written. Wait for it, or cancel it.', 409);
      const permitted = { ...allowed(request, session), path };
      const work = { fraction: 0, controller: new AbortController() };
      const reply = write(permitted, work, session);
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
