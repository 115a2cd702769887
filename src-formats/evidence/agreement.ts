/** Whether poses fit their scans: if they do, walls and poles that two scans see fall on the same cells. */
import type { Pose } from '../../src-shared/geometry/pose';
import type { Scan } from '../../src-shared/model/recording';
import { mean } from '../../src-shared/statistics';
import { apart } from '../poses/trajectory';
import { placedPoints, samplesOf, spread, type Sample } from './samples';

export type Pair = [Sample, Sample];

/** Between the scans of a pair: metres at least, so that a wrong pose shows; seconds at least and at most. */
const BASELINE = { metres: 3, least: 0.45, most: 3 };
const PAIRS = 3;
const POINTS = 20_000;
/** Metres: a cell's side, and the height that its points must span. */
const [CELL, UPRIGHT] = [0.5, 0.4];
/** Metres from the sensor. What is nearer may be the vehicle itself. */
const RANGE = { least: 4, most: 60 };
const FEWEST_CELLS = 40;

/** A few, spread over the time in which the sensor moves. None if it stands. */
export async function pairsOf(scans: Scan[]): Promise<Pair[]> {
  const candidates = spread([...scans.keys()], 200).flatMap((i) => {
    for (let j = i + 1; j < scans.length && scans[j].time - scans[i].time <= BASELINE.most; j++)
      if (scans[j].time - scans[i].time >= BASELINE.least && apart(scans[i].pose, scans[j].pose) >= BASELINE.metres)
        return [[scans[i], scans[j]]];
    return [];
  });
  const pairs: Sample[][] = [];
  for (const pair of spread(candidates, PAIRS)) pairs.push(await samplesOf(pair));
  return pairs.filter((pair): pair is Pair => pair.length === 2);
}

function uprightCells({ cloud }: Sample, pose: Pose, origin: Pose): Set<number> {
  const points = placedPoints(cloud, pose, POINTS);
  const [firsts, cells] = [new Map<number, number>(), new Set<number>()];
  for (let i = 0; i < points.length; i += 3) {
    const range = Math.hypot(points[i] - pose.x, points[i + 1] - pose.y);
    if (range < RANGE.least || range > RANGE.most) continue;
    const cell = Math.floor((points[i] - origin.x) / CELL) * 2 ** 15 + Math.floor((points[i + 1] - origin.y) / CELL);
    const first = firsts.get(cell);
    if (first === undefined) firsts.set(cell, points[i + 2]);
    else if (Math.abs(points[i + 2] - first) > UPRIGHT) cells.add(cell);
  }
  return cells;
}

/** The share of upright cells that the scans of a pair have in common, with their poses read so. NaN if they see none. */
export function agreementOf(pairs: Pair[], read: (pose: Pose) => Pose = (pose) => pose): number {
  const shares = pairs.flatMap((pair) => {
    const [a, b] = pair.map((sample) => uprightCells(sample, read(sample.pose), read(pair[0].pose)));
    const fewer = Math.min(a.size, b.size);
    return fewer < FEWEST_CELLS ? [] : [[...a].filter((cell) => b.has(cell)).length / fewer];
  });
  return mean(shares);
}

/** On real drives, right poses give 0.45 to 0.65, and wrong ones up to half of what the right ones give. */
export function isClearlyBetter(agreement: number, other: number): boolean {
  return agreement > 0.25 && agreement > 1.4 * (other || 0);
}
