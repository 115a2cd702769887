import type { Cloud } from '../../src-shared/model/recording';
import type { Settings } from '../../src-shared/model/settings';
import { quantile } from '../../src-shared/statistics';
import { fitSpline } from '../kernels/kernels';
import type { GroundSamples } from './robust-fit';
import { Spline } from './spline';

/** Control point distances in metres: the lie of the land, then kerbs and embankments. */
const COARSE_SPACING = 24;
const FINE_SPACING = 3;
/** A patch whose returns spread further than this in height, in metres, holds something upright. */
const FLAT = 0.3;

/**
 * The ground under a cloud whose z axis points up and whose points lie within `range` of the origin.
 * A stiff surface is fitted first, so that the fine one starts too low to settle on roofs.
 */
export function fitGround(cloud: Cloud, { range, groundLoss: loss }: Pick<Settings, 'range' | 'groundLoss'>): Spline {
  const samples = lowestPoints(cloud, 1, range);
  const sparse = lowestPoints(samples, 4, range);
  const coarse = new Spline(COARSE_SPACING, range + 5 * FINE_SPACING);
  coarse.control.fill(startingHeight(sparse));
  fitSpline(coarse, sparse, { loss, thresholds: [8, 5, 3, 2, 1.3, 0.9, 0.6], smoothness: 2, prior: 1e-4 });

  const fine = new Spline(FINE_SPACING, range);
  for (let row = 0; row < fine.side; row++) {
    for (let column = 0; column < fine.side; column++) {
      fine.control[row * fine.side + column] = coarse.heightAt(fine.positionOf(column), fine.positionOf(row));
    }
  }
  fitSpline(fine, samples, { loss, thresholds: [0.8, 0.7, 0.55, 0.4, 0.3], smoothness: 0.5, prior: 0.02 });
  return fine;
}

/** Nearby, most patches' lowest points are ground, whatever the sensor's height. */
function startingHeight({ count, xyz }: GroundSamples): number {
  const nearest = Array.from({ length: count }, (_, n) => ({
    away: xyz[3 * n] ** 2 + xyz[3 * n + 1] ** 2,
    z: xyz[3 * n + 2],
  }))
    .sort((a, b) => a.away - b.away)
    .slice(0, 60);
  return count === 0
    ? 0
    : quantile(
        nearest.map(({ z }) => z),
        0.3,
      );
}

/** The lowest point of each square patch: it evens out the density, and leaves out most of what stands on the ground. */
function lowestPoints(points: Cloud & Partial<GroundSamples>, patch: number, range: number): GroundSamples {
  const { count, xyz } = points;
  const half = Math.ceil(range / patch) + 1;
  const sampleOf = new Int32Array(4 * half * half);
  const room = Math.min(count, sampleOf.length);
  const lowest = new Int32Array(room);
  const top = new Float32Array(room);
  let size = 0;
  for (let i = 0; i < count; i++) {
    const index = ((xyz[3 * i + 1] / patch + half) | 0) * 2 * half + ((xyz[3 * i] / patch + half) | 0);
    const z = xyz[3 * i + 2];
    const n = sampleOf[index] - 1;
    if (n < 0) {
      lowest[size] = i;
      top[size] = z;
      sampleOf[index] = ++size;
    } else if (z < xyz[3 * lowest[n] + 2]) lowest[n] = i;
    else if (z > top[n]) top[n] = z;
  }
  const samples = { count: size, xyz: new Float32Array(3 * size), trust: new Float32Array(size) };
  for (let n = 0; n < size; n++) {
    const i = lowest[n];
    for (let axis = 0; axis < 3; axis++) samples.xyz[3 * n + axis] = xyz[3 * i + axis];
    // The foot of something upright may be hidden, so it says only that the ground is no higher.
    samples.trust[n] = points.trust?.[i] ?? (top[n] - xyz[3 * i + 2] < FLAT ? 1 : 0.05);
  }
  return samples;
}
