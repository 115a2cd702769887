import { distance, fromLocal, type PlanarPose, type Point2 } from '../../../src-shared/geometry/planar';

export interface Correspondence {
  from: Point2;
  to: Point2;
}

/** α of the Geman–McClure loss, in metres. */
const ALPHA = 0.05;
/** μ falls by this factor from a value at which the loss is convex over a metre, down to 1. */
const FIRST_MU = 400;
const MU_FACTOR = 2;

/** Wirges, equation 6.15. */
function weightedFit(pairs: Correspondence[], weights: number[]): PlanarPose {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const centreOf = (end: keyof Correspondence): Point2 => ({
    x: pairs.reduce((sum, pair, i) => sum + weights[i] * pair[end].x, 0) / total,
    y: pairs.reduce((sum, pair, i) => sum + weights[i] * pair[end].y, 0) / total,
  });
  const [a, b] = [centreOf('from'), centreOf('to')];
  let [dot, cross] = [0, 0];
  pairs.forEach(({ from, to }, i) => {
    dot += weights[i] * ((from.x - a.x) * (to.x - b.x) + (from.y - a.y) * (to.y - b.y));
    cross += weights[i] * ((from.x - a.x) * (to.y - b.y) - (from.y - a.y) * (to.x - b.x));
  });
  const yaw = Math.atan2(cross, dot);
  return { ...fromLocal({ ...b, yaw }, { x: -a.x, y: -a.y }), yaw };
}

/** The motion that most pairs agree on, by graduated non-convexity (equations 6.15 to 6.17). There must be some. */
export function robustRigidFit(pairs: Correspondence[]): PlanarPose {
  let motion = weightedFit(
    pairs,
    pairs.map(() => 1),
  );
  for (let mu = FIRST_MU; mu > 1 / MU_FACTOR; mu /= MU_FACTOR) {
    const scale = Math.max(1, mu) * ALPHA ** 2;
    for (let inner = 0; inner < 2; inner++) {
      const fitted = motion;
      const weights = pairs.map(({ from, to }) => (scale / (distance(fromLocal(fitted, from), to) ** 2 + scale)) ** 2);
      motion = weightedFit(pairs, weights);
    }
  }
  return motion;
}
