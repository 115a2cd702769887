import { furniture, model } from './catalogue';
import type { FurnitureKind, Lidar, RoadUser, Scenario, Scenery } from './scenario';

export interface DemoOptions {
  /** Seconds; 10 if left out, and the traffic is planned for no more. */
  duration?: number;
  /** A third of the rays, for tests. */
  sparse?: boolean;
  /** Unless it is said, only the demo that is not sparse has them. */
  cameras?: boolean;
  seed?: number;
}

const SPARSE: Partial<Lidar> = { beams: 20, columns: 480, range: 50 };

function block(kind: Scenery['kind'], [west, east]: number[], [south, north]: number[], height: number): Scenery {
  const [x, y] = [(west + east) / 2, (south + north) / 2];
  return { kind, x, y, length: east - west, width: north - south, yaw: 0, height };
}

const pole = (x: number, y: number, height: number): Scenery =>
  block('solid', [x - 0.1, x + 0.1], [y - 0.1, y + 0.1], height);

const tree = (x: number, y: number, crown: number): Scenery =>
  block('tree', [x - crown / 2, x + crown / 2], [y - crown / 2, y + crown / 2], 1.5 * crown);

const item = (kind: FurnitureKind, x: number, y: number): Scenery => ({ ...furniture(kind), x, y, yaw: 0 });

/** Houses close three corners. The south-western one is a small park behind a hedge and a wall. */
// prettier-ignore
const SCENERY: Scenery[] = [
  block('solid', [9, 34], [10.5, 26], 11), block('solid', [38, 72], [11.5, 24], 8), block('solid', [10, 24], [31, 66], 9),
  block('solid', [-30, -10], [11, 30], 13), block('solid', [-70, -35], [10.5, 25], 7), block('solid', [-25, -9], [35, 64], 8),
  block('solid', [9, 28], [-32, -10.5], 10), block('solid', [33, 68], [-25, -12], 7), block('solid', [10, 25], [-68, -37], 12),
  block('solid', [-66, -42], [-28, -11], 9), block('solid', [-28, -10], [-66, -42], 8),
  block('hedge', [-38, -13], [-11, -10], 1.4), block('solid', [-8.8, -8.5], [-38, -14], 1.2),
  tree(-16, -17, 6), tree(-29, -16, 5), tree(-20, -30, 7), tree(-33, -31, 5.5), tree(36, 9.3, 4.5), tree(7.5, 28.5, 4.5),
  pole(-6, 6.6, 3.5), pole(6, 6.6, 3.5), pole(6, -6.6, 3.5), pole(-6, -6.6, 4.3),
  ...[-45, -25, 25, 45].flatMap((along) => [pole(along, -6.6, 7), pole(5, along, 7)]),
  item('bin', 15, -9.6), item('bin', 15.9, -9.6), item('litter-bin', -12, -7), item('litter-bin', 7, 14),
  ...[9, 10.5, 12].map((x) => item('bollard', x, -6.6)),
  item('bush', -11, -12), item('bush', 30.5, -9.5), { ...item('bush', -14, -25), length: 4, width: 2, height: 1.5 },
];

/**
 * Traffic keeps right, in lanes 3.5 m wide. The east-west road has a green light for the first five seconds,
 * and the north-south road after that.
 */
