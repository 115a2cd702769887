import type { Point2 } from '../../../src-shared/geometry/planar';
import type { Outline } from '../detection/rectangle';
import { FIRST, GROUND, LAST, LEVEL, LEVELS, LOW, MOVABLE, RETURNS, SUMS, TOP, X, Y } from './column-constants';

/** The returns of the whole recording that fell on one small square of ground. */
export interface Column extends Point2 {
  /** Of what stands on the ground, in metres. */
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

export type PlaceTest = (x: number, y: number) => boolean;

/** Branches and signs overhead are cut off at the first gap of a metre; columns with nothing below them go. */
export function columnsOf(sums: Float64Array, isWanted?: PlaceTest): Column[] {
  const gap = (1 << Math.round(1 / LEVEL)) - 1;
  const overhead = Math.round(2.2 / LEVEL);
  const columns: Column[] = [];
  for (let at = 0; at < sums.length; at += SUMS) {
    const levels = sums[at + LEVELS];
    const returns = sums[at + RETURNS];
    const x = sums[at + X] / returns;
    const y = sums[at + Y] / returns;
    let level = 31 - Math.clz32(levels & ((2 << overhead) - 1));
    if (level < 0 || (isWanted && !isWanted(x, y))) continue;
    while (level < 31 && (levels >>> (level + 1)) & gap) level++;
    columns.push({
      x,
      y,
      top: Math.max(level * LEVEL, Math.min(sums[at + TOP], (level + 1) * LEVEL)),
      groundZ: sums[at + GROUND] / returns,
      returns,
      low: sums[at + LOW],
      movable: sums[at + MOVABLE],
      firstSeen: sums[at + FIRST],
      lastSeen: sums[at + LAST],
    });
  }
  return columns;
}

export function outlineOf(columns: Column[]): Outline {
  return { x: columns.map(({ x }) => x), y: columns.map(({ y }) => y) };
}
