import { distance, fromLocal, lerpAngle } from '../../../src-shared/geometry/planar';
import { headingOf } from '../../../src-shared/geometry/pose';
import type { Box, Track } from '../../../src-shared/model/labels';
import { bracket } from '../../../src-shared/timeline';
import type { Geometry } from '../stage';
import { classOf } from './classes';

/** A vehicle's box is interpolated over gaps in its scans of up to this many seconds. */
const MAX_GAP = 2;
/** Seconds on each side of a box over which its velocity is taken. */
const VELOCITY_SPAN = 0.2;
/** Metres that a vehicle must travel to count as dynamic. */
const MOVED = 1;

/** The recording vehicles' own boxes, in the grid's plane. `sensorHeights` are above the ground, by agent. */
export function ownTracks({ agents, placements, frames }: Geometry, sensorHeights: number[]): Omit<Track, 'id'>[] {
  return agents.flatMap(({ id, body, scans }, agent) => {
    if (!body) return [];
    const { length, width, height } = body;
    const drop = sensorHeights[agent] - height / 2;
    const path = scans.map(({ time, pose }, scan) => {
      const sensor = { ...placements[agent][scan], yaw: placements[agent][scan].yaw + headingOf(pose) };
      return { time, ...fromLocal(sensor, body), z: pose.z - drop, yaw: sensor.yaw + body.yaw };
    });
    const placeAt = (time: number): (typeof path)[number] => {
      const [a, b, share] = bracket(path, time);
      const mix = (key: 'time' | 'x' | 'y' | 'z'): number => a[key] + share * (b[key] - a[key]);
      return { time: mix('time'), x: mix('x'), y: mix('y'), z: mix('z'), yaw: lerpAngle(a.yaw, b.yaw, share) };
    };
    const boxes = frames.flatMap(({ time, scans: seen }): Box[] => {
      const [a, b] = bracket(path, time);
      if (!seen.some((scan) => scan.agent === agent) && (a === b || b.time - a.time > MAX_GAP)) return [];
      const [place, before, after] = [placeAt(time), placeAt(time - VELOCITY_SPAN), placeAt(time + VELOCITY_SPAN)];
      const span = after.time - before.time || 1;
      const [vx, vy] = [(after.x - before.x) / span, (after.y - before.y) / span];
      const late = time - place.time;
      return [{ ...place, time, x: place.x + late * vx, y: place.y + late * vy, length, width, height, vx, vy }];
    });
    const motion = path.some((place) => distance(place, path[0]) > MOVED) ? 'dynamic' : 'static';
    return [{ class: classOf(body, Infinity), motion, boxes, confidence: 1, agent: id }];
  });
}
