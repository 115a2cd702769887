import { fromLocal, toLocal, type Point2 } from '../../../src-shared/geometry/planar';
import { CLASS_FACTS } from '../../../src-shared/model/classes';
import { clamp, mean, median, quantile, sum, weightedQuantile } from '../../../src-shared/statistics';
import { isLarge } from '../detection/classes';
import { ramp, type Values } from '../scoring/features';
import { bitCount, LEVEL, levelsBetween, type LocalColumn } from './columns';
import { unclassedShare } from './detection';
import type { Gathering } from './gathering';
import { SLICE, type VehicleBox } from './vehicle-box';

/** Metres about a box in which other things are looked for, and within which a column is still its own. */
const AROUND = 0.7;
const MARGIN = 0.2;

/** A supposed vehicle's columns, and those about it. */
interface Body extends VehicleBox {
  large: boolean;
  inside: LocalColumn[];
  outside: LocalColumn[];
  /** The inside from back to front, without the slices that hold nothing. */
  slices: LocalColumn[][];
  /** A column's returns at the heights where a vehicle is a closed shell: below a car's glass, above a truck's frame. */
  shellHits(at: LocalColumn): number;
}

/** How far the columns in and about the box are from a vehicle's, and which way it would face. */
export function vehicleShapeOf(
  vehicle: VehicleBox,
  slots: number,
  sensor: Point2,
  gathering: Gathering,
): { values: Values<'vehicle'>; facing: number } {
  const { box } = vehicle;
  const large = isLarge(vehicle.class);
  const near = gathering.columns.within(box, AROUND, slots);
  const inside = near.filter((at) => at.column.top > 0 && depthOf(vehicle, at) > -MARGIN);
  const slices = Array.from({ length: Math.round(box.length / SLICE) }, (): LocalColumn[] => []);
  for (const at of inside)
    slices[clamp(Math.floor((at.x / box.length + 0.5) * slices.length), 0, slices.length - 1)].push(at);
  const body: Body = {
    ...vehicle,
    large,
    inside,
    outside: near.filter((at) => depthOf(vehicle, at) <= -MARGIN),
    slices: slices.filter((slice) => slice.length > 0),
    shellHits: ({ column }) => gathering.columns.hits(column, large ? 1.3 : 0, large ? 2.2 : 0.65),
  };
  const roof = levelsBetween(0, vehicle.seen.height + 0.5);
  const profile = body.slices.map(
    (slice) => (31.5 - Math.clz32(slice.reduce((all, { column }) => all | column.levels, 1) & roof)) * LEVEL,
  );
  const values = {
    ...sizeFeatures(body),
    ...insideFeatures(body),
    ...profileFeatures(body, profile),
    ...flankFeatures(body, Math.sign(toLocal(box, sensor).y)),
    ...surroundingFeatures(body, gathering),
  };
  return { values, facing: facingOf(body, profile) };
}

/** Metres inside the box's nearest side. */
function depthOf({ box }: VehicleBox, { x, y }: Point2): number {
  return Math.min(box.length / 2 - Math.abs(x), box.width / 2 - Math.abs(y));
}

/** The levels that were hit, which measure surface however often it was seen. */
function surfaceOf(columns: LocalColumn[], low = 0, high = Infinity): number {
  const levels = levelsBetween(low, high);
  return columns.reduce((total, { column }) => total + bitCount(column.levels & levels), 0);
}

/** What the box alone says. It is cheap, and rules most groups out. */
export function sizeFeatures({ seen, open, class: name }: VehicleBox): Values<'vehicle'> {
  const { usual } = CLASS_FACTS[isLarge(name) ? 'truck' : 'car'];
  return {
    large: Number(isLarge(name)),
    short: ramp(seen.length / usual.length, 0.9, 0.3),
    narrow: ramp(seen.width / usual.width, 0.87, 0.2),
    wide: ramp(seen.width - usual.width, 0.3, 0.8),
    low: ramp(seen.height, 1.4, 1),
    tall: ramp(seen.height - usual.height, 0.6, 1.2),
    open: ramp(open, 0, 0.4),
  };
}

