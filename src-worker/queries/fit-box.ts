import { fromLocal, toLocal } from '../../src-shared/geometry/planar';
import type { Size } from '../../src-shared/model/classes';
import type { Box } from '../../src-shared/model/labels';
import { HEIGHT_STEP, type ScenePoints, type SceneQueries } from '../../src-shared/model/scene';
import { clamp, median, quantile } from '../../src-shared/statistics';
import { bestHeading, boxAround } from '../method/detection/rectangle';
import type { Run } from '../method/stage';
import { evenly } from '../numeric/sampling';
import { pointsInBoxes } from './points';

/** Metres around a box within which points are taken for its own, and the least side of a fitted box. */
const FIT_MARGIN = 0.4;
const MIN_SIDE = 0.3;
/** Radians by which fitting may turn a box; one shorter than MIN_TURNED metres shows no heading. */
const FIT_TURN = 0.4;
const MIN_TURNED = 1.5;
/** Boxes whose points are gathered, and the share of these on each side that mirrors, limbs and passers-by make up. */
const GATHERED = 40;
const FRINGE = 0.005;

function withoutFringe(members: number[], { xyz, height }: ScenePoints): number[] {
  const measures = [(i: number) => xyz[3 * i], (i: number) => xyz[3 * i + 1], (i: number) => height[i]];
  const bounds = measures.map((of) => [FRINGE, 1 - FRINGE].map((share) => quantile(members.map(of), share)));
  return members.filter((i) => measures.every((of, k) => of(i) >= bounds[k][0] && of(i) <= bounds[k][1]));
}

export async function fitBox(run: Run, query: Parameters<SceneQueries['fitBox']>[0]): Promise<Box> {
  const { box, keepSize, gathered, least } = query;
  const boxes = gathered ? evenly(gathered, GATHERED) : [box];
  const points = await pointsInBoxes(run, { boxes, margin: FIT_MARGIN, limit: 20_000 });
  const { xyz, height } = points;
  const raised = [...height.keys()].filter((i) => height[i] > 0);
  const members = gathered ? withoutFringe(raised, points) : raised;
  if (members.length < 3) return box;
  const outline = { x: members.map((i) => xyz[3 * i]), y: members.map((i) => xyz[3 * i + 1]) };
  const tight = boxAround(outline, box.length < MIN_TURNED ? 0 : bestHeading(outline, 0, FIT_TURN));
  const ground = box.z + median(members.map((i) => xyz[3 * i + 2] - height[i] * HEIGHT_STEP));
  const seen = {
    length: Math.max(MIN_SIDE, tight.length),
    width: Math.max(MIN_SIDE, tight.width),
    height: HEIGHT_STEP * Math.max(...members.map((i) => height[i])),
  };
  const fitted = (key: keyof Size): number => (keepSize || seen[key] < (least?.[key] ?? 0) ? box[key] : seen[key]);
  const size = { length: fitted('length'), width: fitted('width'), height: fitted('height') };
  // A box larger than its points moves no further than it must to hold them.
  const now = toLocal(tight, { x: 0, y: 0 });
  const within = (at: number, slack: number): number => clamp(at, -Math.max(0, slack) / 2, Math.max(0, slack) / 2);
  const centre = fromLocal(tight, {
    x: within(now.x, size.length - tight.length),
    y: within(now.y, size.width - tight.width),
  });
  return { ...box, ...fromLocal(box, centre), ...size, z: ground + size.height / 2, yaw: box.yaw + tight.yaw };
}
