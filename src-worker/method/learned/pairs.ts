/* The net looks at pairs of frames, about each agent. */
import { distance, type Point2 } from '../../../src-shared/geometry/planar';
import { cheapest } from '../../numeric/sampling';
import { neighbourOf, periodOf, USUAL_PERIOD } from '../frames';
import type { Geometry } from '../stage';
import { REACH } from './layers';

/** Seconds between the frames that are looked at. */
const PERIOD = 0.2;

type Frames = { time: number }[];

/** Every so many frames, one is looked at. */
export function strideOf(frames: Frames): number {
  return Math.max(1, Math.round(PERIOD / (periodOf(frames) ?? USUAL_PERIOD)));
}

/** The frame before it, by the stride. The first frame, and one after a gap, look ahead; a lone one, at itself. */
export function partnerOf(frames: Frames, frame: number, stride: number): number {
  return neighbourOf(frames, frame, -stride) ?? frame;
}

/** Where each agent with a scan in the frame was. Its further LiDARs share its window. */
export function sensorsAt({ agents, frames, placements }: Geometry, frame: number): Map<number, Point2> {
  const own = frames[frame].scans.filter(({ agent }) => !agents[agent]?.carrier);
  return new Map(own.map(({ agent, scan }) => [agent, placements[agent][scan]]));
}

/** Where windows overlap, a place belongs to that of the nearest sensor. */
export function isNearest(sensor: Point2, sensors: Point2[], place: Point2): boolean {
  return distance(sensor, place) < REACH && cheapest(sensors, (other) => distance(other, place)) === sensor;
}
