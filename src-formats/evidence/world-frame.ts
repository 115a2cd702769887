/** Whether clouds are in their sensor's frame, or were moved into the world by their poses. */
import type { Point2 } from '../../src-shared/geometry/planar';
import { IDENTITY, invert } from '../../src-shared/geometry/pose';
import type { Scan } from '../../src-shared/model/recording';
import { mean } from '../../src-shared/statistics';
import { apart } from '../poses/trajectory';
import { agreementOf, isClearlyBetter, pairsOf } from './agreement';
import { groundOf } from './ground-plane';
import { placedPoints, samplesOf, spread, type Sample } from './samples';

export type FrameVerdict = 'sensor' | 'perhaps world' | 'world';

/** A registered cloud's sweep has been corrected already, so its points' times are not used. */
export function fromWorld(scan: Scan): Scan {
  return { ...scan, source: { ...scan.source, transform: invert(scan.pose), pointTime: false } };
}

/** The geometric mean of the points' distances, seen from above. Returns crowd about a sensor, so it is least there. */
function rangeFrom({ cloud }: Sample, { x, y }: Point2): number {
  const points = placedPoints(cloud, IDENTITY, 2000);
  let total = 0;
  for (let i = 0; i < points.length; i += 3) total += Math.log1p(Math.hypot(points[i] - x, points[i + 1] - y));
  return Math.exp((3 * total) / points.length);
}

/**
 * The range from the pose over that from the origin. A sensor that looks one way has its points ahead of it, where its
 * pose may happen to lie, so only the first of these is proof by itself.
 */
const RATIO = { proof: 0.2, suspect: 0.5, likely: 0.95, possible: 1.02 };
/** Metres above the ground, below which LiDARs seldom hang. */
const LOW = 1;

const heightOf = (samples: Sample[]): number => mean(samples.map((sample) => groundOf(sample).level?.height ?? 0));

/** `expected`: something else speaks for the world, so that only evidence against it counts. */
export async function frameOfClouds(scans: Scan[], expected = false): Promise<FrameVerdict> {
  // At the origin the two frames are one.
  if (!expected && scans.every(({ pose }) => apart(pose, IDENTITY) === 0)) return 'sensor';
  const samples = await samplesOf(spread(scans, 3));
  if (!samples.length) return expected ? 'world' : 'sensor';
  const ratio = mean(samples.map((sample) => rangeFrom(sample, sample.pose) / rangeFrom(sample, IDENTITY)));
  if (!(ratio < RATIO.possible)) return 'sensor';
  if (ratio < RATIO.proof) return 'world';
  const pairs = await pairsOf(scans);
  if (pairs.length) {
    const [given, registered] = [agreementOf(pairs), agreementOf(await pairsOf(scans.map(fromWorld)))];
    if (isClearlyBetter(registered, given)) return 'world';
    if (isClearlyBetter(given, registered)) return 'sensor';
  }
  if (expected) return 'world';
  // As given, the sensor would lie on the ground; its pose has it hang above that.
  const height = heightOf(samples);
  if (height < LOW && heightOf(await samplesOf(samples.map(fromWorld))) > Math.max(0, height) + LOW)
    return ratio < RATIO.likely ? 'world' : 'perhaps world';
  return ratio < RATIO.suspect ? 'perhaps world' : 'sensor';
}
