import { distance, fromLocal, toLocal, type PlanarPose, type Point2 } from '../../../src-shared/geometry/planar';
import { S } from '../../../src-shared/grid/mass';
import { groupBy } from '../../../src-shared/groups';
import type { Size } from '../../../src-shared/model/classes';
import type { Box, Footprint, Track } from '../../../src-shared/model/labels';
import type { Bounds } from '../../../src-shared/model/scene';
import { mean, quantile } from '../../../src-shared/statistics';
import { firstAtOrAfter, nearestInTime } from '../../../src-shared/timeline';
import { clusterPoints } from '../../numeric/dbscan';
import { completeSize } from '../detection/classes';
import type { FrameSource } from '../detection/frame-source';
import { boxAround } from '../detection/rectangle';
import type { BackgroundMap } from '../map/map';
import { verdictOf } from '../scoring/confidence';
import { outlineOf, type Column, type PlaceTest } from './columns';
import { gatherColumns } from './gathering';
import { movableShare, Setting } from './setting';
import { shapeOf, type Shape } from './vehicle-shape';

/** Metres gathered beyond an area, so that a vehicle whose centre lies in it is seen whole. */
const OVERLAP = 8;
const MIN_CONFIDENCE = 0.47;
const MIN_COLUMNS = 15;
/** Metres across which a vehicle's columns spread, at the least and at the most. */
const MIN_SPREAD = 1.7;
const MAX_SPREAD = 20;
const MAX_COLUMNS = 2000;
/** With less of its returns on movable shapes, no group reaches MIN_CONFIDENCE. */
const MIN_MOVABLE = 0.19;
/** Seconds beyond its first and last returns for which a parked vehicle is labelled. */
const LINGER = 0.5;

/**
 * Ever stricter ways to group columns, each tried on the groups that the last left unexplained: a car may stand
 * under a tree, against a wall, or nose to tail with the next.
 */
const GROUPINGS: { radius: number; select: (columns: Column[]) => Column[] }[] = [
  { radius: 0.6, select: (columns) => columns },
  { radius: 0.6, select: (columns) => columns.filter(({ top }) => top < 2.8) },
  { radius: 0.35, select: (columns) => columns },
  { radius: 0.35, select: (columns) => columns.filter(({ top }) => top > 0.55) },
  { radius: 0.24, select: (columns) => columns },
  { radius: 0.24, select: withoutFringe },
  { radius: 0.24, select: (columns) => columns.filter(({ top }) => top < 1.9) },
];

/** Leaves out the seldom hit columns, by which passers-by and noise tie one thing to the next. */
function withoutFringe(columns: Column[]): Column[] {
  const usual = quantile(
    columns.map(({ returns }) => returns),
    0.5,
  );
  return columns.filter(({ returns }) => returns > usual / 2);
}

function groupsOf(columns: Column[], radius: number): Column[][] {
  const { labels, count } = clusterPoints(outlineOf(columns), radius, 3);
  const groups = Array.from({ length: count }, (): Column[] => []);
  for (let i = 0; i < labels.length; i++) if (labels[i] >= 0) groups[labels[i]].push(columns[i]);
  return groups.filter((group) => group.length >= MIN_COLUMNS);
}

/** A cheap first look, which most groups fail. */
function mayBeVehicle(columns: Column[]): boolean {
  if (columns.length > MAX_COLUMNS || !columns.some(({ top }) => top > 1)) return false;
  if (movableShare(columns) < MIN_MOVABLE) return false;
  const { length, width } = boxAround(outlineOf(columns), 0);
  return Math.hypot(length, width) > MIN_SPREAD && Math.max(length, width) < MAX_SPREAD;
}

