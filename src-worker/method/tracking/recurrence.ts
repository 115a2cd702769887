import { distance, type Point2 } from '../../../src-shared/geometry/planar';
import type { TrackingFrame } from './frame-store';

/** A return within this many metres of an earlier one's place has come from the same thing; more, far from the sensor. */
const SAME_PLACE = 0.2;
const SAME_PLACE_PER_METRE = 0.004;

/** Whether the frame holds a return, other than a known track's, at a place that these sensors saw at another time. */
export function recurs({ points, index, claimed }: TrackingFrame, place: Point2, sensors: Point2[]): boolean {
  let range = Infinity;
  for (const sensor of sensors) range = Math.min(range, distance(sensor, place));
  const radius = SAME_PLACE + SAME_PLACE_PER_METRE * range;
  const { ranges } = index;
  for (let k = 0, end = index.search(place.x, place.y, radius, radius); k < end; k += 2) {
    for (let i = ranges[k]; i < ranges[k + 1]; i++)
      if (!claimed[i] && (points.x[i] - place.x) ** 2 + (points.y[i] - place.y) ** 2 <= radius * radius) return true;
  }
  return false;
}
