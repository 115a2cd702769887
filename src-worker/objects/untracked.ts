import { covers } from '../../src-shared/geometry/footprint';
import type { Box, Track } from '../../src-shared/model/labels';
import { indicesOf, type FrameSpan, type Plan } from '../plan';
import { classOf } from './classes';
import { segmentFrame } from './clusters';

/** With no track to vouch for it, a cluster needs this many thinned returns and this height, in metres. */
const MIN_RETURNS = 12;
const MIN_HEIGHT = 1;
/** Metres. */
const KNOWN_MARGIN = 0.5;

/** The frames' clusters as boxes in the grid's plane. */
export async function clusterBoxes(plan: Plan, span: FrameSpan): Promise<Box[]> {
  const boxes: Box[] = [];
  const { cellSize } = plan.settings;
  for (const frame of indicesOf(span)) {
    for (const { time, x, y, z, length, width, height, yaw, vx, vy, points, size } of (await segmentFrame(plan, frame))
      .clusters) {
      if (size < MIN_RETURNS || height < MIN_HEIGHT) continue;
      boxes.push({ time, x, y, z, length: length + cellSize, width: width + cellSize, height, yaw, vx, vy, points });
    }
  }
  return boxes;
}

/** Each cluster as an object of its own (collaborative grid mapping, section 6.4), unless it lies on a `known` box. */
export async function untrackedObjects(plan: Plan, span: FrameSpan, known: Box[]): Promise<Omit<Track, 'id'>[]> {
  const during = known.filter(
    ({ time }) => time >= plan.frames[span.first].time && time <= plan.frames[span.last].time,
  );
  return (await clusterBoxes(plan, span))
    .filter((box) => !during.some((other) => other.time === box.time && covers(other, box, KNOWN_MARGIN)))
    .map((box) => ({ class: classOf(box, Math.hypot(box.vx, box.vy)), motion: 'dynamic', boxes: [box] }));
}
