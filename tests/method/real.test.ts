import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DERIVED } from '../../bench/accuracy/derived';
import { label, openCase, scratchFolder } from '../../bench/labelling';

const data = process.env.GRIDTRUTH_RECORDINGS;

/** Just under the figures of docs/accuracy.md. `alone` is F1 of the map and clusters alone. Raise them; never lower them. */
const REACHED = {
  'kitti-0005': { f1: 0.955, f1Iou50: 0.95, idf1: 0.955, velocityRmse: 0.34, all: 0.965, alone: 0.655 },
  'dair-crossing': { f1: 0.97, f1Iou50: 0.965, idf1: 0.97, velocityRmse: 0.25, all: 0.97, alone: 0.77 },
  'carla-junction': { f1: 0.99, f1Iou50: 0.42, idf1: 0.99, velocityRmse: 0.18, all: 0.99, alone: 0.66 },
};

test.skipIf(!data).each(Object.entries(REACHED))('%s keeps the accuracy that was reached', async (name, reached) => {
  const [recording, cache] = [await openCase(join(data, name)), scratchFolder()];
  const { moving, all } = (await label(recording, {}, cache)).score;
  for (const figure of ['f1', 'f1Iou50', 'idf1'])
    expect.soft(moving[figure], figure).toBeGreaterThanOrEqual(reached[figure]);
  expect.soft(moving.velocityRmse).toBeLessThanOrEqual(reached.velocityRmse);
  expect.soft(all.f1).toBeGreaterThanOrEqual(reached.all);
  const alone = await label(recording, { estimator: 'none', tracking: false }, cache);
  expect(alone.score.moving.f1).toBeGreaterThanOrEqual(reached.alone);
});

test.skipIf(!data)('fast traffic is found at two scans a second', async () => {
  const slow = await DERIVED['Every fifth scan, scored at those'](await openCase(join(data, 'dair-crossing')));
  expect((await label(slow)).score.moving.f1).toBeGreaterThanOrEqual(0.96);
});
