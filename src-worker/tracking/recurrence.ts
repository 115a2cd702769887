import type { Point2 } from '../../src-shared/geometry/planar';
import type { TrackingFrame } from './frame-store';

/** A return within this many metres of an earlier one's place has come from the same thing. */
const SAME_PLACE = 0.22;

/** The share of the places that hold a return in the frame, other than a known track's. */
export function recurrence({ points, index, claimed }: TrackingFrame, places: Point2[]): number {
  let found = 0;
  for (const { x, y } of places) {
    const near = index.search(x, y, SAME_PLACE);
    for (let k = 0; k < near; k++) {
      const i = index.found[k];
      if (claimed[i] || (points.x[i] - x) ** 2 + (points.y[i] - y) ** 2 > SAME_PLACE ** 2) continue;
      found++;
      break;
    }
  }
  return found / places.length;
}
