import * as z from 'zod';
import { SET_NAMES, type EvaluationRequest, type EvaluationRoutes } from '../../src-shared/api/evaluation';
import type { LabelSet } from '../../src-shared/api/labels';
import { InputError } from '../../src-shared/errors';
import { SCOPES } from '../../src-shared/metrics/matching';
import { sum } from '../../src-shared/statistics';
import { assess, type Assessment, type Hindrance, type NamedLabels } from '../evaluation/assessment';
import { labelsAt, readingWarnings } from '../evaluation/labels-at';
import { writeReport } from '../evaluation/report';
import { ExistsError } from '../export/publish';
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
});

function assessRequest(request: EvaluationRequest, session: Session): Promise<Assessment | Hindrance> {
  const { project } = session;
  const labelsOf = (set: LabelSet): NamedLabels => ({ name: SET_NAMES[set], tracks: project.labels.tracks(set) });
  const [predictions, reference] = [labelsOf(request.predictions), labelsOf(request.reference)];
  const region = request.everywhere ? [] : project.region;
  return assess(project, { predictions, reference, region, matching: request.matching, agent: request.agent }, () =>
    session.scene(),
  );
}

export const evaluationRoutes: Handlers<EvaluationRoutes> = {
  'evaluation/figures': {
    request: requestSchema.extend({ scope: z.enum(SCOPES) }),
    async answer(request, session) {
      const assessment = await assessRequest(request, session);
      if ('obstacle' in assessment) return assessment;
      const evaluation = assessment.evaluate(request.scope);
      return { evaluation, warnings: assessment.doubts(evaluation) };
    },
  },
  'evaluation/import': {
    request: z.object({ set: z.enum(['reference', 'predictions']), path: z.string(), frame: z.string().nullish() }),
    async answer({ set, frame, ...request }, session) {
      const { project } = session;
      const path = session.paths.require(request.path);
      const labels = await labelsAt(path, { recording: project.recording, frame });
      const warnings = readingWarnings(path, labels);
      if (labels.tracks.length === 0) throw new InputError([`${path}: holds no box.`, ...warnings].join(' '));
      project.labels.replace(set, labels, set === 'reference' ? 'Import reference labels' : 'Import predictions');
      session.changed();
      const boxes = sum(labels.tracks.map((track) => track.boxes.length));
      return { format: labels.format, tracks: labels.tracks.length, boxes, warnings };
    },
  },
  'evaluation/report': {
    request: requestSchema.extend({ path: z.string(), replace: z.boolean().optional() }),
    async answer(request, session) {
      const path = session.paths.require(request.path);
      const assessment = await assessRequest(request, session);
      if ('obstacle' in assessment) throw new InputError(assessment.cause);
      const scopes = { moving: assessment.evaluate('moving'), all: assessment.evaluate('all') };
      try {
        await writeReport({ path, replace: request.replace }, session.project, assessment, scopes);
        return { exists: false };
      } catch (error) {
        if (error instanceof ExistsError) return { exists: true };
        throw error;
      }
    },
  },
};
