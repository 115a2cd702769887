import { fromLocal, toLocal, type Point2 } from '../../../src-shared/geometry/planar';
import type { ObjectClass, Size } from '../../../src-shared/model/classes';
import type { Footprint } from '../../../src-shared/model/labels';
import { clamp, median, quantile, sum, weightedQuantile } from '../../../src-shared/statistics';
import { cheapest, evenly } from '../../numeric/sampling';
import { classOf, completeSize, isLarge } from '../detection/classes';
import { bitCount, inFrameOf, LEVEL, type Column, type Columns } from './columns';
import type { Group } from './groups';
import { FREE_CELL, LOWER, UPPER, type FreeSlots } from './rays';

/** A whole vehicle's box about the part of it that was seen. */
export interface VehicleBox {
  box: Footprint & Size;
  class: ObjectClass;
  seen: Size;
  /** The share of its inside that rays crossed. */
  open: number;
}

/** The share of the returns that may lie outside each side: mirrors, noise and passers-by. */
const STRAY = 0.01;
/** Metres between the places that are tried for a box, and the share of open inside that each metre of shift costs. */
const SHIFT = 0.4;
const SHIFT_COST = 0.03;

/** The height that more than a stray column reaches. */
export function heightOf(columns: Column[]): number {
  const tops = columns.map(({ top }) => top);
  return quantile(tops, 1 - Math.max(0.025, 1.5 / tops.length)) + LEVEL / 4;
}

/** Fills the columns up to their class's size. What was not seen goes where no ray went, away from the `sensor`. */
export function vehicleBoxOf({ columns, slots }: Group, yaw: number, sensor: Point2, free: FreeSlots): VehicleBox {
  const origin = { x: columns[0].x, y: columns[0].y, yaw };
  const local = inFrameOf(origin, columns);
  const weights = columns.map(({ returns }) => Math.sqrt(returns));
  const [along, across] = (['x', 'y'] as const).map((axis): Axis => {
    const places = local.map((column) => column[axis]);
    const [low, high] = [STRAY, 1 - STRAY].map((share) => weightedQuantile(places, weights, share));
    return { places, weights, low, high, sensor: toLocal(origin, sensor)[axis] };
  });
  const seen = {
    length: along.high - along.low + 0.1,
    width: across.high - across.low + 0.05,
    height: heightOf(columns),
  };
  const name = classOf({ ...seen, length: Math.max(3, seen.length) }, 0);
  const size = completeSize(name, seen);
  const openShare = (x: number, y: number, length: number, width: number): number =>
    openShareOf({ ...fromLocal(origin, { x, y }), yaw, length, width }, slots, isLarge(name) ? UPPER : LOWER, free);
  const y = centreOf(across, size.width, (at) => openShare((along.low + along.high) / 2, at, seen.length, size.width));
  const x = centreOf(along, size.length, (at) => openShare(at, y, size.length, size.width - FREE_CELL));
  return {
    box: { ...fromLocal(origin, { x, y }), yaw, ...size },
    class: name,
    seen,
    open: openShare(x, y, size.length - SHIFT, size.width - SHIFT),
  };
}

/** The columns along one of a box's axes. */
interface Axis {
  places: number[];
  weights: number[];
  low: number;
  high: number;
  sensor: number;
}

/** A box too small for the columns holds as many as it can. One with room to spare avoids the rays. */
function centreOf({ places, weights, low, high, sensor }: Axis, size: number, openAt: (at: number) => number): number {
  const slack = size - (high - low);
  const middle = (low + high) / 2;
  const steps = Math.floor(Math.abs(slack) / SHIFT + 0.25);
  if (steps === 0) return middle;
  const centres = Array.from({ length: steps + 1 }, (_, k) => middle + (k / steps - 0.5) * (Math.abs(slack) - 0.1));
  if (slack < 0) return cheapest(centres, (at) => sum(weights.filter((_, i) => Math.abs(places[i] - at) > size / 2)));
  const away = middle + ((Number(sensor < low) - Number(sensor > high)) * slack) / 2;
  return cheapest(centres, (at) => openAt(at) + SHIFT_COST * Math.abs(at - away));
}

function openShareOf(box: Footprint, slots: number, layer: number, free: FreeSlots): number {
  const [rows, files] = [box.length, box.width].map((side) => clamp(Math.round(side / (1.5 * FREE_CELL)), 1, 12));
  const [cos, sin] = [Math.cos(box.yaw), Math.sin(box.yaw)];
  // A ray now and then may be an error of the pose or of the ground.
  const sure = Math.max(1.5, 0.2 * bitCount(slots));
  let open = 0;
  for (let row = 0; row < rows; row++) {
    for (let file = 0; file < files; file++) {
      const along = ((row + 0.5) / rows - 0.5) * box.length;
      const across = ((file + 0.5) / files - 0.5) * box.width;
      const crossed = free.at(box.x + cos * along - sin * across, box.y + sin * along + cos * across, layer);
      open += Math.min(1, bitCount(crossed & slots) / sure);
    }
  }
  return open / (rows * files);
}

/** Metres of a vehicle's length that are judged together. */
export const SLICE = 0.3;

/** All columns in the box, and those that go on from its ends without a gap. A group may be only a part of a thing. */
export function bodyOf({ box, class: name }: VehicleBox, slots: number, columns: Columns): Column[] {
  const length = 2 * box.length + 4;
  const strip = columns
    .within({ ...box, length }, 0.1, slots)
    .filter(({ column: { top } }) => top > 0 && top < box.height + (isLarge(name) ? 1 : 0.45));
  const sliceOf = (x: number): number => Math.floor((x + length / 2) / SLICE) + 1;
  const fills = new Float64Array(sliceOf(length / 2) + 2);
  for (const { x, column } of strip) if (column.top > box.height / 3) fills[sliceOf(x)] += Math.min(column.returns, 50);
  let [first, last] = [sliceOf(-box.length / 2), sliceOf(box.length / 2)];
  const least = Math.max(2, 0.15 * median(fills.slice(first, last + 1).filter((fill) => fill > 0)));
  while (fills[first] >= least && fills[first - 1] >= least) first--;
  while (fills[last] >= least && fills[last + 1] >= least) last++;
  return strip.filter(({ x }) => sliceOf(x) >= first && sliceOf(x) <= last).map(({ column }) => column);
}

/** The heading near this one along which the columns line up most sharply. Rounded corners mislead a fitted rectangle. */
export function flankHeading(columns: Column[], about: number): number {
  const some = evenly(columns, 150);
  const weights = some.map(({ levels }) => bitCount(levels));
  const lines = new Float64Array(128);
  const headings = Array.from({ length: 17 }, (_, k) => about + (k - 8) * 0.025);
  return cheapest(headings, (yaw) => {
    const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
    lines.fill(0);
    some.forEach(({ x, y }, i) => {
      const at = clamp(64 + (cos * (y - some[0].y) - sin * (x - some[0].x)) / 0.1, 0, 126);
      lines[Math.floor(at)] += weights[i] * (1 - (at % 1));
      lines[Math.floor(at) + 1] += weights[i] * (at % 1);
    });
    let sharpness = 0;
    for (let k = 1; k < lines.length; k++) sharpness += (lines[k] + lines[k - 1]) ** 2;
    return -sharpness;
  });
}
