import { movedPoints } from '../../../src-shared/geometry/points';
import { compose } from '../../../src-shared/geometry/pose';
import type { BoxRays, SweepQueries } from '../../../src-shared/model/sweep';
import type { Run } from '../../method/stage';
import { BoxesByBearing, type NearBox } from './bearings';
import { partsOf } from './parts';

/** A return less than this many metres before a box is the object's own, and does not hide it. */
const OWN_SURFACE = 0.4;

/** The stretch of the ray from the origin through a point that lies in a box, the point being at 1. */
const stretch = { enter: 0, leave: 0 };

function narrow(direction: number, centre: number, size: number): void {
  const [a, b] = [(centre - size / 2) / direction, (centre + size / 2) / direction];
  stretch.enter = Math.max(stretch.enter, Math.min(a, b));
  stretch.leave = Math.min(stretch.leave, Math.max(a, b));
}

/** By the slab method. Leaves the result in `stretch`. */
function meets(box: NearBox, x: number, y: number, z: number): boolean {
  const { cos, sin } = box;
  stretch.enter = 0;
  stretch.leave = Infinity;
  narrow(z, box.z, box.height);
  if (stretch.enter > stretch.leave) return false;
  narrow(cos * x + sin * y, cos * box.x + sin * box.y, box.length);
  narrow(cos * y - sin * x, cos * box.y - sin * box.x, box.width);
  return stretch.enter <= stretch.leave;
}

export async function boxRays(run: Run, query: Parameters<SweepQueries['boxRays']>[0]): Promise<BoxRays[] | null> {
  const parts = await partsOf(run, query);
  if (parts.length === 0) return null;
  const { time } = run.agents[query.agent].scans[query.scan];
  const boxes = query.boxes.map((box) => ({
    ...box,
    x: box.x + (time - box.time) * box.vx,
    y: box.y + (time - box.time) * box.vy,
  }));
  const tallies = boxes.map(() => ({ rays: 0, points: 0, blocked: 0 }));
  for (const { cloud, mounting } of parts) {
    const sensor = compose(query.sensor, mounting);
    const [xyz, around] = [movedPoints(cloud.xyz, { ...sensor, x: 0, y: 0, z: 0 }), new BoxesByBearing(boxes, sensor)];
    for (let i = 0; i < xyz.length; i += 3) {
      const [x, y, z] = [xyz[i], xyz[i + 1], xyz[i + 2]];
      for (const box of around.towards(x, y)) {
        if (!meets(box, x, y, z)) continue;
        const tally = tallies[box.index];
        tally.rays++;
        if (stretch.enter <= 1 && stretch.leave >= 1) tally.points++;
        else if ((stretch.enter - 1) * Math.sqrt(x * x + y * y + z * z) > OWN_SURFACE) tally.blocked++;
      }
    }
  }
  return tallies.map(({ rays, points, blocked }) => ({ points, hidden: blocked / (rays || 1) }));
}
