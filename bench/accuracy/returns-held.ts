import { covers } from '../../src-shared/geometry/footprint';
import { distance } from '../../src-shared/geometry/planar';
import type { Box } from '../../src-shared/model/labels';
import { nearestInTime } from '../../src-shared/timeline';
import { scansOf } from '../../src-worker/method/observation/stage';
import type { Run } from '../../src-worker/method/stage';
import { boxToGrid } from '../../src-worker/method/world';

/** Metres from a pedestrian's centre within which returns are taken for theirs. */
const REACH = 0.8;

/** The share of the pedestrians' returns that lie in their boxes. */
export async function returnsHeld(plan: Run, boxes: Box[]): Promise<number> {
  let [near, held] = [0, 0];
  for (const inWorld of boxes) {
    const frame = nearestInTime(plan.frames, inWorld.time);
    const box = boxToGrid(plan.frames[frame].gridPose, inWorld);
    for (const scan of await scansOf(plan, frame)) {
      const { bandCount, weight } = scan.polar.returns;
      for (let i = 0; i < bandCount; i++) {
        const place = { x: scan.xOf(i), y: scan.yOf(i) };
        if (distance(place, box) > REACH) continue;
        near += weight[i];
        if (covers(box, place)) held += weight[i];
      }
    }
  }
  return held / near;
}
