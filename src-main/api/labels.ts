import * as z from 'zod';
import type { LabelRoutes } from '../../src-shared/api/labels';
import { schemeSchema } from '../../src-shared/model/scheme';
import type { Labels } from '../project/labels';
import { Refusal } from '../session/refusal';
import type { Session } from '../session/session';
import type { Handlers } from './route';
import { labelSetSchema, packedTrackSchema, regionSchema } from './schemas';

const revisionSchema = z.object({ revision: z.int() });

const setPatchSchema = z.object({
  set: labelSetSchema.exclude(['generated', 'candidates']),
  put: z.array(packedTrackSchema),
  remove: z.array(z.string()),
});

const patchSchema = setPatchSchema.extend({
  description: z.string().min(1),
  others: z.array(setPatchSchema).optional(),
  region: regionSchema.optional(),
  classes: z.array(z.string()).optional(),
  scheme: schemeSchema.optional(),
});

/** Writes only if the window has seen every earlier change, lest it overwrite one. */
function atRevision<T>(session: Session, revision: number, write: (labels: Labels) => T): T {
  const { labels } = session.project;
  if (labels.history().revision !== revision) {
    throw new Refusal('The labels have changed meanwhile, by a run or in another window. Try again.', 409);
  }
  const reply = write(labels);
  session.changedByEdit();
  return reply;
}

export const labelRoutes: Handlers<LabelRoutes> = {
  'labels/outline': {
    request: z.object({ set: labelSetSchema }),
    answer: ({ set }, { project }) => project.labels.outline(set),
  },
  'labels/tracks': {
    request: z.object({ set: labelSetSchema, ids: z.array(z.string()) }),
    answer: ({ set, ids }, { project }) => project.labels.packed(set, ids),
  },
  'labels/change': {
    request: revisionSchema.extend({ patch: patchSchema }),
    answer: ({ revision, patch }, session) =>
      atRevision(session, revision, (labels) => labels.change(patch, session.reviewer.current.name)),
  },
  'labels/undo': {
    request: revisionSchema,
    answer: ({ revision }, session) => atRevision(session, revision, (labels) => labels.travel('undo')),
  },
  'labels/redo': {
    request: revisionSchema,
    answer: ({ revision }, session) => atRevision(session, revision, (labels) => labels.travel('redo')),
  },
  'labels/steps': { answer: (_request, { project }) => project.labels.steps() },
  'labels/stepPlace': {
    request: z.object({ step: z.int() }),
    answer: ({ step }, { project }) => project.labels.placeOf(step),
  },
  'labels/travel': {
    request: revisionSchema.extend({ step: z.int().nonnegative() }),
    answer: ({ revision, step }, session) => atRevision(session, revision, (labels) => labels.travelTo(step)),
  },
};
