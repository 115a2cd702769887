import { covers } from '../../../src-shared/geometry/footprint';
import { groupBy } from '../../../src-shared/groups';
import type { Box, Track } from '../../../src-shared/model/labels';
import { classOf } from './classes';
import type { Cluster } from './clusters';

/** With no track to vouch for it, a cluster needs this many thinned returns and this height, in metres. */
const MIN_RETURNS = 12;
const MIN_HEIGHT = 1;
/** Metres. */
const KNOWN_MARGIN = 0.5;

/** The clusters that can stand alone, as boxes grown to their cells' edges. */
export function clusterBoxes(clusters: Cluster[], cellSize: number): Box[] {
  return clusters
    .filter(({ size, height }) => size >= MIN_RETURNS && height >= MIN_HEIGHT)
    .map(({ time, x, y, z, length, width, height, yaw, vx, vy, points }) => ({
      time,
      x,
      y,
      z,
      length: length + cellSize,
      width: width + cellSize,
      height,
      yaw,
      vx,
      vy,
      points,
    }));
}

/** Each box as an object of its own (collaborative grid mapping, section 6.4), unless it lies on a `known` box. */
export function untrackedObjects(boxes: Box[], known: Box[]): Omit<Track, 'id'>[] {
  const knownAt = groupBy(known, ({ time }) => time);
  return boxes
    .filter((box) => !knownAt.get(box.time)?.some((other) => covers(other, box, KNOWN_MARGIN)))
    .map((box) => ({ class: classOf(box, Math.hypot(box.vx, box.vy)), motion: 'dynamic', boxes: [box] }));
}
