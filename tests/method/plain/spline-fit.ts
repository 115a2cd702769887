import type { Cloud } from '../../../src-shared/model/recording';
import type { Settings } from '../../../src-shared/model/settings';
import { ASYMMETRY, SOLVER_STEPS, SOLVER_TOLERANCE } from '../../../src-worker/method/ground/parameters';
import type { Spline } from '../../../src-worker/method/ground/spline';
import type { FitOptions, GroundSamples } from '../../../src-worker/method/ground/spline-fit';
import { conjugateGradient } from '../../../src-worker/numeric/conjugate-gradient';

/** Wirges, equations 3.17 and 3.18, at μ = 1. Shrinking c from round to round plays the part of changing μ. */
export function robustWeight(loss: Settings['groundLoss'], error: number, c: number): number {
  const ratio = (error > 0 ? ASYMMETRY * error : -error) / c;
  if (loss === 'gmc') return 1 / (1 + ratio * ratio) ** 2;
  return Math.max(0, Math.min(1, Math.SQRT2 / ratio - 1));
}

const STENCIL = 25;
const CENTRE = 12;

/** Fits the spline to the samples, starting from its present shape (Wirges, equations 3.8 to 3.14). */
export function fitSpline(spline: Spline, samples: GroundSamples, options: FitOptions): void {
  const { side, control } = spline;
  const { count, xyz, trust } = samples;
  const basis = new Float64Array(9 * count);
  const first = new Int32Array(count);
  const unknownOf = new Int32Array(control.length).fill(-1);
  const unknowns: number[] = [];
  const offsets = Int32Array.from({ length: 9 }, (_, k) => Math.floor(k / 3) * side + (k % 3));
  for (let n = 0; n < count; n++) {
    first[n] = spline.basis(xyz[3 * n], xyz[3 * n + 1], basis, 9 * n);
    for (let k = 0; k < 9; k++) {
      if (unknownOf[first[n] + offsets[k]] < 0)
        unknownOf[first[n] + offsets[k]] = unknowns.push(first[n] + offsets[k]) - 1;
    }
  }
  const size = unknowns.length;
  // A neighbour that is no unknown has a zero coefficient, so any index will do for it.
  const neighbours = new Int32Array(STENCIL * size);
  for (let i = 0; i < size; i++) {
    for (let k = 0; k < STENCIL; k++) {
      neighbours[STENCIL * i + k] = Math.max(0, unknownOf[unknowns[i] + (((k / 5) | 0) - 2) * side + (k % 5) - 2]);
    }
  }
  const start = Float64Array.from(unknowns, (index) => control[index]);
  const solution = start.slice();
  const regulariser = regularise(unknowns, unknownOf, side, options);
  const normal = new Float64Array(STENCIL * size);
  const diagonal = new Float64Array(size);
  const multiply = (vector: Float64Array, product: Float64Array): void => {
    for (let i = 0, at = 0; i < size; i++) {
      let total = 0;
      for (const end = at + STENCIL; at < end; at++) total += normal[at] * vector[neighbours[at]];
      product[i] = total;
    }
  };
  // The normal equations are kept from round to round, and only samples whose weight has changed touch them.
  normal.set(regulariser);
  const rightSide = start.map((height) => options.prior * height);
  const weights = new Float64Array(count);
  for (const c of options.thresholds) {
    for (let n = 0; n < count; n++) {
      const z = xyz[3 * n + 2];
      const error = z - spline.heightAt(xyz[3 * n], xyz[3 * n + 1]);
      const change = robustWeight(options.loss, error, c) * (error > 0 ? trust[n] : 1) - weights[n];
      if (change === 0) continue;
      weights[n] += change;
      for (let a = 0; a < 9; a++) {
        const i = unknownOf[first[n] + offsets[a]];
        const weighted = change * basis[9 * n + a];
        rightSide[i] += weighted * z;
        const corner = STENCIL * i + CENTRE - 5 * ((a / 3) | 0) - (a % 3);
        for (let row = 0, b = 9 * n; row < 15; row += 5, b += 3) {
          normal[corner + row] += weighted * basis[b];
          normal[corner + row + 1] += weighted * basis[b + 1];
          normal[corner + row + 2] += weighted * basis[b + 2];
        }
      }
    }
    for (let i = 0; i < size; i++) diagonal[i] = normal[STENCIL * i + CENTRE];
    conjugateGradient({ multiply, diagonal, rightSide }, solution, SOLVER_STEPS, SOLVER_TOLERANCE);
    for (let i = 0; i < size; i++) control[unknowns[i]] = solution[i];
  }
}

/** The normal matrix of the prior and of the second differences along rows and columns, as 5×5 stencils. */
function regularise(unknowns: number[], unknownOf: Int32Array, side: number, options: FitOptions): Float64Array {
  const normal = new Float64Array(STENCIL * unknowns.length);
  const difference = [1, -2, 1];
  unknowns.forEach((index, i) => {
    normal[STENCIL * i + CENTRE] += options.prior;
    for (let axis = 0; axis < 2; axis++) {
      const step = axis ? side : 1;
      if (unknownOf[index - step] < 0 || unknownOf[index + step] < 0) continue;
      for (let a = 0; a < 3; a++) {
        const centre = STENCIL * unknownOf[index + (a - 1) * step] + CENTRE;
        for (let b = 0; b < 3; b++)
          normal[centre + (b - a) * (axis ? 5 : 1)] += options.smoothness * difference[a] * difference[b];
      }
    }
  });
  return normal;
}

/** Each point's height above the surface. */
export function heightsAbove(ground: Spline, { count, xyz }: Cloud): Float32Array {
  const heights = new Float32Array(count);
  for (let i = 0; i < count; i++) heights[i] = xyz[3 * i + 2] - ground.heightAt(xyz[3 * i], xyz[3 * i + 1]);
  return heights;
}
