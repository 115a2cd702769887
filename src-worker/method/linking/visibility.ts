import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import { BoxIndex } from '../../numeric/box-index';
import { isLarge } from '../detection/classes';
import type { PlacedScan } from '../observation/scans';
import type { StandingDetection } from '../standing/detection';
import { EMPTY_SHARE } from '../standing/groups';
import { layersAt, LOWER, UPPER } from '../standing/rays';
import { expectedPoints, type Viewpoint } from '../detection/viewpoint';

/** What one frame shows of a place. Above 0 it is occupied, and the value is its points over those expected. */
export const EMPTY = -1;
export const HIDDEN = 0;

export type Watched = Pick<StandingDetection, 'box' | 'class' | 'probes'>;

/** Metres above the ground below which a return may be a kerb's. */
const KERB = 0.35;
/** Rays prove nothing where a thing would get fewer points than this: they may have slipped past it. */
const TELLING = 4;
/** The share of the expected points that an empty box may get from its neighbours. */
const STRAY = 0.2;
/** The share of its box that a road user fills, seen from the side. */
const SOLID = 0.7;

export function visibilityOf(places: Watched[], scans: PlacedScan[], viewpoints: Viewpoint[]): Float32Array {
  const index = new BoxIndex(places.map(({ box }) => ({ ...box, length: box.length + 0.2, width: box.width + 0.2 })));
  const points = new Float32Array(places.length);
  for (const scan of scans) countPoints(scan, places, index, points);
  return points.map((count, k) => {
    const { box, class: name, probes } = places[k];
    const layers = isLarge(name) ? UPPER : LOWER | UPPER;
    const crossed = probes.filter(({ x, y }) => layersAt(scans, x, y) & layers).length / probes.length;
    if (count === 0 && crossed <= EMPTY_SHARE) return HIDDEN;
    const expected = SOLID * expectedPoints(viewpoints, box, box.width, box.height);
    const fill = count / (1 + expected);
    if (crossed <= (count > 1 ? 0.5 : EMPTY_SHARE)) return fill;
    // Rays across the probes with many returns in the box mean that the poses have drifted, or that it has crept.
    return expected < TELLING || fill > STRAY ? HIDDEN : EMPTY;
  });
}

/** Adds the scan's points in each place's box to `points`. */
function countPoints(scan: PlacedScan, places: Watched[], index: BoxIndex, points: Float32Array): void {
  const { obstacleCount, height, weight } = scan.polar.returns;
  for (let i = 0; i < obstacleCount; i++) {
    const above = height[i] * HEIGHT_STEP;
    if (above <= KERB) continue;
    const x = scan.xOf(i);
    const y = scan.yOf(i);
    const near = index.near(x, y);
    for (let n = 0; n < near.length; n++)
      if (above < places[near[n]].box.height + 0.2 && index.holds(near[n], x, y)) points[near[n]] += weight[i];
  }
}
