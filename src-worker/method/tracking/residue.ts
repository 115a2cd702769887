import type { Point2 } from '../../../src-shared/geometry/planar';
import { clamp } from '../../../src-shared/statistics';
import { pointsOf } from '../detection/rectangle';
import type { FittedTrack } from './fit';
import type { FrameStore } from './frame-store';
import { recurs } from './recurrence';
import type { Detection } from './detection';

/**
 * Whether a detection's places still hold returns when the track has left them, or do before it arrives.
 * A real object takes its returns along; a ghost that slides along a hedge does not.
 */
export interface Residue {
  /** The detection's index. */
  detection: number;
  /** Looks at places that the track had left, and those that found something there. */
  looks: number;
  found: number;
}

/** Detections that are checked. */
const CHECKED = 20;
/** Metres by which a place must lie outside the box to have been left, and seconds that the track is given for it. */
const CLEAR = 0.35;
const PATIENCE = 30;
/** Seconds after that at which to look: sooner than the next vehicle of a queue arrives. */
const LATER = [0, 0.25, 0.5];
/** From this share of looks that find something, detections are not of a moving object. */
const GHOSTLY = 0.5;

export async function residuesOf(store: FrameStore, track: FittedTrack): Promise<Residue[]> {
  const { frames } = store.source;
  const { cellSize } = store.source.settings;
  const { detections } = track;
  const count = Math.min(CHECKED, detections.length);
  const residues: Residue[] = [];
  for (let n = 0; n < count; n++) {
    const residue = { detection: Math.round((n * (detections.length - 1)) / (count - 1)), looks: 0, found: 0 };
    const detection = detections[residue.detection];
    for (const [frame, places] of placesLeft(frames, track, detection)) {
      const loaded = await store.frame(frame);
      const map = await store.mapAt(frame);
      residue.looks += places.length;
      for (const place of places) {
        const dwells = map.isDwellingAt(Math.floor(place.x / cellSize), Math.floor(place.y / cellSize), loaded.time);
        if (dwells || recurs(loaded, place, detection.sensors)) residue.found++;
      }
    }
    residues.push(residue);
  }
  return residues;
}

/** The stretch of the checks, both ends included, without the ends at which the track has latched on to something else. */
export function cleanStretch(residues: Residue[]): Residue[] {
  let best = { start: 0, end: residues.length, gain: 0 };
  let start = 0;
  let gain = 0;
  residues.forEach(({ looks, found }, n) => {
    if (gain < 0) [start, gain] = [n, 0];
    // Shifted, so that a little chance residue cuts nothing off.
    gain += looks === 0 ? 0 : GHOSTLY + 0.2 - found / looks;
    if (gain >= best.gain) best = { start, end: n + 1, gain };
  });
  return residues.slice(best.start, best.end);
}

/** For each frame to look at, the detection's places that the box has just left, or is about to reach. */
function placesLeft(
  frames: readonly { time: number }[],
  { path, size }: FittedTrack,
  detection: Detection,
): Map<number, Point2[]> {
  const looks = new Map<number, Point2[]>();
  const samples = pointsOf(detection.samples);
  for (const step of [-1, 1]) {
    let covered = samples;
    for (
      let frame = detection.frame + step;
      covered.length > 0 && Math.abs(frames[frame]?.time - detection.time) < PATIENCE;
      frame += step
    ) {
      // Beyond the path's ends, the object is taken to keep its velocity.
      const k = clamp(frame - path.first, 0, path.states.length - 1);
      const { x, y, vx, vy, yaw } = path.states[k];
      const beyond = frames[frame].time - path.times[k];
      const cos = Math.cos(yaw);
      const sin = Math.sin(yaw);
      if (Math.abs(beyond) > 1) break;
      const isCovered = (place: Point2): boolean => {
        const dx = place.x - x - beyond * vx;
        const dy = place.y - y - beyond * vy;
        return (
          Math.abs(cos * dx + sin * dy) < size.length / 2 + CLEAR &&
          Math.abs(cos * dy - sin * dx) < size.width / 2 + CLEAR
        );
      };
      if (covered.every(isCovered)) continue;
      const left = covered.filter((place) => !isCovered(place));
      covered = covered.filter(isCovered);
      let other = frame;
      for (const later of LATER) {
        while (Math.abs(frames[other]?.time - frames[frame].time) < later) other += step;
        if (frames[other]) looks.set(other, looks.get(other)?.concat(left) ?? left);
      }
    }
  }
  return looks;
}
