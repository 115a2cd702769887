import type { PlanarPose, Point2 } from '../../../src-shared/geometry/planar';
import { add3, apply3, diagonal3, invert3, type Matrix3 } from '../../numeric/matrix3';
import { ALIGNMENT } from './parameters';
import type { Structure } from './structure';
import type { Target } from './target';

/** How a scan must move, turning about its own sensor, to lie on another. */
export interface Match {
  correction: PlanarPose;
  /** The inverse covariance of x, y and yaw; near zero along whatever the structure leaves free. */
  information: Matrix3;
}

/** No match is better than this, in metres and radians. */
const ERROR_FLOOR = diagonal3(0.02 ** 2, 0.02 ** 2, 0.0005 ** 2);
/** Keeps the equations solvable, and the pose where it is, in the directions that nothing holds. */
const DAMPING = diagonal3(0.1, 0.1, 100);

/** `offset` is the source's sensor as seen from the target's; the error is sought up to `search` metres. */
export function register(target: Target, source: Structure, offset: Point2, search: number): Match | undefined {
  const correction = { ...target.bestShift(source, offset, search), yaw: 0 };
  let normal = DAMPING;
  for (let round = 0; round < 20; round++) {
    const scale = Math.max(0.12, 0.4 * 0.75 ** round);
    const equations = target.normalEquations(source, offset, correction, scale);
    if (equations.pairs < ALIGNMENT.minPairs) return undefined;
    normal = add3(equations.normal, DAMPING);
    const [x, y, yaw] = apply3(invert3(normal), equations.gradient);
    correction.x -= x;
    correction.y -= y;
    correction.yaw -= yaw;
    if (round > 4 && Math.hypot(x, y, ALIGNMENT.lever * yaw) < 0.002) break;
  }
  return { correction, information: invert3(add3(invert3(normal), ERROR_FLOOR)) };
}