// prettier-ignore
const TRAFFIC: RoadUser[] = [
  { id: 'car-1', class: 'car', place: { path: [[-30, -1.75], [0, -1.75]], speed: 8 } },
  { id: 'car-2', class: 'car', size: [4.8, 1.9, 1.6], place: { path: [[50, 1.75], [0, 1.75]], speed: [[1.5, 9], [6.7, 0]] } },
  { id: 'queuing-car-1', ...model('suv'), place: { path: [[63.6, 1.75], [0, 1.75]], speed: [[2.3, 9], [7.5, 0]] } },
  { id: 'queuing-car-2', ...model('hatchback'), place: { path: [[77.1, 1.75], [0, 1.75]], speed: [[3.1, 9], [8.3, 0]] } },
  { id: 'car-3', class: 'car', size: [4.3, 1.8, 1.5], place: { path: [[1.75, -50], [1.75, 0]], speed: [[0, 7], [5.5, 3], [10, 7]] } },
  { id: 'bus', class: 'bus', place: { path: [[-10, -1.75], [0, -1.75]], speed: [[0, 7.5], [4, 8.5]] } },
  { id: 'van', class: 'van', place: { path: [[28, 1.75], [0, 1.75]], speed: [[2, 6.5], [5, 9]] } },
  { id: 'leaving-car', class: 'car', size: [4.1, 1.75, 1.45], place: { path: [[-3, 1.75], [-9, 1.75]], speed: 9 } },
  { id: 'turning-car', class: 'car', place: { path: [[14, 1.75], [1.75, 1.75], [1.75, 30]], speed: [[0, 6], [2, 4.5], [6, 8]] } },
  { id: 'waiting-car', class: 'car', size: [4.6, 1.85, 1.65], place: { path: [[1.75, -12], [1.75, 0]], speed: [[5, 0], [9.5, 9]] } },
  { id: 'truck', class: 'truck', place: { path: [[-1.75, 52], [-1.75, 0]], speed: 6.5 } },
  { id: 'motorcycle', class: 'motorcycle', place: { path: [[-58, -1.75], [0, -1.75]], speed: [[2, 10], [7.2, 0]] } },
  { id: 'cyclist', class: 'cyclist', place: { path: [[-4.4, 30], [-4.4, 0]], speed: 4.2 } },
  { id: 'crossing-pedestrian', class: 'pedestrian', place: { path: [[-1, -8], [7.5, -8], [7.5, -30]], speed: 1.45 } },
  { id: 'waiting-pedestrian', class: 'pedestrian', size: [0.6, 0.55, 1.65], place: { path: [[-8, -6], [-8, 8]], speed: [[5, 0], [5.8, 1.4]] } },
  { id: 'hidden-pedestrian', class: 'pedestrian', place: { path: [[29, 8], [0, 8]], speed: 1.3 } },
  { id: 'jogger', class: 'pedestrian', size: [0.7, 0.6, 1.85], place: { path: [[-13, 8.3], [-50, 8.3]], speed: 2.6 } },
];

// prettier-ignore
const PARKED: RoadUser[] = ([
  [18, 5, 'car'], [24, 5.1, 'van'], [30.5, 4.9, 'car'], [-20, 5, 'car'], [-32, 5.05, 'car'],
  [-21, -5, 'car'], [-27.5, -4.95, 'car'], [20, -5.05, 'car'], [34, -5, 'car'],
] as const).map(([x, y, name], i) => ({
  id: `parked-${i + 1}`,
  class: name,
  place: { x, y, yaw: (y > 0 ? Math.PI : 0) + 0.02 * ((i % 3) - 1) },
}));

const STANDING: RoadUser[] = [
  { id: 'parked-truck', ...model('box-truck'), place: { x: -5.2, y: -24, yaw: -Math.PI / 2 } },
  { id: 'bystander-1', ...model('person'), place: { x: 12.5, y: -8.4, yaw: Math.PI / 2 } },
  { id: 'bystander-2', ...model('person'), place: { x: -16, y: -8, yaw: 0 } },
  { id: 'bystander-3', ...model('person'), size: [0.6, 0.58, 1.62], place: { x: -14.7, y: -8, yaw: Math.PI } },
  { id: 'bystander-4', ...model('person'), size: [0.7, 0.65, 1.84], place: { x: 7.2, y: 7, yaw: Math.PI } },
];

/** The set-up of the collaborative grid mapping paper: three cars and a roadside LiDAR at a junction. */
export function junction({ duration = 10, sparse = false, cameras = !sparse, seed = 1 }: DemoOptions = {}): Scenario {
  const lidar = sparse ? SPARSE : {};
  const onMast = cameras ? [{ id: 'camera', fieldOfView: 1.7, pitch: 0.3 }] : undefined;
  const onCar = cameras ? [{ id: 'front', fieldOfView: 1.4, pitch: 0.05 }] : undefined;
  return {
    name: 'demo',
    duration,
    seed,
    // prettier-ignore
    ground: { alongX: [[-80, -0.8], [10, 0], [18, 0.25], [70, 3.4]], alongY: [[-70, -1.5], [-10, 0]] },
    scenery: SCENERY,
    roadUsers: [...TRAFFIC, ...PARKED, ...STANDING],
    agents: [
      { id: 'roadside', mast: { x: -6, y: -6.6, yaw: Math.PI / 4, height: 5 }, lidar, cameras: onMast },
      { id: 'car-1', phase: 0.023, lidar, cameras: onCar },
      { id: 'car-2', phase: 0.041, lidar, cameras: onCar },
      { id: 'car-3', phase: 0.078, lidar },
    ],
    regionRange: sparse ? 30 : 40,
  };
}
