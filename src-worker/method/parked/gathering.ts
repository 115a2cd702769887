import type { Point2 } from '../../../src-shared/geometry/planar';
import type { Box, Footprint } from '../../../src-shared/model/labels';
import type { Bounds } from '../../../src-shared/model/scene';
import { nearestInTime } from '../../../src-shared/timeline';
import type { FrameSource } from '../detection/frame-source';
import { RANGE } from './column-constants';
import { columnSums } from './column-sums';
import type { Column, PlaceTest } from './columns';

/** Seconds between the scans that are gathered from one agent, and the most of them for one area. */
const PERIOD = 0.25;
const MAX_SCANS = 120;

export function distanceTo({ minX, minY, maxX, maxY }: Bounds, { x, y }: Point2): number {
  return Math.hypot(Math.max(0, minX - x, x - maxX), Math.max(0, minY - y, y - maxY));
}

/** What stood in the area, once the `movers`, given frame by frame, are taken out. */
export async function gatherColumns(
  source: FrameSource,
  area: Bounds,
  movers: Map<number, Box[]>,
  isWanted?: PlaceTest,
): Promise<Column[]> {
  const sums = columnSums(area);
  for (const [agent, { scans }] of source.agents.entries()) {
    const near = [...scans.keys()].filter((scan) => distanceTo(area, source.placements[agent][scan]) < RANGE);
    const period = Math.max(PERIOD, (scans[near[near.length - 1]]?.time - scans[near[0]]?.time) / MAX_SCANS);
    let last = -Infinity;
    for (const scan of near) {
      if (scans[scan].time - last < period && scan !== near[near.length - 1]) continue;
      last = scans[scan].time;
      const boxes = movers.get(nearestInTime(source.frames, last)) ?? [];
      sums.add(await source.scanAt({ agent, scan }), boxes.map(lengthened));
    }
  }
  return sums.finish(isWanted);
}

/** By as far as it moves while a sensor sweeps. */
function lengthened({ x, y, yaw, length, width, vx, vy }: Box): Footprint {
  return { x, y, yaw, length: length + 0.2 * Math.hypot(vx, vy), width };
}
