import type { Random } from '../../../src-shared/random';
import { model } from '../catalogue';
import type { Body, Profile, Route } from '../scenario';
import { CYCLE_LANE, END, LANE, PARKING_STRIP, SIDE_STREET, SIDES, type Site, type Sized } from './site';

export const RECORDER = 'recorder';
/** Its roof puts the LiDAR 1.84 m above the road. */
const RECORDING_CAR: Sized = { ...model('hatchback'), size: [4.1, 1.8, 1.39] };

// Bodies are repeated to make them more common.
export const CARS: Body[] = ['saloon', 'saloon', 'saloon', 'hatchback', 'hatchback', 'suv', 'suv', 'suv', 'pick-up'];
const PARKED: Body[] = [...CARS, ...CARS, 'panel-van', 'panel-van', 'box-truck', 'flatbed'];
const DRIVEN: Body[] = [...PARKED, ...CARS, 'box-truck', 'articulated', 'car-and-trailer', 'city-bus', 'tram'];

const FLOWS = ['free', 'starting', 'stopping', 'stop and go', 'creeping'] as const;
type Flow = (typeof FLOWS)[number];

// prettier-ignore
function speedOf(flow: Flow, duration: number, random: Random): Profile {
  const [cruise, creep, at] = [random.between(5, 9), random.between(0.4, 1.6), duration * random.between(0.1, 0.4)];
  const profiles: Record<Flow, Profile> = {
    free: [[0, cruise]],
    starting: [[at, 0], [at + 5, cruise]],
    stopping: [[at / 2, cruise], [at / 2 + 4, 0]],
    'stop and go': [[0, cruise], [3.5, 0], [at + 5, 0], [at + 10, cruise]],
    creeping: [[at / 2, 0], [at / 2 + 1.5, creep], [at + 3, creep], [at + 4, 0], [at + 8, 0], [at + 10, creep]],
  };
  return profiles[flow];
}

/** Straight along the main street. `direction` is 1 towards +x, and `offset` is from the middle, on its own side. */
// prettier-ignore
function straight({ street }: Site, direction: number, x: number, offset: number): Route['path'] {
  const y = -direction * street.hand * offset;
  return [[x, y], [x + direction, y]];
}

/** Each driver does what the one ahead did a moment earlier (Newell's model), so that none runs into another. */
function fillLane(site: Site, direction: number, lane: number, flow: Flow, withRecorder: boolean): void {
  const { random, duration, street } = site;
  let speed = speedOf(flow, duration, random);
  const initial = speed[0][1];
  // Metres in the direction of travel. A queue's head comes to stand about at the side street.
  const stopLine = direction * street.crossing - SIDE_STREET - 2;
  let front = flow === 'free' ? END : stopLine - initial * (speed[0][0] + 2);
  const recorderFrom = flow === 'free' ? (-initial * duration) / 2 + 20 : front - random.between(5, 20);
  const last = flow === 'free' ? -END - initial * duration : front - random.between(35, 70);
  for (let wanted = withRecorder; front > last || wanted;) {
    const records = wanted && front < recorderFrom;
    const user = records ? RECORDING_CAR : site.draw(DRIVEN);
    const offset = (lane + 0.5) * LANE + random.between(-0.25, 0.25);
    const path = straight(site, direction, direction * (front - user.size[0] / 2), offset);
    if (site.admit(user, { path, speed }, records ? RECORDER : undefined) && records) wanted = false;
    const delay = flow === 'free' ? random.between(1.2, 5) : random.between(0.7, 1.4);
    front -= user.size[0] + random.between(1, 3) + initial * delay;
    speed = speed.map(([time, value]) => [time + delay, value]);
  }
}

/** The main street's lanes. With a `recorder`, the recording car is in one of them. */
export function addTraffic(site: Site, recorder?: 'driving' | 'queueing'): void {
  const { random, street } = site;
  const own = recorder && (recorder === 'driving' ? 'free' : random.pick<Flow>(['starting', 'stop and go']));
  for (const direction of [1, -1])
    for (let lane = 0; lane < street.lanes; lane++) {
      const given = direction > 0 && lane === street.lanes - 1 ? own : undefined;
      fillLane(site, direction, lane, given ?? random.pick(FLOWS), given !== undefined);
    }
}

/** Cyclists who ride on, or wait at the side street. */
export function addCyclists(site: Site): void {
  const { random, street, duration } = site;
  for (let i = 0; i < 5; i++) {
    const [direction, pace, at] = [random.pick(SIDES), random.between(3, 6), duration * random.between(0.3, 0.9)];
    const waits = random.uniform() < 0.4;
    const x = waits ? street.crossing - direction * random.between(7, 14) : random.between(-50, 50) - 20 * direction;
    const path = straight(site, direction, x, street.lanes * LANE + CYCLE_LANE / 2);
    // prettier-ignore
    site.admit(site.draw(['rider']), { path, speed: waits ? [[at, 0], [at + 3, pace]] : pace });
  }
}

/** Vehicles that wait in the side street, and cross or turn out of it if the main street lets them. */
// prettier-ignore
export function addSideStreet(site: Site): void {
  const { random, duration, street: { crossing, hand, kerb } } = site;
  for (const side of SIDES) {
    const [x, yaw] = [crossing - side * hand * LANE / 2, (-side * Math.PI) / 2];
    for (let i = 0, front = kerb + 1; i < 3; i++) {
      const user = site.draw(PARKED);
      const y = side * (front + user.size[0] / 2);
      const goes = (): boolean => {
        const [at, turn] = [random.between(0, duration - 3), random.pick([-30, 0, 30])];
        const lane = -Math.sign(turn) * hand * LANE / 2;
        const path: Route['path'] = turn ? [[x, y], [x, lane], [x + turn, lane]] : [[x, y], [x, 0]];
        return site.admit(user, { path, speed: [[at, 0], [at + 4, 5]] });
      };
      if (!goes() && !goes() && !goes()) site.admit(user, { x, y, yaw });
      front += user.size[0] + random.between(1, 3);
    }
    for (let y = kerb + 8; y < 50; y += random.between(5.5, 14))
      site.admit(site.draw(CARS), { x: crossing - side * hand * (SIDE_STREET - 1.3), y: side * y, yaw });
  }
}

/** Vehicles at both kerbs, facing with the traffic, and now and then a skip or road works in a bay. */
export function addKerbside(site: Site): void {
  const { random, street } = site;
  for (const side of SIDES) {
    const occupancy = random.between(0.3, 0.75);
    for (let rear = -END; rear < END;) {
      const user = site.draw(PARKED);
      const [length, width] = user.size;
      const [x, yaw] = [rear + length / 2, (side * street.hand > 0 ? Math.PI : 0) + 0.025 * random.normal()];
      const y = side * (street.kerb - width / 2 - random.between(0.05, 0.35));
      rear += length + random.between(0.5, 2.2);
      if (Math.abs(x - street.crossing) < SIDE_STREET + 2 + length / 2) continue;
      const bay = { x, y: side * (street.kerb - PARKING_STRIP / 2), yaw };
      if (random.uniform() < occupancy) site.admit(user, { x, y, yaw });
      else if (random.uniform() < 0.35) site.furnish(random.pick(['skip', 'container', 'barrier', 'cone']), bay);
    }
  }
}
