import { distance, fromLocal, type PlanarPose, type Point2 } from '../../src-shared/geometry/planar';
import { firstAtOrAfter } from '../../src-shared/timeline';
import { clamp } from '../../src-shared/statistics';
import { valueAt } from './ground';
import type { Profile, RoadUser, Route } from './scenario';

export interface Whereabouts extends PlanarPose {
  /** Metres since the start, which sets a walker's stride. */
  travelled: number;
}

export type Motion = (time: number, section?: { ahead: number; length: number }) => Whereabouts;

const STEPS_PER_CORNER = 12;

/** Each corner becomes a quadratic curve that begins up to `reach` metres before it. */
function rounded({ path, loop }: Route, reach: number): Point2[] {
  const points = path.map(([x, y]) => ({ x, y }));
  const curve = points.flatMap((corner, i) => {
    if (!loop && (i === 0 || i === points.length - 1)) return [corner];
    const [before, after] = [points.at(i - 1) as Point2, points[(i + 1) % points.length]];
    const [back, ahead] = [before, after].map((other) => Math.min(0.5, reach / distance(corner, other)));
    return Array.from({ length: STEPS_PER_CORNER + 1 }, (_, step) => {
      const [a, b] = [back * (1 - step / STEPS_PER_CORNER) ** 2, ahead * (step / STEPS_PER_CORNER) ** 2];
      return {
        x: corner.x + a * (before.x - corner.x) + b * (after.x - corner.x),
        y: corner.y + a * (before.y - corner.y) + b * (after.y - corner.y),
      };
    });
  });
  return (loop ? [...curve, curve[0]] : curve).filter((point, i) => i === 0 || distance(point, curve[i - 1]) > 1e-6);
}

/** The integral of the speed from time 0. */
function travelledBy(speed: number | Profile, time: number): number {
  if (typeof speed === 'number') return speed * time;
  let [total, from] = [0, 0];
  for (const to of [...speed.map(([at]) => at).filter((at) => at > 0 && at < time), time]) {
    total += ((valueAt(speed, from) + valueAt(speed, to)) / 2) * (to - from);
    from = to;
  }
  return total;
}

/** Where a road user of this length is at any time, or a section of it that lies `ahead` metres before its middle. */
export function motionOf({ place }: RoadUser, length: number): Motion {
  if (!('path' in place))
    return (_, section) => ({ ...place, ...fromLocal(place, { x: section?.ahead ?? 0, y: 0 }), travelled: 0 });
  let total = 0;
  // `time` is the distance along the curve: the time at which one would pass at a metre a second.
  const curve = rounded(place, 1.5 * length).map((point, i, all) => ({
    ...point,
    time: (total += i > 0 ? distance(all[i - 1], point) : 0),
  }));
  const pointAt = (along: number): Point2 => {
    const at = place.loop ? along - total * Math.floor(along / total) : along;
    const next = clamp(firstAtOrAfter(curve, at), 1, curve.length - 1);
    const [a, b] = [curve[next - 1], curve[next]];
    const share = (at - a.time) / (b.time - a.time);
    return { x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) };
  };
  return (time, section = { ahead: 0, length }) => {
    const travelled = travelledBy(place.speed, time);
    const middle = travelled + section.ahead;
    const [rear, front] = [pointAt(middle - section.length / 4), pointAt(middle + section.length / 4)];
    return { ...pointAt(middle), yaw: Math.atan2(front.y - rear.y, front.x - rear.x), travelled };
  };
}
