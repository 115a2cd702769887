import { covers } from '../../../src-shared/geometry/footprint';
import type { Box } from '../../../src-shared/model/labels';
import { mean, sum } from '../../../src-shared/statistics';
import { firstAtOrAfter, nearestInTime } from '../../../src-shared/timeline';
import { DWELLING } from '../../method/detection/evidence';
import type { State } from '../../method/tracking/detection';
import type { Start } from '../../method/tracking/follow';
import type { FrameStore, TrackingFrame } from '../../method/tracking/frame-store';
import { HALTED, speedOf } from '../../method/tracking/path';
import { returnsIn } from '../../method/tracking/search';
import { velocityAt } from '../../method/tracking/seeds';
import { indicesOf } from '../../method/units';
import { cheapest } from '../../numeric/sampling';

type Velocity = Pick<State, 'vx' | 'vy'>;

/** Seconds to each side in which a velocity must find returns. */
const NEIGHBOURHOOD = 0.65;
/** Metres around a box within which returns are its own. */
const MARGIN = 0.2;
/** What is shorter than this many metres may walk in any direction, at up to this many metres per second. */
export const WALKER = { length: 1.3, speed: 3 };

/** A velocity for every way in which the object could be going. Wheels keep it to its heading. */
function possibleVelocities({ length, yaw }: Box, maxSpeed: number): Velocity[] {
  const walks = length < WALKER.length;
  const [ways, step, most] = walks ? [16, 0.4, WALKER.speed] : [2, 1, maxSpeed];
  return indicesOf({ first: 1, last: ways }).flatMap((way) =>
    indicesOf({ first: 1, last: Math.floor(most / step) }).map((k) => {
      const angle = yaw + (2 * Math.PI * way) / ways;
      return { vx: k * step * Math.cos(angle), vy: k * step * Math.sin(angle) };
    }),
  );
}

function returnsAt(frame: TrackingFrame, box: Box, { vx, vy }: Velocity): Int32Array {
  const dt = frame.time - box.time;
  const state = { x: box.x + dt * vx, y: box.y + dt * vy, yaw: box.yaw, vx, vy };
  const { count, index } = returnsIn(frame, state, box.length / 2 + MARGIN, box.width / 2 + MARGIN);
  return index.subarray(0, count);
}

/** The velocity at which the box sweeps up most of what moves. It needs no cluster, so a few returns will do. */
async function sweptVelocity(store: FrameStore, box: Box, returns: number): Promise<Velocity | undefined> {
  const { frames, settings } = store.source;
  const [first, end] = [-1, 1].map((side) => firstAtOrAfter(frames, box.time + side * NEIGHBOURHOOD));
  const neighbours: TrackingFrame[] = [];
  for (let frame = first; frame < end; frame++) neighbours.push(await store.frame(frame));
  const tried = possibleVelocities(box, settings.maxSpeed).map((velocity) => {
    const moving = neighbours.map(
      (frame) => returnsAt(frame, box, velocity).filter((i) => frame.points.evidence[i] > DWELLING).length,
    );
    return { ...velocity, support: sum(moving.map((count) => Math.sqrt(Math.min(count, returns)))) };
  });
  const best = cheapest(tried, ({ support }) => -support);
  if (!best?.support) return undefined;
  // A box longer than its returns holds them over a spread of speeds.
  const alike = tried.filter(
    ({ vx, vy, support }) => support > 0.95 * best.support && Math.hypot(vx - best.vx, vy - best.vy) < box.length,
  );
  return { vx: mean(alike.map(({ vx }) => vx)), vy: mean(alike.map(({ vy }) => vy)) };
}

/** The ways in which the object in a box may be moving: as the box says, as its cluster goes, or as its returns do. */
export async function startsOf(store: FrameStore, box: Box): Promise<Start[]> {
  const frame = nearestInTime(store.source.frames, box.time);
  const loaded = await store.frame(frame);
  const returns = Math.max(2, returnsAt(loaded, box, box).length);
  const [cluster] = loaded.clusters.filter((other) => covers(box, other, MARGIN)).sort((a, b) => b.size - a.size);
  const velocities = [
    box,
    cluster && (await velocityAt(store, frame, cluster)),
    await sweptVelocity(store, box, returns),
  ];
  const { x, y, yaw, length, width, height } = box;
  return velocities
    .filter((velocity) => velocity !== undefined)
    .filter((velocity) => speedOf(velocity) > HALTED / 2)
    .map(({ vx, vy }) => ({
      frame,
      state: { x, y, yaw, vx, vy },
      size: { length, width, height },
      speedError: 1,
      returns,
    }));
}
