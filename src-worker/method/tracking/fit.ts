import type { ObjectClass, Size } from '../../../src-shared/model/classes';
import type { Box } from '../../../src-shared/model/labels';
import { quantile, weightedQuantile } from '../../../src-shared/statistics';
import { BandedLeastSquares } from '../../numeric/banded';
import { classOf, completeSize } from '../detection/classes';
import { extentOf } from '../detection/rectangle';
import { addSmoothness, fitHeadings, fitPositions, roughPath, smoothnessOf, type Path } from './path';
import type { Sighting } from './sighting';

/** An object's sightings, with the one size and the smooth path that explain them. */
export interface FittedTrack {
  sightings: Sighting[];
  path: Path;
  class: ObjectClass;
  size: Size;
  /** The size that its returns show, before the class's usual size fills in what was never seen. */
  seen: Size;
}

/** `yaw` serves where the object never moves. A `size` that is given is kept. */
export function fitTrack(
  sightings: Sighting[],
  frames: readonly { time: number }[],
  yaw: number,
  given?: Size,
): FittedTrack {
  let path = fitHeadings(roughPath(sightings, frames, yaw), sightings, true);
  let shape = shapeOf(path, sightings);
  const smoothness = smoothnessOf(path.times);
  for (let round = 0; round < 2; round++) {
    const size = given ?? shape.size;
    path = fitHeadings(fitPositions(path, sightings, size, smoothness), sightings, size.length > 1.3);
    shape = shapeOf(path, sightings);
  }
  const size = given ?? shape.size;
  return { sightings, path: fitPositions(path, sightings, size, smoothness), ...shape, size };
}

/** Returns lie a little inside an object's outermost parts; metres. */
const PADDING = 0.08;

/** The best views count most: those with many returns. */
function shapeOf({ first, states }: Path, sightings: Sighting[]): Pick<FittedTrack, 'class' | 'size' | 'seen'> {
  const extents = sightings.map(({ frame, outline }) => extentOf(outline, states[frame - first].yaw));
  const weights = sightings.map(({ size }) => Math.sqrt(Math.min(size, 400)));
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
        sightings.map(({ top }) => top),
        weights,
        Math.min(share, 0.7),
      ) + PADDING,
  });
  const name = classOf(
    sizeAt(0.7),
    quantile(
      states.map(({ vx, vy }) => Math.hypot(vx, vy)),
      0.8,
    ),
  );
  // Limbs swing, and neighbours brush past, so a person's usual extent says more than the greatest.
  const seen = sizeAt(name === 'pedestrian' ? 0.6 : 0.85);
  return { class: name, seen, size: completeSize(name, seen) };
}

/** A box for every frame of the path, standing on the ground. */
export function boxesOf({ sightings, path, size }: FittedTrack): Box[] {
  const { first, times, states } = path;
  const system = new BandedLeastSquares(times.length, 1);
  addSmoothness(system, times, 1, 1, () => 0.02);
  const points = times.map(() => 0);
  for (const { frame, groundZ, count } of sightings) {
    system.add(frame - first, 1, [1], groundZ, 1 / 0.1 ** 2);
    points[frame - first] = count;
  }
  const ground = system.solve();
  const { length, width, height } = size;
  return states.map(({ x, y, yaw, vx, vy }, k) => {
    return { time: times[k], x, y, z: ground[k] + height / 2, length, width, height, yaw, vx, vy, points: points[k] };
  });
}
