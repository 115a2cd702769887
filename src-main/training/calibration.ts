/* What held-out detections say of the net's heading, embeddings and deviations. */
import { toLocal } from '../../src-shared/geometry/planar';
import { groupBy } from '../../src-shared/groups';
import { NO_TRUST, type Trust } from '../../src-shared/model/detector';
import { quantile } from '../../src-shared/statistics';
import { isSmall } from '../../src-worker/method/detection/classes';
import { facingOf } from '../../src-worker/method/learned/adviser';
import { unlikeness } from '../../src-worker/method/learned/detections';
import type { Hit } from './exam';
import { fitLogistic } from './regression';

/** Fewer detections than this calibrate nothing. */
const MIN_HITS = 20;
/** A normal error exceeds 1.645 deviations one time in ten. */
const COVERED = { share: 0.9, deviations: 1.645 };

const rounded = (value: number): number => Number(value.toFixed(2));

export function calibrationOf(hits: Hit[]): Pick<Trust, 'facing' | 'unlike' | 'spread'> {
  if (hits.length < MIN_HITS) return { facing: NO_TRUST.facing, unlike: NO_TRUST.unlike, spread: NO_TRUST.spread };
  const tracks = [...groupBy(hits, ({ track }) => track).values()];
  const votes = tracks
    .filter(([{ truth }]) => !isSmall(truth))
    .map((own) => facingOf(own.map(({ truth, found }) => ({ ...found, turn: found.box.yaw - truth.yaw }))))
    .map((vote) => ({ values: [vote], truth: 1, weight: 1 }));
  const [facing] = fitLogistic(votes, [{ mean: 0, deviation: 0.7, least: 0 }]);
  // Views half a life apart, as those of two pieces of a track are.
  const distances = tracks.flatMap((own) =>
    own.map(({ found }, k) => unlikeness(found.embedding, own[(k + (own.length >> 1)) % own.length].found.embedding)),
  );
  const errors = hits.flatMap(({ truth, found: { box, deviations } }) => {
    const { x, y } = toLocal(truth, box);
    return [Math.abs(x) / deviations.along, Math.abs(y) / deviations.across];
  });
  return {
    facing,
    unlike: rounded(quantile(distances, 0.95)),
    spread: rounded(Math.max(0.1, quantile(errors, COVERED.share) / COVERED.deviations)),
  };
}
