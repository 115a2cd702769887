import { cheapest } from '../../numeric/sampling';
import { pointsOf } from '../detection/rectangle';
import type { StandingDetection } from '../standing/detection';
import { speedOf } from './path';
import type { MovingTracklet } from './tracklet';

/** Metres per second from which a vehicle cannot stop within the error of its box. */
const BRAKING = 1.5;

/** The ends at which a tracklet's object may stand. Whatever its shape, it stays there until its place is seen empty. */
export function haltsOf({ detections, path, size, seen, features, class: name }: MovingTracklet): StandingDetection[] {
  return [detections[0], detections[detections.length - 1]].flatMap(({ frame, time }) => {
    const state = path.states[frame - path.first];
    if (speedOf(state) > BRAKING) return [];
    const last = detections.filter((detection) => Math.abs(detection.time - time) < 0.5);
    const { outline, samples, sensors, groundZ } = cheapest(last, (detection) => -detection.size);
    const box = { x: state.x, y: state.y, yaw: state.yaw, ...size };
    return [
      { box, class: name, seen, groundZ, time, sensors, outline, probes: pointsOf(samples), facing: 0, features },
    ];
  });
}
