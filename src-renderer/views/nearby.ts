import type { Box } from '../../src-shared/model/labels';
import type { Bounds, ScenePoints } from '../../src-shared/model/scene';
import { boundsOf, roundedOut } from '../scene/grid-view';
import type { Watched } from '../scene/watch';
import type { Review } from '../state/review.svelte';

/** Points in a box's own frame, with a pixel for each. */
export interface LocalPoints {
  xyz: Float32Array;
  colours: Uint32Array;
}

const LIMIT = 5000;

/** The points about a box in its frame of time. The area is rounded, so that a small correction asks for nothing new. */
export function watchNearby(
  review: Review,
  box: () => Box | undefined,
): Watched<{ first: number; bounds: Bounds }, ScenePoints> {
  return review.source.watch(
    () => {
      const at = box();
      if (!at) return undefined;
      const frame = review.playhead.frameAt(at.time);
      return {
        first: frame,
        last: frame,
        limit: LIMIT,
        bounds: roundedOut(boundsOf([at], 0.75 * Math.max(at.length, at.width) + 1), 2),
      };
    },
    (query) => review.source.ask('scene/points', query),
  );
}

/** The points' places in the box's own frame. */
export function inBoxFrame({ origin, xyz }: ScenePoints, box: Box): Float32Array {
  const [cos, sin] = [Math.cos(box.yaw), Math.sin(box.yaw)];
  const [x0, y0, z0] = [origin[0] - box.x, origin[1] - box.y, origin[2] - box.z];
  const local = new Float32Array(xyz.length);
  for (let i = 0; i < xyz.length; i += 3) {
    const [x, y] = [xyz[i] + x0, xyz[i + 1] + y0];
    local[i] = cos * x + sin * y;
    local[i + 1] = cos * y - sin * x;
    local[i + 2] = xyz[i + 2] + z0;
  }
  return local;
}