/** The static objects whose centres lie in the area, in the grid's plane. `movers` are the boxes of all that moves. */
export async function parkedVehicles(source: FrameSource, area: Bounds, movers: Box[]): Promise<Omit<Track, 'id'>[]> {
  const moversAt = groupBy(movers, ({ time }) => nearestInTime(source.frames, time));
  const wider = {
    minX: area.minX - OVERLAP,
    minY: area.minY - OVERLAP,
    maxX: area.maxX + OVERLAP,
    maxY: area.maxY + OVERLAP,
  };
  const map = await source.mapAround([{ x: (area.minX + area.maxX) / 2, y: (area.minY + area.maxY) / 2 }]);
  const { tracking, cellSize } = source.settings;
  const isStatic: PlaceTest = (x, y) => map.stateAt(Math.floor(x / cellSize), Math.floor(y / cellSize)) === S;
  const gathered = await gatherColumns(source, wider, moversAt, tracking ? undefined : isStatic);
  const found = tracking ? findVehicles(gathered, map, source) : staticClusters(gathered);
  const isInside = ({ x, y }: Point2): boolean => x >= area.minX && x < area.maxX && y >= area.minY && y < area.maxY;
  return found.filter(({ shape }) => isInside(shape)).map((object) => trackOf(source, object));
}

interface StaticObject {
  columns: Column[];
  shape: Shape;
}

/** DBSCAN of the map's static cells, as in collaborative grid mapping, section 6.4. */
function staticClusters(columns: Column[]): StaticObject[] {
  return groupsOf(columns, GROUPINGS[0].radius)
    .map((group) => ({ columns: group, shape: shapeOf(group) }))
    .filter(({ shape }) => verdictOf(shape.doubts).confidence > 0);
}

function findVehicles(all: Column[], map: BackgroundMap, source: FrameSource): StaticObject[] {
  const setting = new Setting(all, map, source);
  const isLikely = ({ doubts }: Shape): boolean => verdictOf(doubts).confidence > MIN_CONFIDENCE;
  const search = (columns: Column[], depth: number): StaticObject[] => {
    if (depth === GROUPINGS.length || columns.filter(({ movable }) => movable > 0).length < MIN_COLUMNS / 2) return [];
    const { radius, select } = GROUPINGS[depth];
    return groupsOf(select(columns), radius).flatMap((group) => {
      const isNew = depth === 0 || group.length < columns.length;
      const shape = isNew && mayBeVehicle(group) ? shapeOf(group) : undefined;
      if (shape && isLikely(shape)) shape.doubts.push(...setting.doubtsOf(shape, completeBox(source, shape), group));
      return shape && isLikely(shape) ? [{ columns: group, shape }] : search(group, depth + 1);
    });
  };
  return search(all, 0);
}

/** Grows the box to its class's size, away from the nearest that a sensor came. */
function completeBox(source: FrameSource, shape: Shape): Footprint & Size {
  const size = completeSize(shape.class, shape);
  const nearer = (a: PlanarPose, b: PlanarPose): PlanarPose => (distance(a, shape) < distance(b, shape) ? a : b);
  const sensor = toLocal(shape, source.placements.map((path) => path.reduce(nearer)).reduce(nearer));
  const away = (at: number, seen: number, whole: number): number =>
    Math.abs(at) > seen / 2 ? (-Math.sign(at) * Math.max(0, whole - seen)) / 2 : 0;
  return {
    ...fromLocal(shape, { x: away(sensor.x, shape.length, size.length), y: away(sensor.y, shape.width, size.width) }),
    yaw: shape.yaw,
    ...size,
  };
}

function trackOf(source: FrameSource, { columns, shape }: StaticObject): Omit<Track, 'id'> {
  const box = completeBox(source, shape);
  const z = mean(columns.map(({ groundZ }) => groundZ)) + box.height / 2;
  const first = firstAtOrAfter(
    source.frames,
    quantile(
      columns.map(({ firstSeen }) => firstSeen),
      0.02,
    ) - LINGER,
  );
  const end = firstAtOrAfter(
    source.frames,
    quantile(
      columns.map(({ lastSeen }) => lastSeen),
      0.98,
    ) + LINGER,
  );
  const boxes = source.frames.slice(first, end).map(({ time }) => ({ time, ...box, z, vx: 0, vy: 0 }));
  return { class: shape.class, motion: 'static', boxes, ...verdictOf(shape.doubts) };
}
