import { covers } from '../../src-shared/geometry/footprint';
import type { Point2 } from '../../src-shared/geometry/planar';
import type { Box, Footprint } from '../../src-shared/model/labels';
import { HEIGHT_STEP, type Bounds } from '../../src-shared/model/scene';
import { nearestInTime } from '../../src-shared/timeline';
import { CellTable } from '../numeric/cell-table';
import { placedScanOf, type PlacedScan } from '../observation/scans';
import type { Plan } from '../plan';
import { ColumnSums, type Column } from './columns';

/** Seconds between the scans that are gathered from one agent, and the most of them for one area. */
const PERIOD = 0.25;
const MAX_SCANS = 120;
/** Metres: returns from further away are too blurred to show a shape. */
const RANGE = 80;
/** Metres around a moving object's box in which returns are left out. */
const MOVER_MARGIN = 0.5;
const MOVER_SQUARE = 2;

export function distanceTo({ minX, minY, maxX, maxY }: Bounds, { x, y }: Point2): number {
  return Math.hypot(Math.max(0, minX - x, x - maxX), Math.max(0, minY - y, y - maxY));
}

/** What stood in the area, once the `movers`, given frame by frame, are taken out. */
export async function gatherColumns(plan: Plan, area: Bounds, movers: Map<number, Box[]>): Promise<Column[]> {
  const sums = new ColumnSums();
  for (const [agent, { scans }] of plan.agents.entries()) {
    const near = [...scans.keys()].filter((scan) => distanceTo(area, plan.placements[agent][scan]) < RANGE);
    const period = Math.max(PERIOD, (scans[near[near.length - 1]]?.time - scans[near[0]]?.time) / MAX_SCANS);
    let last = -Infinity;
    for (const scan of near) {
      if (scans[scan].time - last < period && scan !== near[near.length - 1]) continue;
      last = scans[scan].time;
      addScan(await placedScanOf(plan, agent, scan), area, movers.get(nearestInTime(plan.frames, last)) ?? [], sums);
    }
  }
  return sums.columns();
}

/** Spares most returns the test against every box. */
function squaresTouchedBy(boxes: Footprint[]): CellTable {
  const squares = new CellTable();
  for (const { x, y, length, width } of boxes) {
    const reach = Math.hypot(length / 2 + MOVER_MARGIN, width / 2 + MOVER_MARGIN);
    for (let row = Math.floor((y - reach) / MOVER_SQUARE); row * MOVER_SQUARE < y + reach; row++) {
      for (let column = Math.floor((x - reach) / MOVER_SQUARE); column * MOVER_SQUARE < x + reach; column++)
        squares.add(column, row);
    }
  }
  return squares;
}

function addScan(scan: PlacedScan, area: Bounds, movers: Box[], sums: ColumnSums): void {
  const { bandCount, obstacleCount, height, movable } = scan.polar.returns;
  const { minX, minY, maxX, maxY } = area;
  const { x: sensorX, y: sensorY } = scan.sensor;
  const grown = movers.map(({ x, y, yaw, length, width, vx, vy }) => {
    return { x, y, yaw, length: length + 0.2 * Math.hypot(vx, vy), width };
  });
  const moverIn = squaresTouchedBy(grown);
  for (let i = 0; i < obstacleCount; i++) {
    const x = scan.xOf(i);
    const y = scan.yOf(i);
    if (x < minX || x > maxX || y < minY || y > maxY) continue;
    if ((x - sensorX) ** 2 + (y - sensorY) ** 2 > RANGE * RANGE) continue;
    if (moverIn.find(Math.floor(x / MOVER_SQUARE), Math.floor(y / MOVER_SQUARE)) >= 0 && isOn(grown, x, y)) continue;
    sums.add(x, y, scan.zOf(i), height[i] * HEIGHT_STEP, i < bandCount ? movable[i] : 0, scan.time);
  }
}

function isOn(boxes: Footprint[], x: number, y: number): boolean {
  const place = { x, y };
  for (const box of boxes) {
    const isNear = Math.abs(box.x - x) < box.length + 1 && Math.abs(box.y - y) < box.length + 1;
    if (isNear && covers(box, place, MOVER_MARGIN)) return true;
  }
  return false;
}
