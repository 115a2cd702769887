import { distance, wrapAngle, type Point2 } from '../geometry/planar';
import { headingOf, type Pose } from '../geometry/pose';
import type { Body, Polygon, Region, Sector } from '../model/recording';
import { nearestInTime } from '../timeline';

/** What scoring needs of an agent. */
export interface AgentPath {
  id: string;
  body?: Body;
  scans: readonly { time: number; pose: Pose }[];
}

export function poseNear({ scans }: AgentPath, time: number): Pose {
  return scans[nearestInTime(scans, time)].pose;
}

function inPolygon({ polygon }: Polygon, { x, y }: Point2): boolean {
  let inside = false;
  polygon.forEach(([ax, ay], i) => {
    const [bx, by] = polygon[(i + 1) % polygon.length];
    if (ay > y !== by > y && x < ax + ((y - ay) / (by - ay)) * (bx - ax)) inside = !inside;
  });
  return inside;
}

function inSector({ range, azimuth }: Sector, sensor: Pose, point: Point2): boolean {
  if (distance(sensor, point) > range) return false;
  if (!azimuth) return true;
  const degrees = (wrapAngle(Math.atan2(point.y - sensor.y, point.x - sensor.x) - headingOf(sensor)) * 180) / Math.PI;
  return degrees >= azimuth[0] && degrees <= azimuth[1];
}

/** The test of whether a point is in the region at that time. A sector of an unknown agent holds nothing. */
export function regionAt(region: Region, agents: readonly AgentPath[], time: number): (point: Point2) => boolean {
  const tests = region.map((part): ((point: Point2) => boolean) => {
    if ('polygon' in part) return (point) => inPolygon(part, point);
    const agent = agents.find(({ id }) => id === part.agent);
    const sensor = agent && poseNear(agent, time);
    return (point) => sensor !== undefined && inSector(part, sensor, point);
  });
  return (point) => tests.length === 0 || tests.some((test) => test(point));
}
