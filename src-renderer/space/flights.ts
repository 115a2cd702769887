import { endOf, expectedBox, startOf } from '../../src-shared/edits/boxes';
import { distance, type PlanarPose } from '../../src-shared/geometry/planar';
import type { Box, Track } from '../../src-shared/model/labels';
import { clamp } from '../../src-shared/statistics';
import { sensorPose } from '../scene/agents';
import type { Review } from '../state/review.svelte';
import { lookingAt, type Eye } from './eye';

/** Metres from a box within which a sensor is taken to be on the object itself, and so to see nothing of it. */
const ON_BOARD = 2.5;

/** The track's box in this frame. Before and after its life it is the first and the last, so that the eye waits there. */
export function boxInLife({ playhead }: Review, track: Track): Box {
  return expectedBox(track, clamp(playhead.time, startOf(track), endOf(track)));
}

/** Where what the 3D view follows is now. */
export function followedPose(review: Review): (PlanarPose & { z: number }) | undefined {
  const { following } = review.view.orbit;
  if (typeof following === 'number') return sensorPose(review, following);
  return following && review.track && boxInLife(review, review.track);
}

export function flyToBox(review: Review, box: Box, following?: 'track'): void {
  const sensors = review.agents
    .map((_, agent) => sensorPose(review, agent))
    .filter((sensor) => distance(sensor, box) > ON_BOARD)
    .sort((a, b) => distance(a, box) - distance(b, box));
  const behind = { x: box.x - Math.cos(box.yaw), y: box.y - Math.sin(box.yaw) };
  review.view.orbit.flyTo(lookingAt(box, sensors[0] ?? behind), following);
}

/** To the selected track, which is then followed. */
export function flyToTrack(review: Review): void {
  if (review.track) flyToBox(review, boxInLife(review, review.track), 'track');
}

function behindAgent(review: Review, agent: number, elevation: number, distance: number): Eye {
  const { x, y, z, yaw } = sensorPose(review, agent);
  return { target: [x, y, z], azimuth: yaw + Math.PI, elevation, distance };
}

export function ride(review: Review, agent: number): void {
  review.view.orbit.flyTo(behindAgent(review, agent, 0.25, 16), agent);
}

/** The first agent's surroundings. */
export function overview(review: Review): void {
  review.view.orbit.flyTo(behindAgent(review, 0, 0.55, 65));
}
