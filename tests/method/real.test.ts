import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { DERIVED } from '../../bench/accuracy/derived';
import { label, openCase, scratchFolder } from '../../bench/labelling';
import { ratesOf } from '../../src-shared/metrics/score';
import { sum } from '../../src-shared/statistics';

const data = process.env.GRIDTRUTH_RECORDINGS;

/** F1 over all five recordings' boxes, just under the figures of docs/accuracy.md. Raise them; never lower them. */
const POOLED = { moving: 0.975, all: 0.92 };

/** A general gain may cost one recording this much of each of its figures. */
const SLACK = 0.03;
// prettier-ignore
const REACHED = {
  'kitti-0005':     { moving: 0.956, all: 0.970, f1Iou50: 0.953, idf1: 0.956, velocityRmse: 0.326 },
  'dair-crossing':  { moving: 0.975, all: 0.978, f1Iou50: 0.974, idf1: 0.975, velocityRmse: 0.237 },
  'carla-junction': { moving: 1.000, all: 0.998, f1Iou50: 0.439, idf1: 1.000, velocityRmse: 0.154 },
  'lyft-queue':     { moving: 0.977, all: 0.878, f1Iou50: 0.912, idf1: 0.976, velocityRmse: 0.184 },
  'nuscenes-crowd': { moving: 0.954, all: 0.827, f1Iou50: 0.837, idf1: 0.946, velocityRmse: 0.249 },
};

/** Moving F1 of the map and clusters alone. */
const ALONE = { 'kitti-0005': 0.655, 'dair-crossing': 0.77, 'carla-junction': 0.66 };

describe.skipIf(!data)('the real recordings', () => {
  const runs = {};

  beforeAll(async () => {
    for (const name of Object.keys(REACHED)) {
      const [recording, cache] = [await openCase(join(data, name)), scratchFolder()];
      runs[name] = { recording, cache, ...(await label(recording, {}, cache)).score };
    }
  });

  test.each(['moving', 'all'])('keep their pooled F1 in scope %s', (scope) => {
    const [tp, fp, fn] = ['tp', 'fp', 'fn'].map((key) => sum(Object.values(runs).map((run) => run[scope][key])));
    expect(ratesOf({ tp, fp, fn }).f1).toBeGreaterThanOrEqual(POOLED[scope]);
  });

  test.each(Object.entries(REACHED))('%s stays near what was reached', (name, reached) => {
    const { moving, all } = runs[name];
    const figures = { moving: moving.f1, all: all.f1, f1Iou50: moving.f1Iou50, idf1: moving.idf1 };
    for (const [key, figure] of Object.entries(figures))
      expect.soft(figure, key).toBeGreaterThanOrEqual(reached[key] - SLACK);
    expect.soft(moving.velocityRmse).toBeLessThanOrEqual(reached.velocityRmse + SLACK);
  });

  test.each(Object.entries(ALONE))('%s keeps the F1 of the map and clusters alone', async (name, reached) => {
    const { score } = await label(runs[name].recording, { estimator: 'none', tracking: false }, runs[name].cache);
    expect(score.moving.f1).toBeGreaterThanOrEqual(reached);
  });

  test('have their fast traffic found at two scans a second', async () => {
    const slow = await DERIVED['Every fifth scan, scored at those'](runs['dair-crossing'].recording);
    expect((await label(slow)).score.moving.f1).toBeGreaterThanOrEqual(0.96);
  });
});
