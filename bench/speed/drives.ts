import type { Scenario } from '../../src-worker/simulator';
import { driving, parkedRow, streetSides } from '../accuracy/scenarios';

/** Metres per second. */
const SPEED = 8;

/** Recording cars drive down a street of houses and parked cars, behind another car and against oncoming traffic. */
export function drive(duration: number, agents = 1): Scenario {
  const length = SPEED * duration;
  const recording = Array.from({ length: agents }, (_, i) => driving(`car-${i}`, -18 * i, -1.5, SPEED));
  const oncoming = Array.from({ length: Math.ceil(length / 35) }, (_, i) =>
    driving(`oncoming-${i}`, 20 + 80 * i, 1.7, -10),
  );
  return {
    name: 'drive',
    duration,
    scenery: streetSides(-240, length + 100),
    roadUsers: [...recording, driving('ahead', 22, -1.5, SPEED), ...oncoming, ...parkedRow(-200, length + 60, 23)],
    agents: recording.map(({ id }, i) => ({ id, phase: 0.009 * i })),
    regionRange: 30,
  };
}