function insideFeatures(body: Body): Values<'vehicle'> {
  const { inside, shellHits } = body;
  const deep = inside.filter((at) => depthOf(body, at) > 0.5);
  return {
    filled: ramp((sum(deep.map(shellHits)) + 1) / (sum(inside.map(shellHits)) + 8), 0.05, 0.4),
    sparse: ramp(Math.log10(surfaceOf(inside)), 2.7, 1),
    unclassed: 2 * unclassedShare(inside.map(({ column }) => column)),
  };
}

/** `profile` holds the heights from back to front. A vehicle's rises and falls once. */
function profileFeatures({ seen, large }: Body, profile: number[]): Values<'vehicle'> {
  const climb = sum(profile.slice(1).map((top, k) => Math.abs(top - profile[k])));
  const once = 2 * Math.max(...profile) - profile[0] - profile[profile.length - 1];
  return {
    rough: ramp((climb - once) / (SLICE * profile.length) / seen.height, 0.07, 0.5),
    blunt: ramp(seen.height - Math.min(mean(profile.slice(0, 2)), mean(profile.slice(-2))), 0.45, 0.1),
    sunken: ramp(quantile(profile, 0.3) / (large ? 2.4 : 1), 0.8, 0.4),
  };
}

/** Of the long side towards the sensor, which is to the left if `side` is 1. Half a doubt stands for "not seen". */
function flankFeatures({ box, seen, large, inside, slices, shellHits }: Body, side: number): Values<'vehicle'> {
  const edge = slices.slice(1, -1).map((slice) => Math.max(...slice.map(({ y }) => side * y)));
  if (edge.length < 4) return { crooked: 0.5, fuzzy: 0.5, upright: 0.5 };
  const line = median(edge);
  const skin = inside.filter(({ x, y }) => side * y > line - AROUND && Math.abs(x) < box.length / 2 - AROUND);
  const [depths, hits] = [skin.map(({ y }) => line - side * y), skin.map(shellHits)];
  const depthAt = (share: number): number => weightedQuantile(depths, hits, share);
  const roof = inside.filter(({ column }) => column.top > seen.height - 0.3);
  return {
    crooked: ramp(mean(edge.map((y) => Math.min(0.5, Math.abs(y - line)))), 0.04, 0.25),
    fuzzy: sum(hits) > 10 ? ramp(depthAt(0.7) - depthAt(0.15), 0.08, 0.35) : 0.5,
    upright: large || roof.length === 0 ? 0 : ramp(line - median(roof.map(({ y }) => side * y)), 0.3, 0.05),
  };
}

function surroundingFeatures({ box, seen, inside, outside }: Body, { free }: Gathering): Values<'vehicle'> {
  const bodyOf = (columns: LocalColumn[]): number => surfaceOf(columns, 0.6, box.height + MARGIN);
  const own = bodyOf(inside) + 5;
  const isBeside = ({ y }: Point2): boolean => Math.abs(y) > box.width / 2 + MARGIN;
  const beyond = [-1, 1].map((end) => bodyOf(outside.filter((at) => end * at.x > 0 && !isBeside(at))));
  const kerbs = [-0.4, -0.2, 0, 0.2, 0.4].flatMap((share) =>
    [-1, 1].map((side) => fromLocal(box, { x: share * box.length, y: side * (box.width / 2 + AROUND) })),
  );
  return {
    cut: ramp(Math.max(...beyond) / (AROUND - MARGIN) / (own / seen.length), 0.05, 0.7),
    spill: ramp(bodyOf(outside.filter(isBeside)) / own, 0, 0.4),
    towering: ramp(surfaceOf(inside, seen.height + 0.3, seen.height + 1.5) / own, 0, 0.2),
    enclosed: ramp(mean(kerbs.map(({ x, y }) => Number(free.at(x, y) !== 0))), 0.5, 0),
  };
}

/** A bonnet is longer and lower than a boot, and a cab lower than its load. A part of a vehicle tells nothing. */
function facingOf({ seen, class: name }: Body, profile: number[]): number {
  const moment = sum(profile.map((top, k) => Math.min(top, seen.height) * (k - (profile.length - 1) / 2)));
  const whole = ramp(seen.length / CLASS_FACTS[name].usual.length, 0.5, 0.85);
  return whole * clamp((-100 * moment) / profile.length ** 2, -3, 3);
}
