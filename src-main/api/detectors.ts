import * as z from 'zod';
import { readModelFile } from '../../src-formats/detector/model-file';
import type { DetectorRoutes } from '../../src-shared/api/detectors';
import { allowedModel } from '../session/runs';
import type { Handlers } from './route';
import { pathSchema } from './schemas';

export const detectorRoutes: Handlers<DetectorRoutes> = {
  'detector/card': {
    request: z.object({ path: pathSchema }),
    answer: async ({ path }, session) => (await readModelFile(allowedModel(path, session))).card,
  },
};
