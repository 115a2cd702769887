import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import type { EvaluationRequest, EvaluationRoutes } from '../../src-shared/api/evaluation';
import { InputError } from '../../src-shared/errors';
import { entryOf } from '../../src-shared/groups';
import { SCOPES, type Scope } from '../../src-shared/metrics/matching';
import type { Progress } from '../../src-shared/model/run';
import { sum } from '../../src-shared/statistics';
import type { Assessment, Hindrance } from '../evaluation/assessment';
import { labelsAt, readingWarnings } from '../evaluation/labels-at';
import { writeReport } from '../evaluation/report';
import { assessInThread } from '../evaluation/scoring-thread';
import { storedLabels } from '../evaluation/stored-labels';
import { visibilityIn, type Setting } from '../evaluation/viewpoint';
import { ExistsError } from '../export/publish';
import { importWorkingLabels } from '../import/working-labels';
import { Refusal } from '../session/refusal';
import type { Session } from '../session/session';
import type { Handlers } from './route';
import { labelSetSchema } from './schemas';

const requestSchema = z.object({
  predictions: labelSetSchema,
  reference: labelSetSchema,
  matching: z.union([
    z.object({ match: z.literal('distance'), gate: z.number().positive() }),
    z.object({ match: z.literal('iou'), gate: z.number().positive().max(1) }),
  ]),
  agent: z.string().optional(),
  everywhere: z.boolean().optional(),
  ticket: z.string().optional(),
});

/** By ticket. */
const underWay = new Map<string, { progress?: Progress; controller: AbortController }>();

async function assessRequest<S extends Scope>(
  { ticket = randomUUID(), everywhere, matching, agent, ...sets }: EvaluationRequest,
  scopes: readonly S[],
  session: Session,
): Promise<Assessment<S> | Hindrance> {
  const { project } = session;
  const [predictions, reference] = [sets.predictions, sets.reference].map((set) => storedLabels(project, set));
  const question = { predictions, reference, region: everywhere ? [] : project.region, matching, agent };
  const work = entryOf(underWay, ticket, () => ({ controller: new AbortController() }));
  const setting: Setting = {
    agents: project.recording.agents,
    observers: project.agents,
    visibility: visibilityIn(() => session.scene()),
    onProgress: (progress) => (work.progress = progress),
  };
  try {
    return await assessInThread(question, scopes, setting, work.controller.signal);
  } finally {
    underWay.delete(ticket);
  }
}

export const evaluationRoutes: Handlers<EvaluationRoutes> = {
  'evaluation/figures': {
    request: requestSchema.extend({ scope: z.enum(SCOPES) }),
    async answer(request, session) {
      const assessment = await assessRequest(request, [request.scope], session);
      return 'obstacle' in assessment ? assessment : assessment.scopes[request.scope];
    },
  },
  'evaluation/progress': {
    request: z.object({ ticket: z.string() }),
    answer: ({ ticket }) => underWay.get(ticket)?.progress ?? null,
  },
  'evaluation/cancel': {
    request: z.object({ ticket: z.string() }),
    answer({ ticket }) {
      underWay.get(ticket)?.controller.abort(new Refusal('The scoring was cancelled.', 409));
      return null;
    },
  },
  'evaluation/import': {
    request: z.object({
      set: z.enum(['working', 'reference', 'predictions']),
      path: z.string(),
      frame: z.string().nullish(),
    }),
    async answer({ set, frame, ...request }, session) {
      const { project } = session;
      const path = session.paths.require(request.path);
      const author = session.reviewer.current.name;
      if (set === 'working') return importWorkingLabels(project, path, frame, author).finally(() => session.changed());
      const labels = await labelsAt(path, { recording: { agents: project.alignedAgents }, frame });
      const warnings = readingWarnings(path, labels);
      if (labels.tracks.length === 0) throw new InputError([`${path}: holds no box.`, ...warnings].join(' '));
      project.labels.replace(
        set,
        labels,
        set === 'reference' ? 'Import reference labels' : 'Import predictions',
        author,
      );
      session.changed();
      const boxes = sum(labels.tracks.map((track) => track.boxes.length));
      return { format: labels.format, tracks: labels.tracks.length, boxes, warnings };
    },
  },
  'evaluation/report': {
    request: requestSchema.extend({ path: z.string(), replace: z.boolean().optional() }),
    async answer(request, session) {
      const path = session.paths.require(request.path);
      const { project } = session;
      const assessment = await assessRequest(request, SCOPES, session);
      if ('obstacle' in assessment) throw new InputError(assessment.cause);
      try {
        await writeReport({ path, replace: request.replace }, project, assessment);
        return { exists: false };
      } catch (error) {
        if (error instanceof ExistsError) return { exists: true };
        throw error;
      }
    },
  },
};
