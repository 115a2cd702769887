import { sharedShare } from '../../../src-shared/geometry/footprint';
import type { Point2 } from '../../../src-shared/geometry/planar';
import { HEIGHT_STEP } from '../../../src-shared/model/scene';
import type { NetDetection } from '../../../src-shared/model/training';
import { clamp, logOdds, median } from '../../../src-shared/statistics';
import { BoxIndex } from '../../numeric/box-index';
import { cheapest, evenly } from '../../numeric/sampling';
import type { PlacedScan } from '../observation/scans';
import { PROBES } from '../standing/groups';
import { HEAD_STRIDE, HEADS, placeOf } from './layers';
import { velocityAt, type Look } from './watcher';

/** The least score that says anything, and the most peaks that are read from a window. */
export const FAINT = 0.04;
const MAX_PEAKS = 400;
/** A box that shares this much of its ground with a better one is the same object (Wirges, section 5.3.7). */
const SAME_OBJECT = 0.4;

type Peak = Omit<NetDetection, 'groundZ' | 'count' | 'probes'>;

/** The boxes at the wanted peaks of the net's centre map, the best first. At a window's rim the map means nothing. */
export function peaksOf(look: Look, isWanted: (place: Point2) => boolean): Peak[] {
  const { centre } = look.outputs;
  const least = logOdds(FAINT);
  const around = [-HEADS, 0, HEADS].flatMap((row) => [row - 1, row, row + 1]);
  const cells: number[] = [];
  for (let cell = 0; cell < centre.length; cell++)
    if (centre[cell] > least && around.every((step) => !(centre[cell + step] > centre[cell]))) cells.push(cell);
  const kept: Peak[] = [];
  const wanted = cells.filter((cell) => isWanted(placeOf(look.window, HEAD_STRIDE, cell)));
  for (const cell of wanted.sort((a, b) => centre[b] - centre[a]).slice(0, MAX_PEAKS)) {
    const peak = peakAt(look, cell);
    if (kept.every(({ box }) => sharedShare(box, peak.box) < SAME_OBJECT)) kept.push(peak);
  }
  return kept;
}

/** Metres between which a size is believed. */
const SIZES = [0.2, 25] as const;

function peakAt(look: Look, cell: number): Peak {
  const read = (name: string): number[] => {
    const grid = look.outputs[name];
    return Array.from({ length: grid.length / HEADS ** 2 }, (_, channel) => grid[channel * HEADS ** 2 + cell]);
  };
  const [[odds], classes, embedding] = ['centre', 'classes', 'embedding'].map(read);
  const [dx, dy, logLength, logWidth, logHeight, cos, sin, aheadX, aheadY] = read('box');
  const [length, width, height] = [logLength, logWidth, logHeight].map((log) => clamp(Math.exp(log), ...SIZES));
  const axis = Math.atan2(sin, cos) / 2;
  const facing = aheadX * Math.cos(axis) + aheadY * Math.sin(axis);
  const middle = placeOf(look.window, HEAD_STRIDE, cell);
  const box = { x: middle.x + dx, y: middle.y + dy, length, width, height, yaw: axis + (facing < 0 ? Math.PI : 0) };
  const [along, across, ...rest] = read('deviations').map((log) => clamp(Math.exp(log), 0.01, 5));
  return {
    box,
    score: 1 / (1 + Math.exp(-odds)),
    class: cheapest([...classes.keys()], (k) => -classes[k]),
    facing: Math.abs(facing),
    deviations: { along, across, length: rest[0], width: rest[1], height: rest[2], yaw: rest[3] },
    embedding: normalised(embedding),
    ...velocityAt(look, box),
  };
}

export function normalised(vector: number[]): number[] {
  const length = Math.hypot(...vector) || 1;
  return vector.map((value) => value / length);
}

/** From 0 to 2. */
export function unlikeness(a: number[], b: number[]): number {
  return Math.hypot(...a.map((value, k) => value - b[k]));
}

/** Metres by which a return may lie outside a box and still be its own. */
const SKIN = 0.2;

/** The peaks that have returns in their boxes, with what those say of them. */
export function onReturns(peaks: Peak[], scans: PlacedScan[]): NetDetection[] {
  const index = new BoxIndex(
    peaks.map(({ box }) => ({ ...box, length: box.length + 2 * SKIN, width: box.width + 2 * SKIN })),
  );
  const held = peaks.map((): (Point2 & { groundZ: number; weight: number })[] => []);
  for (const scan of scans) {
    const { bandCount, height, weight } = scan.polar.returns;
    for (let i = 0; i < bandCount; i++) {
      const x = scan.xOf(i);
      const y = scan.yOf(i);
      for (const k of index.near(x, y))
        if (index.holds(k, x, y))
          held[k].push({ x, y, groundZ: scan.zOf(i) - height[i] * HEIGHT_STEP, weight: weight[i] });
    }
  }
  return peaks.flatMap((peak, k) => {
    const few = evenly(held[k], PROBES);
    if (few.length === 0) return [];
    const count = held[k].reduce((total, { weight }) => total + weight, 0);
    const probes = few.map(({ x, y }) => ({ x, y }));
    return [{ ...peak, count, probes, groundZ: median(few.map(({ groundZ }) => groundZ)) }];
  });
}
