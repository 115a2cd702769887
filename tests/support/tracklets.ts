import { IDENTITY } from '../../src-shared/geometry/pose';
import { staysOf } from '../../src-worker/method/linking/stays';
import { EMPTY } from '../../src-worker/method/linking/visibility';
import { measureSensor } from '../../src-worker/method/sensor-model';
import { fitTrack } from '../../src-worker/method/tracking/fit';
import { trackletOf } from '../../src-worker/method/tracking/tracklet';
import { indicesOf } from '../../src-worker/method/units';
import { block, cloudOf, LIDAR } from './plain-scene';

/* Tracklets made by hand, along the line y = 6, at five frames a second. */

export const FRAMES = Array.from({ length: 150 }, (_, k) => ({ time: k / 5 }));
export const CAR = { length: 4.4, width: 1.8, height: 1.5 };
const model = measureSensor([cloudOf([block(0, 9, 30, 1, 6)])], { rate: 5, height: LIDAR.height });
const sensors = [{ x: 0, y: 0, pose: IDENTITY, model }];

const cornersOf = (x, y, { length, width }) => ({
  x: [-1, 1, 1, -1].map((side) => x + (side * length) / 2),
  y: [-1, -1, 1, 1].map((side) => y + (side * width) / 2),
});

export function mover(first, last, xAt, size = CAR) {
  const detections = indicesOf({ first, last }).map((frame) => {
    const { time } = FRAMES[frame];
    const outline = cornersOf(xAt(time), 6, size);
    const evidence = { size: 200, count: 400, proven: 1, dynamic: 1, top: size.height, bottom: 0.3, groundZ: 0 };
    return { frame, time, outline, samples: outline, sensors, ...evidence };
  });
  return trackletOf(fitTrack(detections, FRAMES, 0), [{ looks: 100, found: 0, frames: 1, shared: 0 }]);
}

export function standing(x, time, { y = 6, facing = 3, values = {} } = {}) {
  const outline = cornersOf(x, y, CAR);
  const shape = { box: { x, y, yaw: 0, ...CAR }, class: 'car', seen: CAR, groundZ: 0, outline, probes: [{ x, y }] };
  return { ...shape, time, sensors, facing, features: { kind: 'vehicle', values } };
}

/** One letter for each second: # occupied, o empty, and . hidden. */
export const looksOf = (pattern) =>
  FRAMES.flatMap(({ time }, frame) => {
    const letter = pattern[Math.floor(time)] ?? '.';
    return letter === '.' ? [] : [{ frame, time, visibility: letter === 'o' ? EMPTY : 1 }];
  });

export const stay = (x, time, pattern, more) => staysOf([standing(x, time, more)], looksOf(pattern));
/** The recording car drives along the next lane in the last seconds. */
export const OWN = FRAMES.slice(-20).map(({ time }, k) => ({ time, x: 3 * k - 30, y: 3, yaw: 0, ...CAR }));
