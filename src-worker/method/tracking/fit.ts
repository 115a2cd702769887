import { distance } from '../../../src-shared/geometry/planar';
import type { ObjectClass, Size } from '../../../src-shared/model/classes';
import type { Box } from '../../../src-shared/model/labels';
import { weightedQuantile } from '../../../src-shared/statistics';
import { BandedLeastSquares } from '../../numeric/banded';
import { runsOf } from '../../numeric/sampling';
import { classOf, completeSize } from '../detection/classes';
import { extentOf } from '../detection/rectangle';
import { indicesOf, type FrameSpan } from '../units';
import {
  addSmoothness,
  fitHeadings,
  fitPositions,
  HALTED,
  paceOf,
  roughPath,
  smoothnessOf,
  speedOf,
  type Path,
} from './path';
import type { Detection } from './detection';

/** An object's detections, with the one size and the smooth path that explain them. */
export interface FittedTrack {
  detections: Detection[];
  path: Path;
  class: ObjectClass;
  size: Size;
  /** The size that its returns show, before the class's usual size fills in what was never seen. */
  seen: Size;
}

/** `yaw` serves where the object never moves. A `size` that is given is kept. */
export function fitTrack(
  detections: Detection[],
  frames: readonly { time: number }[],
  yaw: number,
  given?: Size,
): FittedTrack {
  let path = fitHeadings(roughPath(detections, frames, yaw), detections, true);
  let shape = shapeOf(path, detections);
  const smoothness = smoothnessOf(path.times);
  for (let round = 0; round < 2; round++) {
    const size = given ?? shape.size;
    path = fitHeadings(fitPositions(path, detections, size, smoothness), detections, size.length > 1.3);
    shape = shapeOf(path, detections);
  }
  const size = given ?? shape.size;
  return { detections, path: fitPositions(path, detections, size, smoothness), ...shape, size };
}

/** Something stands if it is slow for this many seconds, and gets no further than this many metres meanwhile. */
const MIN_STANDING = 1;
const MAX_DRIFT = 0.5;

/** The track with exactly one pose wherever it stands: in the frames of the `stays`, and where its path says so. */
export function heldStill(track: FittedTrack, stays: FrameSpan[]): FittedTrack {
  const { path, detections, size } = track;
  const { first, times, states } = path;
  const waits = runsOf(0, states.length - 1, (k) => speedOf(states[k]) < HALTED / 2).filter(
    (run) =>
      times[run.last] - times[run.first] >= MIN_STANDING && distance(states[run.first], states[run.last]) < MAX_DRIFT,
  );
  const still = [...waits, ...stays.map((stay) => ({ first: stay.first - first, last: stay.last - first }))].flatMap(
    (run) => indicesOf(run).slice(0, -1),
  );
  if (still.length === 0) return track;
  const held = fitPositions(path, detections, size, smoothnessOf(times, still));
  for (const k of still.sort((a, b) => a - b))
    held.states[k + 1] = held.states[k] = { ...held.states[k], vx: 0, vy: 0 };
  return { ...track, path: held };
}

/** Returns lie a little inside an object's outermost parts; metres. */
const PADDING = 0.08;

/** More thinned returns than this show a shape no better. */
export const BEST_VIEW = 400;

/** The best views count most: those with many returns. */
function shapeOf({ first, states }: Path, detections: Detection[]): Pick<FittedTrack, 'class' | 'size' | 'seen'> {
  const extents = detections.map(({ frame, outline }) => extentOf(outline, states[frame - first].yaw));
  const weights = detections.map(({ size }) => Math.sqrt(Math.min(size, BEST_VIEW)));
  const sizeAt = (share: number): Size => ({
    length:
      weightedQuantile(
        extents.map(({ back, front }) => front - back),
        weights,
        share,
      ) + PADDING,
    width:
      weightedQuantile(
        extents.map(({ right, left }) => left - right),
        weights,
        Math.min(share, 0.7),
      ) + PADDING,
    height:
      weightedQuantile(
        detections.map(({ top }) => top),
        weights,
        Math.min(share, 0.7),
      ) + PADDING,
  });
  const name = classOf(sizeAt(0.7), paceOf(states));
  // Limbs swing, and neighbours brush past, so a person's usual extent says more than the greatest.
  const seen = sizeAt(name === 'pedestrian' ? 0.6 : 0.85);
  return { class: name, seen, size: completeSize(name, seen) };
}

/** A box for every frame of the path, standing on the ground. */
export function boxesOf({ detections, path, size }: FittedTrack): Box[] {
  const { first, times, states } = path;
  const system = new BandedLeastSquares(times.length, 1);
  addSmoothness(system, times, 1, 1, () => 0.02);
  const points = times.map(() => 0);
  for (const { frame, groundZ, count } of detections) {
    system.add(frame - first, 1, [1], groundZ, 1 / 0.1 ** 2);
    points[frame - first] = count;
  }
  const ground = system.solve();
  const { length, width, height } = size;
  return states.map(({ x, y, yaw, vx, vy }, k) => {
    return { time: times[k], x, y, z: ground[k] + height / 2, length, width, height, yaw, vx, vy, points: points[k] };
  });
}
