import type { PlanarPose, Point2 } from '../../../src-shared/geometry/planar';
import { conjugateGradient } from '../../numeric/conjugate-gradient';
import { apply3, type Matrix3 } from '../../numeric/matrix3';
import { ALIGNMENT } from './parameters';

/** The source node's correction, less the target's carried along `arm` to the source, should be `correction`. */
export interface Constraint {
  source: number;
  /** Left out for a constraint on the source alone. */
  target?: number;
  arm: Point2;
  correction: PlanarPose;
  information: Matrix3;
  /** A measurement, which may be a false match; priors are never discounted. */
  measured: boolean;
}

/** The x, y and yaw of each node that best meet the constraints. Corrections are small, so the problem is linear. */
export function solvePoseGraph(nodes: number, constraints: Constraint[]): PlanarPose[] {
  const solution = new Float64Array(3 * nodes);
  for (const scale of ALIGNMENT.outlierScales) {
    const weighted = constraints.map((constraint) => {
      const { correction, information, measured } = constraint;
      const error = predict(constraint, solution).map(
        (value, k) => value - [correction.x, correction.y, correction.yaw][k],
      );
      const squared = apply3(information, error).reduce((total, value, k) => total + value * error[k], 0);
      return {
        ...constraint,
        information: information.map((entry) => (measured ? entry / (1 + squared / scale) : entry)),
      };
    });
    const [diagonal, rightSide] = [new Float64Array(3 * nodes), new Float64Array(3 * nodes)];
    for (const constraint of weighted) {
      const { source, target, arm, correction, information } = constraint;
      pull(constraint, [correction.x, correction.y, correction.yaw], rightSide);
      for (let k = 0; k < 3; k++) diagonal[3 * source + k] += information[4 * k];
      if (target === undefined) continue;
      const turn = apply3(information, [-arm.y, arm.x, 1]);
      diagonal[3 * target] += information[0];
      diagonal[3 * target + 1] += information[4];
      diagonal[3 * target + 2] += arm.x * turn[1] - arm.y * turn[0] + turn[2];
    }
    const multiply = (vector: Float64Array, product: Float64Array): void => {
      product.fill(0);
      for (const constraint of weighted) pull(constraint, predict(constraint, vector), product);
    };
    conjugateGradient({ multiply, diagonal, rightSide }, solution, 300, 1e-5);
  }
  return Array.from({ length: nodes }, (_, i) => ({
    x: solution[3 * i],
    y: solution[3 * i + 1],
    yaw: solution[3 * i + 2],
  }));
}

function predict({ source, target, arm }: Constraint, nodes: Float64Array): number[] {
  const s = 3 * source;
  if (target === undefined) return [nodes[s], nodes[s + 1], nodes[s + 2]];
  const t = 3 * target;
  const yaw = nodes[t + 2];
  return [nodes[s] - nodes[t] + yaw * arm.y, nodes[s + 1] - nodes[t + 1] - yaw * arm.x, nodes[s + 2] - yaw];
}

/** Adds the transposed Jacobian times the information times `value` to `total`. */
function pull({ source, target, arm, information }: Constraint, value: number[], total: Float64Array): void {
  const force = apply3(information, value);
  for (let k = 0; k < 3; k++) total[3 * source + k] += force[k];
  if (target === undefined) return;
  total[3 * target] -= force[0];
  total[3 * target + 1] -= force[1];
  total[3 * target + 2] -= force[2] - arm.y * force[0] + arm.x * force[1];
}
