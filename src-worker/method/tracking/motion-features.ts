import { distance } from '../../../src-shared/geometry/planar';
import { CLASS_FACTS } from '../../../src-shared/model/classes';
import { mean, median, quantile, sum } from '../../../src-shared/statistics';
import { evenly } from '../../numeric/sampling';
import { isVehicle } from '../detection/classes';
import { ramp, type Values } from '../scoring/features';
import type { Detection } from './detection';
import type { FittedTrack } from './fit';
import { paceOf, speedOf, travelOf, type Path } from './path';
import { expectedPoints } from '../detection/viewpoint';

/** What a track says for itself, apart from its surroundings. */
export function motionFeatures(track: FittedTrack): Values<'moving'> {
  return { ...evidenceFeatures(track), ...pathFeatures(track), ...sizeFeatures(track) };
}

/** Judged while it moves: a bush stands as well as a car does. */
function evidenceFeatures({ detections, path, seen }: FittedTrack): Values<'moving'> {
  const { first, times, states } = path;
  const pace = paceOf(detections.map(({ frame }) => states[frame - first]));
  const isMoving = states.map((state) => speedOf(state) >= pace / 2);
  const moving = detections.filter(({ frame }) => isMoving[frame - first]);
  const proven = mean(moving.map((detection) => detection.proven));
  const dynamic = mean(moving.map((detection) => detection.dynamic));
  const returns = quantile(
    moving.map(({ size }) => size),
    0.8,
  );
  const fills = evenly(moving, 10).map(
    ({ frame, count, sensors }) =>
      count / (1 + expectedPoints(sensors, states[frame - first], seen.width, seen.height)),
  );
  const coverage = Math.min(detections.length / states.length, moving.length / sum(isMoving.map(Number)));
  const paced = moving.map((detection, k) => keepsPace(detection, moving[Math.min(k + 3, moving.length - 1)], path));
  return {
    brief: ramp(Math.log2(detections.length * (times[times.length - 1] - times[0])), 6.5, 0),
    unproven: ramp((proven + 2 * dynamic) / 3, 0.9, 0.1),
    few: ramp(Math.log2(returns / Math.max(1, seen.length / 2)), 4, 0.5),
    thin: ramp(Math.log10(quantile(fills, 0.8)), -0.6, -1.7),
    hidden: ramp(coverage, 0.95, 0.3),
    paced: mean(paced.map(Number)) * ramp(proven, 0.9, 0.4),
  };
}

/** Whether the object and the one sensor that saw it moved alike between two detections. */
function keepsPace(a: Detection, b: Detection, { first, states }: Path): boolean {
  const [from, to] = [states[a.frame - first], states[b.frame - first]];
  const carried = { x: from.x + b.sensors[0].x - a.sensors[0].x, y: from.y + b.sensors[0].y - a.sensors[0].y };
  return a.sensors.length === 1 && b.sensors.length === 1 && distance(carried, to) < 0.25 * distance(from, to);
}

function pathFeatures({ path, size, class: name }: FittedTrack): Values<'moving'> {
  const ahead = sum(path.states.map(({ vx, vy, yaw }) => vx * Math.cos(yaw) + vy * Math.sin(yaw)));
  return {
    jerky: ramp(unsteadiness(path), 0.1, 0.4),
    still: ramp(Math.log2(travelOf(path) / (1 + 0.15 * size.length)), 2.3, -0.5),
    sideways: isVehicle(name) ? ramp(ahead / (sum(path.states.map(speedOf)) + 1e-6), 0.95, 0.6) : 0,
  };
}

/** Seconds to each side within which a road user's acceleration hardly changes. */
const STEADY = 0.4;

/** In metres per second: how far the velocity strays from that of a steady acceleration. */
function unsteadiness({ times, states }: Path): number {
  const period = (times[times.length - 1] - times[0]) / (times.length - 1);
  const step = Math.max(1, Math.round(STEADY / period));
  if (states.length <= 2 * step) return 0;
  const squares = states.slice(step, -step).map(({ vx, vy }, k) => {
    const [before, after] = [states[k], states[k + 2 * step]];
    return (vx - (before.vx + after.vx) / 2) ** 2 + (vy - (before.vy + after.vy) / 2) ** 2;
  });
  return Math.sqrt(mean(squares)) * Math.min(1, (STEADY / (step * period)) ** 2);
}

function sizeFeatures({ detections, seen, class: name }: FittedTrack): Values<'moving'> {
  const { largest } = CLASS_FACTS[name];
  const excess = Math.max(seen.length / largest.length, seen.width / largest.width);
  const steps = detections.slice(1).map(({ top }, k) => Math.abs(top - detections[k].top));
  const depths = detections.map(({ top, bottom }) => (top - bottom) / top);
  return {
    slice: ramp(quantile(depths, 0.8), 0.4, 0.1),
    low: ramp(seen.height + (name === 'pedestrian' ? 0 : 0.2), 1.5, 0.8),
    oversize: Math.max(ramp(excess, 1, 1.3), isVehicle(name) ? 0 : ramp(seen.height, 2.1, 2.6)),
    flicker: ramp(median(steps), 0.08, 0.45),
  };
}
