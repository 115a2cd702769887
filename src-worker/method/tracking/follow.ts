import { wrapAngle } from '../../../src-shared/geometry/planar';
import type { Size } from '../../../src-shared/model/classes';
import { clamp } from '../../../src-shared/statistics';
import { BAND_TOP } from '../observation/layers';
import type { FrameStore } from './frame-store';
import { returnsInGate, returnsOfHalt } from './gate';
import { evidenceOf, type AxisEvidence } from './sides';
import { detectionOf, type Detection, type State } from './detection';
import { withoutStrays } from './strays';

/** An object at one frame, to be followed from there. */
export interface Start {
  frame: number;
  state: State;
  size: Size;
  /** Standard deviation of the velocity, in metres per second. */
  speedError: number;
  /** Thinned returns to expect. */
  returns: number;
}

/** The times between which an object is followed. */
export interface Reach {
  from: number;
  to: number;
}

const UNLIMITED: Reach = { from: -Infinity, to: Infinity };

/** Seconds that an object may stay hidden. */
export const MAX_COAST = 1.5;
/** Spectral density of the acceleration, in m²/s³. */
const AGILITY = 2.5;
/** Metres: error of a centre found from the sides, and the least and greatest standard deviation searched. */
const CENTRE_ERROR = 0.2;
const MIN_SEARCH = 0.15;
const MAX_SEARCH = 1.5;
/** An anchor further than this from the prediction, in metres, is the edge of a shadow rather than of the object. */
const ANCHOR_GATE = 1;
/** Metres per second above which the heading follows the velocity. */
const STEERING_SPEED = 1;

/** An object lost at less than this speed, in metres per second, is sought standing for this many seconds. */
const HALTING_SPEED = 6;
const MAX_BRAKING = 0.65;

/** A Kalman filter of constant velocity, alike along both axes. */
class MotionFilter {
  readonly state: State;
  positionVariance = CENTRE_ERROR ** 2;
  private covariance = 0;
  private speedVariance: number;

  constructor({ state, speedError }: Start) {
    this.state = { x: state.x, y: state.y, vx: state.vx, vy: state.vy, yaw: state.yaw };
    this.speedVariance = speedError ** 2;
  }

  get speed(): number {
    return Math.sqrt(this.state.vx ** 2 + this.state.vy ** 2);
  }

  halt({ x, y }: State): void {
    Object.assign(this.state, { x, y, vx: 0, vy: 0 });
  }

  predict(dt: number): void {
    const span = Math.abs(dt);
    this.state.x += dt * this.state.vx;
    this.state.y += dt * this.state.vy;
    this.positionVariance += 2 * dt * this.covariance + dt * dt * this.speedVariance + (AGILITY * span ** 3) / 3;
    this.covariance += dt * this.speedVariance + (AGILITY * dt * span) / 2;
    this.speedVariance += AGILITY * span;
  }

  update(detection: Detection, { length, width }: Size): void {
    const { state } = this;
    const cos = Math.cos(state.yaw);
    const sin = Math.sin(state.yaw);
    const [along, across] = evidenceOf(detection, state.yaw, length, width);
    const ahead = innovation(along, cos * state.x + sin * state.y);
    const aside = innovation(across, cos * state.y - sin * state.x);
    const dx = cos * ahead - sin * aside;
    const dy = sin * ahead + cos * aside;
    const total = this.positionVariance + CENTRE_ERROR ** 2 * (1 + along.slack / 2);
    const positionGain = this.positionVariance / total;
    const speedGain = this.covariance / total;
    state.x += positionGain * dx;
    state.y += positionGain * dy;
    state.vx += speedGain * dx;
    state.vy += speedGain * dy;
    this.speedVariance -= speedGain * this.covariance;
    this.covariance *= 1 - positionGain;
    this.positionVariance *= 1 - positionGain;
    this.steer(detection);
  }

  /** A box looks the same turned by half a circle, so a vehicle that reverses keeps its heading. */
  private steer(detection: Detection): void {
    const { state } = this;
    const turnTo = (yaw: number): number => wrapAngle(2 * (yaw - state.yaw)) / 2;
    const { speed } = this;
    if (speed > STEERING_SPEED) state.yaw += Math.min(0.6, speed / 8) * turnTo(Math.atan2(state.vy, state.vx));
    if (detection.yaw !== undefined) state.yaw += 0.3 * turnTo(detection.yaw);
  }
}

/** At least what it takes to hold the returns, and towards the anchor as far as that is trusted. */
function innovation({ least, most, anchor, error }: AxisEvidence, predicted: number): number {
  const holding = clamp(predicted, least, most);
  const trust = Math.abs(anchor - holding) < ANCHOR_GATE ? 1 / (1 + (error / (2 * CENTRE_ERROR)) ** 2) : 0;
  return holding + trust * (anchor - holding) - predicted;
}

/** The object's detections in the order met, from the start's frame on, within the `reach`. */
export async function follow(
  store: FrameStore,
  start: Start,
  direction: 1 | -1,
  reach = UNLIMITED,
): Promise<Detection[]> {
  const { frames } = store.source;
  const { size } = start;
  const filter = new MotionFilter(start);
  const detections: Detection[] = [];
  let { returns, state: last } = start;
  let top = Math.min(size.height, BAND_TOP);
  let time = frames[start.frame].time;
  let lastSeen = frames[start.frame].time;
  for (let frame = start.frame; frame >= 0 && frame < frames.length; frame += direction) {
    filter.predict(frames[frame].time - time);
    time = frames[frame].time;
    if (Math.abs(time - lastSeen) > MAX_COAST || time < reach.from || time > reach.to) break;
    // What is small and slow cannot stray far while it is hidden, and a wide gate would only find it a neighbour.
    const widest = Math.min(MAX_SEARCH, 0.3 + 0.15 * (filter.speed + size.length));
    const along = clamp(Math.sqrt(filter.positionVariance), MIN_SEARCH, widest);
    // Wheels keep a fast object to its line.
    const across = filter.speed > 3 ? Math.max(MIN_SEARCH, along / 2) : along;
    const loaded = await store.frame(frame);
    const expected = { state: filter.state, size, along, across, returns };
    let members = returnsInGate(loaded, expected);
    if (members.length < returns / 4 && Math.abs(time - lastSeen) < MAX_BRAKING && filter.speed < HALTING_SPEED) {
      const halted = await returnsOfHalt(store, frame, { ...expected, state: { ...last, vx: 0, vy: 0 } }, direction);
      if (halted.length > returns / 2) {
        members = halted;
        filter.halt(last);
      }
    }
    // The wider the gate, the likelier that something else is in it, and the more it takes to be believed.
    if (members.length < Math.max(1, Math.min(returns * 0.5, returns * 0.3 * along, 12 * along))) continue;
    const detection = detectionOf(frame, loaded, members, filter.state);
    if (detection.top < 0.3 * top) continue;
    filter.update(detection, size);
    detections.push(detection);
    returns += 0.3 * (members.length - returns);
    top += 0.3 * (Math.min(detection.top, BAND_TOP) - top);
    lastSeen = time;
    last = { ...filter.state };
  }
  // A fast gate leaves at once whatever it catches by chance.
  return Math.hypot(start.state.vx, start.state.vy) < HALTING_SPEED ? withoutStrays(detections) : detections;
}

/** The detections before and after the start, in order of time. */
export async function followBothWays(store: FrameStore, start: Start, reach = UNLIMITED): Promise<Detection[]> {
  const earlier = (await follow(store, start, -1, reach)).filter(({ frame }) => frame < start.frame);
  return [...earlier.reverse(), ...(await follow(store, start, 1, reach))];
}
