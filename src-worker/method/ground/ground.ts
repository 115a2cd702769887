import type { Cloud } from '../../../src-shared/model/recording';
import type { MethodSettings } from '../../../src-shared/model/settings';
import { quantile } from '../../../src-shared/statistics';
import { embankmentsOf } from './embankments';
import { OFF_SURFACE } from './parameters';
import { patchesOf, type Patches } from './patches';
import { heightsAbove, Spline } from './spline';
import { fitSpline, type GroundSamples } from './spline-fit';

/** Lengths are in metres. FitOptions explains each fit's three values. */
export const GROUND_PARAMETERS = {
  /** The lie of the land: a stiff surface, from the lowest point of each wide patch. */
  coarse: { spacing: 24, patch: 4, thresholds: [8, 5, 3, 2, 1.3, 0.9, 0.6], smoothness: 2, prior: 1e-4 },
  /** Kerbs and slopes. It starts from the coarse surface, so its thresholds can lie below a car's roof. */
  fine: { spacing: 3, thresholds: [0.8, 0.7, 0.55, 0.4, 0.3], smoothness: 0.5, prior: 0.02 },
  /** These samples are all known to be ground, so the threshold is one that none exceeds. */
  embankments: { thresholds: [50, 50, 50], smoothness: 0.1, prior: 0.002 },
  /** The fit starts at a low quantile of so many nearest patches, most of which are ground at any sensor height. */
  start: { patches: 60, quantile: 0.3 },
};

/**
 * The ground under a cloud whose z axis points up and whose points lie within `range` of the origin.
 * A stiff surface is fitted first, so that the fine one starts too low to settle on roofs.
 */
export function fitGround(
  cloud: Cloud,
  { range, groundLoss: loss }: Pick<MethodSettings, 'range' | 'groundLoss'>,
): Spline {
  const samples = patchesOf(cloud, 1, range);
  const { coarse: stiff, fine: supple } = GROUND_PARAMETERS;
  const sparse = patchesOf(samples, stiff.patch, range);
  const coarse = new Spline(stiff.spacing, range + 5 * supple.spacing);
  coarse.control.fill(startingHeight(sparse));
  fitSpline(coarse, sparse, { ...stiff, loss });

  const fine = new Spline(supple.spacing, range);
  layOn(fine, coarse);
  fitSpline(fine, samples, { ...supple, loss });
  climbEmbankments(fine, samples, loss);
  return fine;
}

function layOn(fine: Spline, coarse: Spline): void {
  for (let row = 0; row < fine.side; row++) {
    for (let column = 0; column < fine.side; column++) {
      fine.control[row * fine.side + column] = coarse.heightAt(fine.positionOf(column), fine.positionOf(row));
    }
  }
}

function climbEmbankments(ground: Spline, patches: Patches, loss: MethodSettings['groundLoss']): void {
  const heights = heightsAbove(ground, patches);
  const raised = embankmentsOf(patches, heights);
  if (raised.length === 0) return;
  const known = raised.concat(onSurface(heights));
  const samples = {
    count: known.length,
    xyz: pointsAt(patches.xyz, known),
    trust: new Float32Array(known.length).fill(1),
  };
  fitSpline(ground, samples, { ...GROUND_PARAMETERS.embankments, loss });
}

function onSurface(heights: Float32Array): number[] {
  const found: number[] = [];
  for (let n = 0; n < heights.length; n++) if (Math.abs(heights[n]) < OFF_SURFACE) found.push(n);
  return found;
}

function pointsAt(xyz: Float32Array, indices: number[]): Float32Array {
  const picked = new Float32Array(3 * indices.length);
  for (let k = 0; k < picked.length; k++) picked[k] = xyz[3 * indices[(k / 3) | 0] + (k % 3)];
  return picked;
}

function startingHeight({ count, xyz }: GroundSamples): number {
  const away = Float64Array.from({ length: count }, (_, n) => xyz[3 * n] ** 2 + xyz[3 * n + 1] ** 2);
  const limit = away.slice().sort()[Math.min(count, GROUND_PARAMETERS.start.patches) - 1];
  const heights: number[] = [];
  for (let n = 0; n < count; n++) if (away[n] <= limit) heights.push(xyz[3 * n + 2]);
  return count === 0 ? 0 : quantile(heights, GROUND_PARAMETERS.start.quantile);
}
