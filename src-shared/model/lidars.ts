import { IDENTITY } from '../geometry/pose';
import type { Agent, Lidar } from './recording';

/** All of them, the first included. An agent that lists none is its own one LiDAR. */
export function lidarsOf({ id, lidarId = id, scans, timesFrom, otherLidars = [] }: Agent): Lidar[] {
  return [{ id: lidarId, mounting: IDENTITY, scans, timesFrom }, ...otherLidars];
}
