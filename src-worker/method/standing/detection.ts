import { covers, isFarFrom, sharedShare } from '../../../src-shared/geometry/footprint';
import { distance, type Point2 } from '../../../src-shared/geometry/planar';
import type { ObjectClass, Size } from '../../../src-shared/model/classes';
import type { Footprint } from '../../../src-shared/model/labels';
import { median, sum } from '../../../src-shared/statistics';
import { evenly } from '../../numeric/sampling';
import { outermostOf, outlineOf, type Outline } from '../detection/rectangle';
import type { Viewpoint } from '../detection/viewpoint';
import type { Features } from '../scoring/features';
import type { Column } from './columns';
import type { Gathering } from './gathering';
import { PROBES, type Group } from './groups';

/** Something that stands in one place for a stretch of time, in the grid's plane. */
export interface StandingDetection {
  box: Footprint & Size;
  class: ObjectClass;
  /** The size that its returns show. */
  seen: Size;
  groundZ: number;
  /** A moment at which it was seen well, and from where it was. */
  time: number;
  sensors: Viewpoint[];
  outline: Outline;
  /** Places on it that stop rays while it is there. */
  probes: Point2[];
  /** The log odds, by its shape alone, that it faces as its box does rather than the other way. */
  facing: number;
  features: Features;
}

/** Whether a box takes the detection's ground, or holds its returns. The two cannot both be right then. */
export function isExplainedBy(detection: StandingDetection, other: Footprint): boolean {
  return holdsReturnsOf(detection, other) || sharedShare(detection.box, other) > 0.3;
}

export function holdsReturnsOf({ box, probes }: StandingDetection, other: Footprint): boolean {
  if (isFarFrom(other, box)) return false;
  // The end of a vehicle that was seen in part may lie beyond its box.
  const reach = {
    ...other,
    length: other.length + Math.min(box.length, other.length) / 2,
    width: other.width + 0.1 * box.length,
  };
  return probes.filter((at) => covers(reach, at)).length > probes.length / 2;
}

/** When and from where a place was seen best during the slots: from about as near as any sensor came. */
export function bestViewOf(
  { slots }: Gathering,
  during: number,
  place: Point2,
): { time: number; sensors: Viewpoint[] } {
  const views = slots
    .filter((_, slot) => during & (1 << slot))
    .flatMap(({ time, sensors }) => sensors.map((sensor) => ({ time, sensor, range: distance(sensor, place) })));
  const nearest = Math.min(...views.map(({ range }) => range));
  const good = views.filter(({ range }) => range < 1.5 * nearest + 5);
  return { time: good[good.length >> 1].time, sensors: evenly(good, 4).map(({ sensor }) => sensor) };
}

/** What later stages need of the columns of an object that is this high. */
export function tracesOf(
  { columns }: Pick<Group, 'columns'>,
  height: number,
): Pick<StandingDetection, 'groundZ' | 'outline' | 'probes'> {
  const usual = median(columns.map(({ returns }) => returns));
  const solid = columns.filter(({ top, returns }) => top > height / 2 && returns >= usual);
  return {
    groundZ: median(columns.map(({ groundZ }) => groundZ)),
    outline: outermostOf(outlineOf(columns)),
    probes: evenly(solid.length > 0 ? solid : columns, PROBES).map(({ x, y }) => ({ x, y })),
  };
}

/** From -1, where the recording's own classes call all returns a road user's, to 1. It is 0 without classes. */
export function unclassedShare(columns: Column[]): number {
  return -sum(columns.map(({ classed }) => classed)) / sum(columns.map(({ returns }) => returns));
}
