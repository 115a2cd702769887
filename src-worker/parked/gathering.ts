import { covers } from '../../src-shared/geometry/footprint';
import type { Point2 } from '../../src-shared/geometry/planar';
import type { Box } from '../../src-shared/model/labels';
import { HEIGHT_STEP, type Bounds } from '../../src-shared/model/scene';
import { nearestInTime } from '../../src-shared/timeline';
import { CellTable } from '../numeric/cell-table';
import { placedScanOf, type PlacedScan } from '../observation/scans';
import type { Plan } from '../plan';

/** Metres: a column's side, and the height of one bit of its `levels`. */
export const COLUMN = 0.15;
export const LEVEL = 0.2;

/** A vehicle's body is a closed shell up to this height, in metres; glass lets rays in above it. */
const SILL = 0.55;

/** The returns of the whole recording that fell on one small square of ground. */
export interface Column extends Point2 {
  /** Bit k is set where a return lay k LEVELs above the ground. */
  levels: number;
  /** The highest return below HIGHEST, in metres. */
  top: number;
  groundZ: number;
  /** Its returns, and those of them that lay below SILL, or on something movable. */
  returns: number;
  low: number;
  movable: number;
  /** When it was first and last hit. */
  firstSeen: number;
  lastSeen: number;
}

/** Seconds between the scans that are gathered from one agent, and the most of them for one area. */
const PERIOD = 0.25;
const MAX_SCANS = 120;
/** Metres: returns from further away are too blurred to show a shape, and higher ones are no vehicle's. */
const RANGE = 80;
const HIGHEST = 4.6;
/** Metres around a moving object's box in which returns are left out. */
const MOVER_MARGIN = 0.5;
const MOVER_SQUARE = 2;

export function distanceTo({ minX, minY, maxX, maxY }: Bounds, { x, y }: Point2): number {
  return Math.hypot(Math.max(0, minX - x, x - maxX), Math.max(0, minY - y, y - maxY));
}

/** What stood in the area, once the `movers`, given frame by frame, are taken out. */
export async function gatherColumns(plan: Plan, area: Bounds, movers: Map<number, Box[]>): Promise<Column[]> {
  const table = new CellTable(1 << 14);
  const columns: Column[] = [];
  for (const [agent, { scans }] of plan.agents.entries()) {
    const near = [...scans.keys()].filter((scan) => distanceTo(area, plan.placements[agent][scan]) < RANGE);
    const period = Math.max(PERIOD, (scans[near[near.length - 1]]?.time - scans[near[0]]?.time) / MAX_SCANS);
    let last = -Infinity;
    for (const scan of near) {
      if (scans[scan].time - last < period && scan !== near[near.length - 1]) continue;
      last = scans[scan].time;
      addScan(
        await placedScanOf(plan, agent, scan),
        area,
        movers.get(nearestInTime(plan.frames, last)) ?? [],
        table,
        columns,
      );
    }
  }
  for (const column of columns) {
    column.x /= column.returns;
    column.y /= column.returns;
    column.groundZ /= column.returns;
  }
  return columns;
}

/** Spares most returns the test against every box. */
function squaresTouchedBy(boxes: Box[]): CellTable {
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

/** Sums of x, y and groundZ are kept until all scans are in. */
function addScan(scan: PlacedScan, area: Bounds, movers: Box[], table: CellTable, columns: Column[]): void {
  const { bandCount, obstacleCount, height, movable } = scan.polar.returns;
  const { sensor, time } = scan;
  const grown = movers.map((box) => ({ ...box, length: box.length + 0.2 * Math.hypot(box.vx, box.vy) }));
  const moverIn = squaresTouchedBy(grown);
  for (let i = 0; i < obstacleCount; i++) {
    const x = scan.xOf(i);
    const y = scan.yOf(i);
    const above = height[i] * HEIGHT_STEP;
    if (x < area.minX || x > area.maxX || y < area.minY || y > area.maxY) continue;
    if ((x - sensor.x) ** 2 + (y - sensor.y) ** 2 > RANGE * RANGE) continue;
    const nearMover = moverIn.find(Math.floor(x / MOVER_SQUARE), Math.floor(y / MOVER_SQUARE)) >= 0;
    if (nearMover && grown.some((box) => Math.abs(box.x - x) < box.length + 1 && covers(box, { x, y }, MOVER_MARGIN)))
      continue;
    const k = table.add(Math.floor(x / COLUMN), Math.floor(y / COLUMN));
    columns[k] ??= {
      x: 0,
      y: 0,
      levels: 0,
      top: 0,
      groundZ: 0,
      returns: 0,
      low: 0,
      movable: 0,
      firstSeen: time,
      lastSeen: time,
    };
    const column = columns[k];
    column.x += x;
    column.y += y;
    column.groundZ += scan.zOf(i) - above;
    column.levels |= 1 << (above / LEVEL);
    if (above < HIGHEST) column.top = Math.max(column.top, above);
    column.returns++;
    if (above < SILL) column.low++;
    if (i < bandCount) column.movable += movable[i];
    column.firstSeen = Math.min(column.firstSeen, time);
    column.lastSeen = Math.max(column.lastSeen, time);
  }
}
