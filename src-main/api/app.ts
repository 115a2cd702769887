import * as z from 'zod';
import type { AppRoutes } from '../../src-shared/api/app';
import { settingsSchema } from '../../src-shared/model/settings';
import { reviewerSchema } from '../session/reviewer';
import { startDemo, startRun } from '../session/runs';
import { layoutSchema } from '../session/saved-layout';
import type { Handlers } from './route';
import { pathSchema } from './schemas';

export const appRoutes: Handlers<AppRoutes> = {
  'app/state': { answer: (_request, session) => session.state() },
  'app/forget': {
    request: z.object({ path: pathSchema }),
    answer({ path }, session) {
      session.recent.forget(path);
      session.changed();
      return null;
    },
  },
  'app/saveLayout': {
    request: layoutSchema,
    answer(layout, session) {
      session.layout.write(layout);
      return null;
    },
  },
  'app/nameReviewer': {
    request: reviewerSchema,
    answer({ name }, session) {
      session.reviewer.give(name);
      session.changed();
      return null;
    },
  },
  'paths/dialog': {
    request: z.object({
      kind: z.enum(['folder', 'file', 'save']),
      title: z.string(),
      name: z.string().optional(),
      extensions: z.array(z.string()).optional(),
    }),
    answer: async (request, { paths }) => ({ path: await paths.ask(request) }),
  },
  'paths/list': {
    request: z.object({ path: pathSchema.optional() }),
    answer: ({ path }, { paths }) => paths.list(path),
  },
  'demo/open': { answer: (_request, session) => startDemo(session) },
  'run/start': {
    request: z.object({ settings: settingsSchema.optional(), force: z.boolean().optional() }),
    answer: ({ settings, force }, session) => startRun(session, settings, force),
  },
  'run/hold': {
    request: z.object({ client: z.string(), held: z.boolean() }),
    answer({ client, held }, { entryHold }) {
      entryHold.set(client, held);
      return null;
    },
  },
  'run/cancel': {
    async answer(_request, { jobs }) {
      await jobs.cancel();
      return null;
    },
  },
};
