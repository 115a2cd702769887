/*
 * Whether a scan shows the sensor's motion at all. On open ground or between plain walls, every scan looks alike: they
 * match well, at a standstill, so the quality of a match cannot tell.
 */
import type { Point2 } from '../../../src-shared/geometry/planar';
import type { Cloud } from '../../../src-shared/model/recording';
import { CellTable } from '../../numeric/cell-table';

/** An upright is a square of this side whose returns span this height, in metres. */
const SIDE = 0.5;
const LEAST_SPAN = 0.5;
/** Metres above the sensor. Higher returns may be a tunnel's vault. */
const CEILING = 1;
/** Uprights further apart than this, in metres, are not one wall. It grows with range, as rays that graze one spread. */
const GAP = 2;
const GAP_PER_METRE = 0.2;
/** Another upright is in line if it lies within this many metres of the line, and more for each metre along it. */
const IN_LINE = 0.25;
const BEND = 0.35;
/** A wall or a hedge is at most this thick, and the next one at least this far off, in metres. */
const THICKNESS = 1.2;
const ALLEY = 2;
/** Uprights that must show a shift in any direction: more than a car or two, which may be travelling along. */
const ENOUGH = 25;
const DIRECTIONS = Array.from({ length: 12 }, (_, k) => ({
  x: Math.cos((k * Math.PI) / 12),
  y: Math.sin((k * Math.PI) / 12),
}));

function uprightsOf({ count, xyz }: Cloud): Point2[] {
  const squares = new CellTable(count / 8);
  const contents: (Point2 & { low: number; high: number })[] = [];
  for (let i = 0; i < count; i++) {
    const x = xyz[3 * i];
    const y = xyz[3 * i + 1];
    const z = xyz[3 * i + 2];
    if (z > CEILING) continue;
    const own = (contents[squares.add(Math.floor(x / SIDE), Math.floor(y / SIDE))] ??= { x, y, low: z, high: z });
    own.low = Math.min(own.low, z);
    if (z > own.high) Object.assign(own, { x, y, high: z });
  }
  return contents.filter(({ low, high }) => high - low >= LEAST_SPAN);
}

/** Whether an upright is part of a plain wall that runs in this direction. `offsets` lead to those around it. */
function slides(offsets: Point2[], direction: Point2): boolean {
  let continued = false;
  for (const { x, y } of offsets) {
    const along = Math.abs(x * direction.x + y * direction.y);
    const across = Math.abs(y * direction.x - x * direction.y);
    if (across < IN_LINE + BEND * along) continued ||= along > SIDE;
    else if (across > THICKNESS && along * along + across * across < ALLEY * ALLEY) return false;
  }
  return continued;
}

/** Whether enough uprights would reveal a shift of the sensor, whatever its direction. */
export function constrainsMotion(cloud: Cloud): boolean {
  const uprights = uprightsOf(cloud);
  const holding = DIRECTIONS.map(() => 0);
  for (const { x, y } of uprights) {
    const gap = GAP + GAP_PER_METRE * Math.hypot(x, y);
    const offsets = uprights
      .filter((other) => (other.x - x) ** 2 + (other.y - y) ** 2 < gap * gap)
      .map((other) => ({ x: other.x - x, y: other.y - y }));
    DIRECTIONS.forEach((direction, k) => (holding[k] += Number(!slides(offsets, direction))));
    if (Math.min(...holding) >= ENOUGH) return true;
  }
  return false;
}
