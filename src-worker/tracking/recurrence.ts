import { covers } from '../../src-shared/geometry/footprint';
import { distance, type Point2 } from '../../src-shared/geometry/planar';
import { clamp } from '../../src-shared/statistics';
import type { FittedTrack } from './fit';
import type { FrameStore, TrackingFrame } from './frame-store';
import type { Sighting, State } from './sighting';

/** A return within this many metres of an earlier one's place has come from the same thing; more, far from the sensor. */
const SAME_PLACE = 0.2;
const SAME_PLACE_PER_METRE = 0.004;

/** How many of the places hold a return in the frame, other than a known track's. */
export function recurring({ points, index, claimed }: TrackingFrame, places: Point2[], sensors: Point2[]): number {
  let found = 0;
  for (const place of places) {
    const radius = SAME_PLACE + SAME_PLACE_PER_METRE * Math.min(...sensors.map((sensor) => distance(sensor, place)));
    const near = index.search(place.x, place.y, radius);
    for (let k = 0; k < near; k++) {
      const i = index.found[k];
      if (claimed[i] || (points.x[i] - place.x) ** 2 + (points.y[i] - place.y) ** 2 > radius * radius) continue;
      found++;
      break;
    }
  }
  return found;
}

/** Sightings that are checked; seconds within which the track is given to get clear; and seconds after that to look. */
const CHECKED = 24;
const PATIENCE = 6;
const LATER = [0, 0.3, 0.8];
/** Metres by which a place must lie outside the box to have been left. */
const CLEAR = 0.35;

/**
 * The share of the track's returns whose places still hold returns when it has left them, or do before it arrives.
 * A real object takes its returns along; a ghost that slides along a hedge does not. NaN if it leaves nothing.
 */
export async function residueOf(store: FrameStore, track: FittedTrack): Promise<number> {
  const { sightings, size } = track;
  const stride = Math.ceil(sightings.length / CHECKED);
  let [left, found] = [0, 0];
  for (let k = stride >> 1; k < sightings.length; k += stride) {
    for (const frame of [-1, 1].flatMap((step) => framesAway(store, track, sightings[k], step))) {
      const box = { ...stateAt(store, track, frame), ...size };
      const places = sightings[k].samples.filter((place) => !covers(box, place, CLEAR));
      left += places.length;
      found += recurring(await store.frame(frame), places, sightings[k].sensors);
    }
  }
  return found / left;
}

/** Beyond the path's ends, the object is taken to keep its velocity. */
function stateAt({ plan }: FrameStore, { path }: FittedTrack, frame: number): State {
  const k = clamp(frame - path.first, 0, path.states.length - 1);
  const [state, beyond] = [path.states[k], plan.frames[frame].time - path.times[k]];
  return { ...state, x: state.x + beyond * state.vx, y: state.y + beyond * state.vy };
}

/** Frames from when the track has got clear of the sighting's place, or as clear as it gets. */
function framesAway(store: FrameStore, track: FittedTrack, sighting: Sighting, step: number): number[] {
  const { frames } = store.plan;
  const here = stateAt(store, track, sighting.frame);
  const mayGoOn = (frame: number): boolean =>
    frames[frame + step] && Math.abs(frames[frame].time - sighting.time) < PATIENCE;
  let frame = sighting.frame;
  while (mayGoOn(frame) && distance(stateAt(store, track, frame), here) < track.size.length + CLEAR) frame += step;
  const { time } = frames[frame];
  const away = LATER.map((later) => {
    while (mayGoOn(frame) && Math.abs(frames[frame].time - time) < later) frame += step;
    return frame;
  });
  return [...new Set(away)].filter((other) => other !== sighting.frame);
}
