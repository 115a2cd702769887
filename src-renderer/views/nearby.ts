import { expectedBox } from '../../src-shared/edits/boxes';
import type { Box, Track } from '../../src-shared/model/labels';
import type { ScenePoints } from '../../src-shared/model/scene';
import type { Review } from '../state/review.svelte';

const LIMIT = 10_000;

/** An upright box around this one, in whole metres, so that a small correction asks for no new points. */
function surroundings({ time, x, y, z, length, width, height, vx, vy }: Box): Box {
  const side = Math.ceil(1.2 * Math.max(length, width)) + 1;
  const rounded = { x: Math.round(x), y: Math.round(y), z: Math.round(z), vx: Math.round(vx), vy: Math.round(vy) };
  return { time, ...rounded, length: side, width: side, height: Math.ceil(height), yaw: 0 };
}

/** Points given about `area`'s centre, in the box's own frame. */
function inBoxFrame({ xyz }: ScenePoints, area: Box, box: Box): Float32Array {
  const [cos, sin] = [Math.cos(box.yaw), Math.sin(box.yaw)];
  const [x0, y0, z0] = [area.x - box.x, area.y - box.y, area.z - box.z];
  const local = new Float32Array(xyz.length);
  for (let i = 0; i < xyz.length; i += 3) {
    const [x, y] = [xyz[i] + x0, xyz[i + 1] + y0];
    local[i] = cos * x + sin * y;
    local[i + 1] = cos * y - sin * x;
    local[i + 2] = xyz[i + 2] + z0;
  }
  return local;
}

/**
 * The points about a track's box at `time`, in its own frame. Each is moved by the box's velocity from the instant that
 * it was measured, so that a fast object seen by several agents lies in its box. Until they come, the last ones stay.
 */
export function watchNearby(
  { source }: Review,
  track: () => Track | undefined,
  time: () => number,
): () => ScenePoints | undefined {
  const nearby = source.watch(
    () => {
      const wanted = track();
      return wanted && surroundings(expectedBox(wanted, time()));
    },
    (area) => source.ask('scene/pointsInBoxes', { boxes: [area], margin: 1, limit: LIMIT }),
  );
  return () => {
    const wanted = track();
    if (!wanted || !nearby.current) return undefined;
    const { query: area, value } = nearby.current;
    return { ...value, xyz: inBoxFrame(value, area, expectedBox(wanted, area.time)) };
  };
}
