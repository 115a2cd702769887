import { iou } from '../../../src-shared/geometry/footprint';
import { BucketIndex } from '../../numeric/bucket-index';
import { scoreOf } from '../scoring/scorer';
import type { StandingDetection } from '../standing/detection';

/** Standing detections whose boxes coincide, the best first. They may be one thing, or several in turn. */
export type Place = StandingDetection[];

/** The bird's-eye IoU from which two boxes are on one place. */
const SAME_PLACE = 0.6;

/** Every span finds a parked car anew, but its place need be watched only once. */
export function placesOf(detections: StandingDetection[]): Place[] {
  const ranked = detections
    .map((detection) => ({ detection, score: scoreOf(detection.features) }))
    .sort((a, b) => b.score - a.score)
    .map(({ detection }) => detection);
  const index = new BucketIndex(
    ranked.map(({ box }) => box.x),
    ranked.map(({ box }) => box.y),
    2,
  );
  const isPlaced = new Uint8Array(ranked.length);
  return ranked.flatMap(({ box }, k) => {
    if (isPlaced[k]) return [];
    const same = index.near(box.x, box.y, 1).filter((i) => !isPlaced[i] && iou(box, ranked[i].box) > SAME_PLACE);
    for (const i of same) isPlaced[i] = 1;
    return [same.sort((a, b) => a - b).map((i) => ranked[i])];
  });
}
