import { distance, fromLocal, toLocal, type Point2 } from '../../src-shared/geometry/planar';
import { groupBy } from '../../src-shared/groups';
import type { Box } from '../../src-shared/model/labels';
import { HEIGHT_STEP, type Support } from '../../src-shared/model/scene';
import { nearestInTime } from '../../src-shared/timeline';
import { frameSourceOf } from '../method/detection/frame-source';
import { expectedPoints, viewpointsAt } from '../method/detection/viewpoint';
import { TIME_STEP } from '../method/observation/returns';
import type { PlacedScan } from '../method/observation/scans';
import type { Run } from '../method/stage';
import { RANGE } from '../method/standing/columns';
import { layersAt, LOWER, UPPER } from '../method/standing/rays';
import { boxToGrid } from '../method/world';
import { BoxIndex } from '../numeric/box-index';
import { evenly } from '../numeric/sampling';

/** Metres above the ground below which a return may be a kerb's. */
export const KERB = 0.35;
/** Metres from a box: returns within the first are its own, as mirrors are, and within the second just outside it. */
const [SKIN, RIM] = [0.2, 0.8];
/** Seconds by which a return may be earlier or later than its frame. */
const SWEEP = 0.1;
/** Metres of height from which rays may pass under a vehicle in the lowest layer. */
const HIGH = 2.5;
/** Rays graze the sides of any box, so they are looked for in its core: shares of its length and its width. */
const CORE = [-0.25, 0, 0.25].flatMap((x) => [-0.15, 0.15].map((y) => ({ x, y })));
const RIM_SAMPLES = 8;

/** The returns in and around boxes of one frame. Those of `rim` are in their box's own frame. */
function returnsAt(boxes: Box[], scans: PlacedScan[]): { inside: number; outside: number; rim: Point2[] }[] {
  const found = boxes.map(() => ({ inside: 0, outside: 0, rim: [] as Point2[] }));
  const index = new BoxIndex(
    boxes.map((box) => {
      const reach = 2 * (RIM + SWEEP * Math.hypot(box.vx, box.vy));
      return { ...box, length: box.length + reach, width: box.width + reach };
    }),
  );
  for (const scan of scans) {
    const { obstacleCount, height, weight, time } = scan.polar.returns;
    for (let i = 0; i < obstacleCount; i++) {
      const above = height[i] * HEIGHT_STEP;
      if (above < KERB) continue;
      const x = scan.xOf(i);
      const y = scan.yOf(i);
      for (const k of index.near(x, y)) {
        const box = boxes[k];
        if (above > box.height + SKIN || !index.holds(k, x, y)) continue;
        const late = scan.time + time[i] * TIME_STEP - box.time;
        const at = toLocal(box, { x: x - late * box.vx, y: y - late * box.vy });
        const beyond = Math.max(Math.abs(at.x) - box.length / 2, Math.abs(at.y) - box.width / 2);
        if (beyond <= SKIN) found[k].inside += weight[i];
        else if (beyond <= RIM) {
          found[k].outside += weight[i];
          found[k].rim.push(at);
        }
      }
    }
  }
  return found;
}

/** Whether a ray crossed a place, given in the box's own frame, at a height at which its object would have stopped it. */
export function isCrossed(scans: PlacedScan[], box: Box, place: Point2): boolean {
  const { x, y } = fromLocal(box, place);
  return (layersAt(scans, x, y) & (box.height > HIGH ? UPPER : LOWER | UPPER)) !== 0;
}

function crossedShare(box: Box, scans: PlacedScan[]): number {
  return CORE.filter(({ x, y }) => isCrossed(scans, box, { x: x * box.length, y: y * box.width })).length / CORE.length;
}

export async function supportOf(run: Run, { boxes }: { boxes: Box[] }): Promise<Support[]> {
  const source = frameSourceOf(run);
  const supports = new Array<Support>(boxes.length);
  for (const [frame, indices] of groupBy(boxes.keys(), (i) => nearestInTime(run.frames, boxes[i].time))) {
    const placed = indices.map((i) => boxToGrid(run.frames[frame].gridPose, boxes[i]));
    const viewpoints = await viewpointsAt(source, frame);
    await source.withScans(frame, (scans) =>
      returnsAt(placed, scans).forEach(({ inside, outside, rim }, k) => {
        const box = placed[k];
        supports[indices[k]] = {
          inside,
          outside,
          rim: evenly(rim, RIM_SAMPLES),
          expected: expectedPoints(viewpoints, box, box.width, box.height),
          crossed: crossedShare(box, scans),
          near: viewpoints.some((sensor) => distance(sensor, box) < RANGE),
        };
      }),
    );
  }
  return supports;
}
