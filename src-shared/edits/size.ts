import { distance, fromLocal, toLocal, type Point2 } from '../geometry/planar';
import { poseNear, type AgentPath } from '../metrics/region';
import type { Size } from '../model/classes';
import type { Box, Track } from '../model/labels';
import { clamp, sum } from '../statistics';
import { withVelocities } from './correct';
import { isFixed } from './motion';

/** The corner of the box that the sensors see, from -1 to 1 along each axis. It is 0 where they see both ends. */
function seenCorner(box: Box, sensors: Point2[]): Point2 {
  // Returns thin out with the square of the range.
  const weights = sensors.map((sensor) => 1 / (1 + distance(sensor, box) ** 2));
  const total = sum(weights) || 1;
  const side = (axis: 'x' | 'y', size: number): number =>
    sum(sensors.map((sensor, i) => weights[i] * clamp(toLocal(box, sensor)[axis] / (size / 2), -1, 1))) / total;
  return { x: side('x', box.length), y: side('y', box.width) };
}

/** The track at another size. Its foot and the corner that the sensors saw stay put, so it grows away from them. */
export function withSize(track: Track, { length, width, height }: Size, agents: readonly AgentPath[]): Track {
  const sensorsAt = (time: number): Point2[] =>
    agents.filter(({ id }) => id !== track.agent).map((agent) => poseNear(agent, time));
  // A static track has one pose, which all its views have shaped.
  const all =
    isFixed(track) &&
    seenCorner(
      track.boxes[0],
      track.boxes.flatMap(({ time }) => sensorsAt(time)),
    );
  const boxes = track.boxes.map((box) => {
    const corner = all || seenCorner(box, sensorsAt(box.time));
    const shift = { x: (corner.x * (box.length - length)) / 2, y: (corner.y * (box.width - width)) / 2 };
    return { ...box, ...fromLocal(box, shift), z: box.z + (height - box.height) / 2, length, width, height };
  });
  return { ...track, boxes: all ? boxes : withVelocities(track.boxes, boxes) };
}
