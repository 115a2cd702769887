import * as z from 'zod';
import type { SceneRoutes } from '../../src-shared/api/routes';
import type { SceneQueries } from '../../src-shared/model/scene';
import type { Session } from '../session/session';
import type { Handlers } from './route';
import { boxSchema } from './schemas';

const MOST_POINTS = 2_000_000;
const MOST_CELLS = 4096 * 4096;

const index = z.int().nonnegative();
const limit = z.int().min(1).max(MOST_POINTS);
const frames = { first: index, last: index };
const bounds = z.object({ minX: z.number(), minY: z.number(), maxX: z.number(), maxY: z.number() });
const range = z.object({ start: z.number(), end: z.number() });
const size = z.object({ length: z.number(), width: z.number(), height: z.number() });
const window = z
  .object({ column: z.int(), row: z.int(), columns: index, rows: index, step: z.int().min(1).max(1024) })
  .refine(({ columns, rows }) => columns * rows <= MOST_CELLS, 'has too many cells');

type Query<K extends keyof SceneQueries> = Parameters<SceneQueries[K]>[0];

interface QueryHandler<K extends keyof SceneQueries> {
  request: z.ZodType<Query<K>>;
  answer(query: Query<K>, session: Session): Promise<ReturnType<SceneQueries[K]>>;
}

function asking<K extends keyof SceneQueries>(name: K, request: z.ZodType<Query<K>>): QueryHandler<K> {
  return { request, answer: (query, session) => session.scene().ask(name, query) };
}

export const sceneRoutes: Handlers<SceneRoutes> = {
  'scene/points': asking(
    'points',
    z.object({ ...frames, limit, bounds: bounds.optional(), whole: z.boolean().optional() }),
  ),
  'scene/pointsInBoxes': asking(
    'pointsInBoxes',
    z.object({ boxes: z.array(boxSchema), margin: z.number().min(0).max(50), limit }),
  ),
  'scene/background': asking('background', z.object({ window })),
  'scene/observation': asking('observation', z.object({ frame: index, window, agent: index.optional() })),
  'scene/dynamics': asking('dynamics', z.object({ frame: index })),
  'scene/clusters': asking('clusters', z.object(frames)),
  'scene/fitBox': asking(
    'fitBox',
    z.object({
      box: boxSchema,
      keepSize: z.boolean(),
      gathered: z.array(boxSchema).optional(),
      least: size.optional(),
    }),
  ),
  'scene/followBox': asking(
    'followBox',
    z.object({
      box: boxSchema,
      direction: z.enum(['forward', 'backward', 'both']),
      range: range.optional(),
      parked: z.boolean().optional(),
    }),
  ),
  'scene/support': asking('support', z.object({ boxes: z.array(boxSchema) })),
  'scene/elevation': asking('elevation', z.object({ window })),
  'scene/flow': asking('flow', z.object({ frame: index })),
  'scene/hulls': asking('hulls', z.object({ frame: index })),
  'scene/proposedRegion': asking('proposedRegion', z.object({})),
};
