import type { PlanarPose, Point2 } from '../../../src-shared/geometry/planar';
import type { Footprint } from '../../../src-shared/model/labels';
import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import { BucketIndex } from '../../numeric/bucket-index';
import { CellTable } from '../../numeric/cell-table';
import { HEADROOM } from '../detection/members';
import { outlineOf } from '../detection/rectangle';
import { BAND_TOP } from '../observation/layers';
import type { PlacedScan } from '../observation/scans';

/** Metres: a column's side, and the height of each of its levels. */
export const COLUMN = 0.15;
export const LEVEL = 0.16;
const LEVELS = 31;
/** Metres: returns from further away are too blurred to show a shape. */
export const RANGE = 80;

/** The returns that fell on one small square of ground over a stretch of time. */
export interface Column extends Point2 {
  number: number;
  groundZ: number;
  returns: number;
  /** Where the recording has classes: its returns on road users, less the others. */
  classed: number;
  /** A bit for each level that was hit, the lowest first. */
  levels: number;
  /** A bit for each time slot in which it was hit. */
  slots: number;
  /** Of what stands on the ground, in metres; 0 if all its returns hang overhead. */
  top: number;
}

/** A column in a box's frame. */
export interface LocalColumn extends Point2 {
  column: Column;
}

/** What stood about the sensors, gathered from many scans. */
export class Columns {
  readonly all: Column[] = [];
  private readonly table = new CellTable(1 << 15);
  /** The returns in each level of each column. */
  private counts = new Uint8Array(LEVELS << 15);
  private index?: BucketIndex;

  add(scan: PlacedScan, slot: number, isWanted: (x: number, y: number) => boolean): void {
    const { obstacleCount, height, movable, classes } = scan.polar.returns;
    for (let i = 0; i < obstacleCount; i++) {
      const above = height[i] * HEIGHT_STEP;
      const level = (above / LEVEL) | 0;
      if (level >= LEVELS) continue;
      const x = scan.xOf(i);
      const y = scan.yOf(i);
      if ((x - scan.sensor.x) ** 2 + (y - scan.sensor.y) ** 2 > RANGE ** 2 || !isWanted(x, y)) continue;
      const column = this.columnAt(x, y);
      const share = 1 / ++column.returns;
      column.x += share * (x - column.x);
      column.y += share * (y - column.y);
      column.groundZ += share * (scan.zOf(i) - above - column.groundZ);
      column.slots |= 1 << slot;
      if (classes) column.classed += 2 * movable[i] - 1;
      const at = LEVELS * column.number + level;
      if (this.counts[at] === 0) column.top = topOf((column.levels |= 1 << level));
      if (this.counts[at] < 255) this.counts[at]++;
    }
    this.index = undefined;
  }

  /** The column's returns between two heights above the ground. */
  hits({ number }: Column, low: number, high: number): number {
    let total = 0;
    for (let level = levelOf(low), end = levelOf(high); level < end; level++)
      total += this.counts[LEVELS * number + level];
    return total;
  }

  /** Those in the box grown by `margin` that were hit in one of the `slots`. */
  within(box: Footprint, margin: number, slots: number): LocalColumn[] {
    const { x, y } = outlineOf(this.index ? [] : this.all);
    this.index ??= new BucketIndex(x, y, 0.75);
    const cos = Math.cos(box.yaw);
    const sin = Math.sin(box.yaw);
    const halfLength = box.length / 2 + margin;
    const halfWidth = box.width / 2 + margin;
    const reachX = Math.abs(cos) * halfLength + Math.abs(sin) * halfWidth;
    const reachY = Math.abs(sin) * halfLength + Math.abs(cos) * halfWidth;
    const found: LocalColumn[] = [];
    for (const number of this.index.near(box.x, box.y, reachX, reachY)) {
      const column = this.all[number];
      const along = cos * (column.x - box.x) + sin * (column.y - box.y);
      const across = cos * (column.y - box.y) - sin * (column.x - box.x);
      if (Math.abs(along) <= halfLength && Math.abs(across) <= halfWidth && column.slots & slots)
        found.push({ column, x: along, y: across });
    }
    return found;
  }

  private columnAt(x: number, y: number): Column {
    const number = this.table.add(Math.floor(x / COLUMN), Math.floor(y / COLUMN));
    if (number < this.all.length) return this.all[number];
    if (LEVELS * number === this.counts.length) {
      const counts = new Uint8Array(2 * this.counts.length);
      counts.set(this.counts);
      this.counts = counts;
    }
    this.all.push({ x, y, number, groundZ: 0, returns: 0, classed: 0, levels: 0, slots: 0, top: 0 });
    return this.all[number];
  }
}

const levelOf = (height: number): number => Math.min(LEVELS, Math.max(0, Math.round(height / LEVEL)));

/** The levels between two heights above the ground, as a mask. */
export function levelsBetween(low: number, high: number): number {
  return ~(-1 << levelOf(high)) & (-1 << levelOf(low));
}

/** Branches and signs overhead are cut off at the first gap. */
function topOf(levels: number): number {
  let level = 31 - Math.clz32(levels & levelsBetween(0, BAND_TOP));
  if (level < 0) return 0;
  const gap = levelsBetween(0, HEADROOM);
  while ((levels >>> (level + 1)) & gap) level++;
  return (level + 0.5) * LEVEL;
}

export function bitCount(mask: number): number {
  let count = 0;
  for (let rest = mask; rest !== 0; rest &= rest - 1) count++;
  return count;
}

export function inFrameOf(pose: PlanarPose, columns: Column[]): LocalColumn[] {
  const [cos, sin] = [Math.cos(pose.yaw), Math.sin(pose.yaw)];
  return columns.map((column) => ({
    column,
    x: cos * (column.x - pose.x) + sin * (column.y - pose.y),
    y: cos * (column.y - pose.y) - sin * (column.x - pose.x),
  }));
}
