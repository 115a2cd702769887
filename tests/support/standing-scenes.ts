import { furniture, model, type Body, type FurnitureKind, type Profile } from '../../src-worker/simulator';
import type { RoadUser, Scenario, Scenery } from '../../src-worker/simulator';
import { block } from './street';

const LIDAR = { beams: 24, columns: 600, rate: 5, range: 35, elevation: { lowest: -22, densest: -4, highest: 8 } };

const standing = (id: string, body: Body, x: number, y: number, yaw = 0): RoadUser => ({
  id,
  ...model(body),
  place: { x, y, yaw },
});

const moving = (id: string, body: Body, path: [number, number][], speed: number | Profile): RoadUser => ({
  id,
  ...model(body),
  place: { path, speed },
});

// prettier-ignore
const eastward = (id: string, body: Body, x: number, y: number, speed: number | Profile) =>
  moving(id, body, [[x, y], [x + 1, y]], speed);

const thing = (kind: FurnitureKind, x: number, y: number, yaw = 0): Scenery => ({ ...furniture(kind), x, y, yaw });

/** Between two rows of houses. The recording car stands at the origin, unless a road user has the id "ego". */
function scene(name: string, duration: number, users: RoadUser[], scenery: Scenery[] = []): Scenario {
  return {
    name,
    duration,
    scenery: [block(0, 17, 60, 4, 6), block(0, -17, 60, 4, 6), ...scenery],
    roadUsers: users.some(({ id }) => id === 'ego') ? users : [...users, standing('ego', 'saloon', 0, 0)],
    agents: [{ id: 'ego', lidar: LIDAR }],
    regionRange: 25,
  };
}

// prettier-ignore
const SCENES = [
  scene('stop-and-go', 12, [
    eastward('car', 'saloon', -18, 5, [[0.5, 6], [2.5, 0], [5, 0], [6, 3], [7, 3], [8, 0], [10, 0], [12, 6]]),
  ]),
  scene('car-parks', 9, [moving('car', 'hatchback', [[-16, 4], [-8, 4], [0, 7], [20, 7]], [[2, 6], [5, 0]])]),
  scene('car-leaves', 9, [moving('car', 'suv', [[-7, 7], [-2, 7], [6, 4], [20, 4]], [[5, 0], [8, 7]])]),
  scene('long-wait', 15, [eastward('car', 'saloon', 7, 4, [[13.5, 0], [15, 4]])]),
  scene('one-bay-two-cars', 16, [
    moving('first', 'saloon', [[5, 7], [9, 7], [17, 4], [30, 4]], [[3, 0], [6, 9]]),
    moving('second', 'hatchback', [[-71.7, 4], [-8, 4], [0, 7], [20, 7]], [[9.5, 7], [12.5, 0]]),
  ]),
  scene('hidden-by-bus', 13, [
    standing('parked', 'saloon', 0, 8),
    // Plain blocks, since rays would pass through a lifelike bus's windows.
    { ...eastward('bus', 'city-bus', -24.5, 4, [[2, 7], [5, 0], [9, 0], [12, 7]]), body: undefined },
  ]),
  // The recording car turns round beyond the LiDAR's reach of the parked cars.
  scene('street-driven-twice', 16, [
    standing('north', 'saloon', -6, 7, Math.PI),
    standing('south', 'suv', -2, -7),
    moving('ego', 'saloon', [[-20, -3.5], [50, -3.5], [50, 3.5], [-20, 3.5]], [[4.5, 12], [6.5, 4], [9, 4], [11, 12]]),
  ], [block(58, 0, 4, 30, 6), block(44, 13, 12, 4, 8), block(40, -14, 10, 4, 5)]),
  scene('cyclist-waits', 11, [eastward('cyclist', 'rider', -8, 5, [[1.5, 4], [3, 0], [8, 0], [10, 4]])]),
  scene('tram', 6, [eastward('tram', 'tram', -18, 6, 6)]),
  scene('truck-with-trailer', 6, [moving('truck', 'articulated', [[-18, 5], [0, 5], [30, 10]], 6)]),
  scene('three-abreast', 6, [
    eastward('left', 'person', 3, 7.6, 1.3), eastward('middle', 'person', 3.1, 6.8, 1.3), eastward('right', 'person', 2.9, 6, 1.3),
  ]),
  scene('standing-people', 5, [
    standing('alone', 'person', -5, 6, 1), standing('by-pole', 'person', 3.8, 6, -2), standing('by-hedge', 'person', 6, -7.4, 1.5),
    standing('talker', 'person', -3, -6), standing('listener', 'person', -1.9, -6, Math.PI),
    eastward('ego', 'saloon', -10, 0, 4),
  ], [
    thing('lamp-post', 3, 6), thing('lamp-post', -9, -6), thing('sign', -8, 6, 1.5), thing('sign', 11, -5.5), thing('bin', 0, 7), thing('bin', 1.5, -6.5),
    thing('litter-bin', 7, 6), thing('bollard', 9, 5.5), thing('bollard', 10.5, 5.5), thing('bush', -2, 9), thing('young-tree', -6, -8),
    thing('trimmed-hedge', 6, -8.7), thing('ragged-hedge', 8, 10),
  ]),
  scene('parked-truck', 5, [standing('truck', 'box-truck', 2, -5), eastward('ego', 'saloon', -13, 0, 6)]),
];

/** Small scenes of things that stand, wait or are long, by name. */
export const STANDING_SCENES = Object.fromEntries(SCENES.map((scenario) => [scenario.name, scenario]));
