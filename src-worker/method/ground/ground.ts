import type { Cloud } from '../../../src-shared/model/recording';
import type { MethodSettings } from '../../../src-shared/model/settings';
import { quantile } from '../../../src-shared/statistics';
import { embankmentsOf, OFF_SURFACE } from './embankments';
import { patchesOf, type Patches } from './patches';
import { heightsAbove, Spline } from './spline';
import { fitSpline, type GroundSamples } from './spline-fit';

/** Control point distances in metres: the lie of the land, then kerbs and embankments. */
const COARSE_SPACING = 24;
const FINE_SPACING = 3;

/**
 * The ground under a cloud whose z axis points up and whose points lie within `range` of the origin.
 * A stiff surface is fitted first, so that the fine one starts too low to settle on roofs.
 */
export function fitGround(
  cloud: Cloud,
  { range, groundLoss: loss }: Pick<MethodSettings, 'range' | 'groundLoss'>,
): Spline {
  const samples = patchesOf(cloud, 1, range);
  const sparse = patchesOf(samples, 4, range);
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
  climbEmbankments(fine, samples, loss);
  return fine;
}

function climbEmbankments(ground: Spline, patches: Patches, loss: MethodSettings['groundLoss']): void {
  const heights = heightsAbove(ground, patches);
  const known = embankmentsOf(patches, heights);
  if (known.length === 0) return;
  for (let n = 0; n < heights.length; n++) if (Math.abs(heights[n]) < OFF_SURFACE) known.push(n);
  const xyz = new Float32Array(3 * known.length);
  for (let k = 0; k < xyz.length; k++) xyz[k] = patches.xyz[3 * known[(k / 3) | 0] + (k % 3)];
  const trust = new Float32Array(known.length).fill(1);
  // These are all ground, so the threshold is one that none exceeds.
  fitSpline(
    ground,
    { count: known.length, xyz, trust },
    { loss, thresholds: [50, 50, 50], smoothness: 0.1, prior: 0.002 },
  );
}

/** Nearby, most patches' lowest points are ground, whatever the sensor's height. */
function startingHeight({ count, xyz }: GroundSamples): number {
  const away = Float64Array.from({ length: count }, (_, n) => xyz[3 * n] ** 2 + xyz[3 * n + 1] ** 2);
  const limit = away.slice().sort()[Math.min(count, 60) - 1];
  const heights: number[] = [];
  for (let n = 0; n < count; n++) if (away[n] <= limit) heights.push(xyz[3 * n + 2]);
  return count === 0 ? 0 : quantile(heights, 0.3);
}
