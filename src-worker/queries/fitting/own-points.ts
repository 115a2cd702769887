import type { Point2 } from '../../../src-shared/geometry/planar';
import type { Box } from '../../../src-shared/model/labels';
import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import { quantile } from '../../../src-shared/statistics';
import type { Run } from '../../method/stage';
import { pointsInBoxes } from '../points';
import { KERB } from '../support';

/** Points may be a box's own within this many metres of it, and within this share of its length. */
const MARGIN = { most: 0.4, share: 0.15 };
/** Points outside a box are another thing's if a gap of so many metres parts them from the rest, and they are this few. */
const STRAYS = { gap: 0.1, share: 0.2, count: 2 };
/** The share of the points of many frames, on each side, that mirrors, limbs and passers-by make up. */
const FRINGE = 0.005;

/** In its box's own frame, with its height above the ground and the ground's z. */
export interface OwnPoint extends Point2 {
  above: number;
  ground: number;
}

/** Keeps the points that reach no further, in any of the directions, than that direction's limit. */
function trimmed<Direction extends { reachOf: (point: OwnPoint) => number }>(
  points: OwnPoint[],
  directions: Direction[],
  limitOf: (reaches: number[], direction: Direction) => number,
): OwnPoint[] {
  const limits = directions.map((direction) => limitOf(points.map(direction.reachOf), direction));
  return points.filter((point) => directions.every(({ reachOf }, k) => reachOf(point) <= limits[k]));
}

/** The last reach before strays begin, on a side of the box that lies at `side`. */
function bodyReach(reaches: number[], { side }: { side: number }): number {
  const sorted = reaches.toSorted((a, b) => a - b);
  const body = sorted.length - Math.max(STRAYS.count, STRAYS.share * sorted.length);
  const isLast = (reach: number, k: number): boolean => sorted[k + 1] > Math.max(side, reach + STRAYS.gap);
  return sorted.find((reach, k) => k + 1 >= body && isLast(reach, k)) ?? Infinity;
}

/** The points of the object that these boxes, all of one size, hold or nearly hold. */
export async function ownPoints(run: Run, boxes: Box[]): Promise<OwnPoint[]> {
  const [box] = boxes;
  const margin = Math.min(MARGIN.most, MARGIN.share * box.length);
  const { xyz, height } = await pointsInBoxes(run, { boxes, margin, limit: 20_000 });
  const points = [...height]
    .map((steps, i) => {
      const above = steps * HEIGHT_STEP;
      return { x: xyz[3 * i], y: xyz[3 * i + 1], above, ground: xyz[3 * i + 2] - above };
    })
    .filter(({ above }) => above > Math.min(KERB, box.height / 4));
  const sides = [-1, 1].flatMap((sign) => [
    { reachOf: ({ x }: OwnPoint) => sign * x, side: box.length / 2 },
    { reachOf: ({ y }: OwnPoint) => sign * y, side: box.width / 2 },
  ]);
  const fringes = boxes.length > 1 ? [...sides, { reachOf: ({ above }: OwnPoint) => above }] : [];
  const dense = trimmed(points, fringes, (reaches) => quantile(reaches, 1 - FRINGE));
  return trimmed(dense, sides, bodyReach);
}
